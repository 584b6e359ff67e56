//! What each module and block declares and imports.

use std::collections::HashMap;
use std::path::PathBuf;

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Item, ItemExternCrate, ItemMod, ItemUse, Lit, Macro, Meta, Stmt, Visibility};

use super::{Brings, Import, Names, Namespace, Scope, ScopeId, Target};
use crate::project::PackageId;
use crate::source::attributes::{applied, is_absent_from_tests};
use crate::source::uses::{Leaf, leaves};
use crate::source::{FileId, Place, Source, Span, macros};

/// A `mod name;`, whose file has yet to be read.
pub struct ExternalModule {
    pub parent: ScopeId,
    pub place: Place,
    /// `None` if tests do not have the module.
    pub name: Option<String>,
    /// Each file that may hold it, with whether that file's own modules lie beside it.
    pub candidates: Vec<(PathBuf, bool)>,
}

/// Where a file's modules are.
#[derive(Default)]
pub struct Folders {
    /// Where `mod name;` looks.
    pub modules: PathBuf,
    /// What `#[path]` is relative to.
    pub paths: PathBuf,
}

/// Adds a file's scopes. Gives the outermost, and the modules that are in other files.
pub fn add(
    names: &mut Names,
    file: FileId,
    source: &Source,
    parent: Option<ScopeId>,
    folders: Folders,
) -> (ScopeId, Vec<ExternalModule>) {
    let mut walk = Walk { names, file, package: source.package, scope: 0, folders, external: Vec::new() };
    walk.scope = walk.add_scope(0..source.text.len(), parent, true);
    walk.visit_file(&source.syntax);
    (walk.scope, walk.external)
}

struct Walk<'n> {
    names: &'n mut Names,
    file: FileId,
    package: PackageId,
    scope: ScopeId,
    folders: Folders,
    external: Vec<ExternalModule>,
}

impl Walk<'_> {
    fn add_scope(&mut self, span: Span, parent: Option<ScopeId>, is_module: bool) -> ScopeId {
        let file = self.file;
        let package = self.package;
        let scope = Scope { file, span, package, parent, is_module, items: HashMap::new(), imports: Vec::new() };
        self.names.add(scope)
    }

    fn current(&mut self) -> &mut Scope {
        &mut self.names.scopes[self.scope]
    }

    fn define(&mut self, namespace: Namespace, name: &syn::Ident) {
        let scope = self.scope;
        let name = name.unraw().to_string();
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
                Expr::Lit(syn::ExprLit { lit: Lit::Str(path), .. }) => Some(self.folders.paths.join(path.value())),
                _ => None,
            },
            _ => None,
        });
        let given: Vec<_> = given.collect();
        let Some((braces, items)) = &module.content else {
            let folder = &self.folders.modules;
            let usual = [(folder.join(format!("{name}.rs")), false), (folder.join(&name).join("mod.rs"), true)];
            self.external.push(ExternalModule {
                parent: self.scope,
                place: Place { file: self.file, offset: module.ident.span().byte_range().start },
                name: (!is_absent_from_tests(&module.attrs)).then_some(name),
                candidates: given.into_iter().map(|path| (path, true)).chain(usual).collect(),
            });
            return None;
        };
        let scope = self.add_scope(braces.span.join().byte_range(), Some(self.scope), true);
        let folder = given.into_iter().next().unwrap_or_else(|| self.folders.modules.join(name));
        let outer_folders = std::mem::replace(&mut self.folders, Folders { modules: folder.clone(), paths: folder });
        let outer_scope = std::mem::replace(&mut self.scope, scope);
        items.iter().for_each(|item| self.visit_item(item));
        self.folders = outer_folders;
        self.scope = outer_scope;
        Some(scope)
    }
}

impl Visit<'_> for Walk<'_> {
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
        let preludes = &mut self.names.preludes;
        let Some(target) = preludes.get(&(self.package, Namespace::Type, item.ident.to_string())).cloned() else {
            return;
        };
        let imports_macros = applied(&item.attrs).iter().any(|attribute| attribute.meta.path().is_ident("macro_use"));
        if imports_macros && matches!(target, Target::Mockall(_)) {
            for name in ["automock", "mock", "concretize", "double"] {
                preludes.insert((self.package, Namespace::Macro, name.to_owned()), Target::Mockall(name.to_owned()));
            }
        }
        if imports_macros && item.ident == "lazy_static" {
            preludes.insert((self.package, Namespace::Macro, item.ident.to_string()), Target::Foreign);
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
