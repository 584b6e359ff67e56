//! What each module and block declares and imports.

use std::collections::HashMap;
use std::path::PathBuf;

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Item, ItemExternCrate, ItemMod, ItemUse, Lit, Macro, Meta, Stmt, Visibility};

use super::files::Loader;
use super::names::{Brings, Import, Namespace, Scope, ScopeId, Target};
use crate::project::PackageId;
use crate::source::attributes::{applied, is_absent_from_tests};

use crate::source::uses::{Leaf, leaves};
use crate::source::{FileId, Place, Source, Span, macros};

/// Adds a file and its scopes, and loads the files of its modules. Gives its outermost scope.
pub fn add(loader: &mut Loader, source: Source, parent: Option<ScopeId>, folder: PathBuf, beside: PathBuf) -> ScopeId {
    let (file, package) = (loader.survey.sources.len(), source.package);
    let (syntax, whole) = (source.syntax.clone(), 0..source.text.len());
    loader.survey.sources.push(source);
    let mut walk = Walk { loader, file, package, scope: 0, folder, beside };
    walk.scope = walk.add_scope(whole, parent, true);
    walk.visit_file(&syntax);
    walk.scope
}

struct Walk<'l, 's, 'w> {
    loader: &'l mut Loader<'s, 'w>,
    file: FileId,
    package: PackageId,
    scope: ScopeId,
    /// Where `mod name;` looks.
    folder: PathBuf,
    /// What `#[path]` is relative to.
    beside: PathBuf,
}

impl Walk<'_, '_, '_> {
    fn add_scope(&mut self, span: Span, parent: Option<ScopeId>, is_module: bool) -> ScopeId {
        let (file, package) = (self.file, self.package);
        let scope = Scope { file, span, package, parent, is_module, items: HashMap::new(), imports: Vec::new() };
        self.loader.survey.names.add(scope)
    }

    fn current(&mut self) -> &mut Scope {
        &mut self.loader.survey.names.scopes[self.scope]
    }

    fn define(&mut self, namespace: Namespace, name: &syn::Ident) {
        let (scope, name) = (self.scope, name.unraw().to_string());
        self.current().items.insert((namespace, name.clone()), Target::Item { scope, name });
    }

    fn import(&mut self, leaf: Span, path: Vec<String>, brings: Brings, visibility: &Visibility) {
        let place = Place { file: self.file, offset: leaf.start };
        let is_public = !matches!(visibility, Visibility::Inherited);
        self.current().imports.push(Import { place, path, brings, is_public, is_doubled: false });
    }

    fn module(&mut self, module: &ItemMod) -> Option<ScopeId> {
        let name = module.ident.unraw().to_string();
        let given = applied(&module.attrs).into_iter().filter_map(|attribute| match attribute.meta {
            Meta::NameValue(pair) if pair.path.is_ident("path") => match pair.value {
                Expr::Lit(syn::ExprLit { lit: Lit::Str(path), .. }) => Some(self.beside.join(path.value())),
                _ => None,
            },
            _ => None,
        });
        let given: Vec<_> = given.collect();
        let Some((braces, items)) = &module.content else {
            let usual =
                [(self.folder.join(format!("{name}.rs")), false), (self.folder.join(name).join("mod.rs"), true)];
            let candidates: Vec<_> = given.into_iter().map(|path| (path, true)).chain(usual).collect();
            let (package, parent) = (self.package, Some(self.scope));
            // Under `cfg_attr`, one module can have several files.
            let files = candidates.iter().filter_map(|(path, owns)| self.loader.file(path, package, parent, *owns));
            return files.reduce(|first, _| first);
        };
        let scope = self.add_scope(braces.span.join().byte_range(), Some(self.scope), true);
        let folder = given.into_iter().next().unwrap_or_else(|| self.folder.join(name));
        let (file, package) = (self.file, self.package);
        let mut inner = Walk { loader: self.loader, file, package, scope, beside: folder.clone(), folder };
        items.iter().for_each(|item| inner.visit_item(item));
        Some(scope)
    }
}

impl Visit<'_> for Walk<'_, '_, '_> {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Fn(own) => self.define(Namespace::Value, &own.sig.ident),
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => self.define(Namespace::Type, ident),
            Item::Macro(syn::ItemMacro { ident: Some(ident), .. }) => self.define(Namespace::Macro, ident),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, module: &ItemMod) {
        if let Some(scope) = self.module(module).filter(|_| !is_absent_from_tests(&module.attrs)) {
            self.current().items.insert((Namespace::Type, module.ident.unraw().to_string()), Target::Module(scope));
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if !is_absent_from_tests(&item.attrs) {
            for Leaf { span, path, name } in leaves(&item.tree) {
                self.import(span, path, name.map_or(Brings::Everything(None), Brings::Name), &item.vis);
            }
        }
    }

    fn visit_item_extern_crate(&mut self, item: &ItemExternCrate) {
        let preludes = &mut self.loader.survey.names.preludes;
        let Some(target) = preludes.get(&(self.package, Namespace::Type, item.ident.to_string())).cloned() else {
            return;
        };
        let imports_macros = applied(&item.attrs).iter().any(|attribute| attribute.meta.path().is_ident("macro_use"));
        if imports_macros && matches!(target, Target::Mockall(_)) {
            for name in ["automock", "mock", "concretize", "double"] {
                preludes.insert((self.package, Namespace::Macro, name.to_owned()), Target::Mockall(name.to_owned()));
            }
        }
        let name = item.rename.as_ref().map_or(&item.ident, |(_, name)| name).to_string();
        preludes.insert((self.package, Namespace::Type, name.clone()), target.clone());
        self.current().items.insert((Namespace::Type, name), target);
    }

    fn visit_block(&mut self, block: &Block) {
        let outer = self.scope;
        if block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_) | Stmt::Macro(_))) {
            self.scope = self.add_scope(block.brace_token.span.join().byte_range(), Some(outer), false);
        }
        visit::visit_block(self, block);
        self.scope = outer;
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}
