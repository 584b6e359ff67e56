//! Names of mockall's, and of what it generated, wherever they stand.

use syn::visit::{self, Visit};
use syn::{Expr, ItemFn, ItemUse, Macro, Path, PathSegment, ReturnType, Type, TypeParamBound, UseTree};

use super::context_types;
use super::contexts::Guards;
use crate::bodies::types::Kind;
use crate::editing::claims::Part;
use crate::editing::{Rewriter, matchers};
use crate::expectations::{Census, sequence_at};
use crate::source::macros;
use crate::source::syntax::{as_call, is_integer, segments, span, tail, type_arguments, type_name};
use crate::survey::names::{Namespace, Target};

pub fn rewrite(rewriter: &mut Rewriter, census: &Census, guards: &Guards) {
    let file = rewriter.file;
    Paths { rewriter, census, guards }.visit_file(&file.source.syntax);
}

struct Paths<'r, 'f> {
    rewriter: &'r mut Rewriter<'f>,
    census: &'r Census<'r>,
    guards: &'r Guards,
}

impl Paths<'_, '_> {
    /// Rewrites a segment that ends `path`, if it is a type or module that mocky names differently.
    fn segment(&mut self, start: usize, path: &[String], ident: &syn::Ident) {
        let file = self.rewriter.file;
        let is_in_rule = file.bodies.is_in_rule(start);
        let item = match file.survey.names.target(file.place(start), path, Namespace::Type) {
            Some(Target::Mockall(item)) => item,
            None if is_in_rule && path == ["Sequence"] => ident.to_string(),
            _ => return self.module(start, path, ident),
        };
        let (new, part) = match item.as_str() {
            "Sequence" => ("Sequence", sequence_at(file, start)),
            "TimesRange" => ("Times", Part::Predicates(file.source.package)),
            _ => return,
        };
        if !self.rewriter.claim(start..span(ident).end, [part]) {
            return;
        }
        let spelling = self.rewriter.spell_names(start, path, Namespace::Type, new);
        self.rewriter.edits.replace(start..span(ident).end, spelling);
    }

    /// `mock_m` is `m` where that has the spies.
    fn module(&mut self, start: usize, path: &[String], ident: &syn::Ident) {
        let file = self.rewriter.file;
        let survey = self.rewriter.file.survey;
        if let Some(Target::Mock(mock)) = survey.names.target(file.place(start), path, Namespace::Type)
            && *ident == survey.mocks[mock].name
            && let Some(real) = survey.mocks[mock].replaced_module()
            && self.rewriter.claim(span(ident), [Part::Mock(mock)])
        {
            self.rewriter.replace(ident, real.to_string());
        }
    }

    fn use_tree(&mut self, tree: &UseTree, mut path: Vec<String>) {
        let ident = match tree {
            UseTree::Group(group) => return group.items.iter().for_each(|part| self.use_tree(part, path.clone())),
            UseTree::Glob(_) => return,
            UseTree::Path(syn::UsePath { ident, .. })
            | UseTree::Name(syn::UseName { ident })
            | UseTree::Rename(syn::UseRename { ident, .. }) => ident,
        };
        path.push(ident.to_string());
        self.module(span(ident).start, &path, ident);
        match tree {
            UseTree::Path(step) => self.use_tree(&step.tree, path),
            UseTree::Rename(own) if own.rename == self.rewriter.text(ident) => {
                self.rewriter.replace(own, own.rename.to_string());
            }
            _ => {}
        }
    }

    /// On a generic mock, mocky's `new` asks for `Clone + Debug + Send`, and `default` for nothing.
    fn constructor(&mut self, path: &Path) {
        let file = self.rewriter.file;
        let [.., owner, PathSegment { ident, .. }] = path.segments.iter().collect::<Vec<_>>()[..] else { return };
        if ident == "new"
            && let Kind::Mock(mock) = file.kind_of_name(path, 1)
            && file.survey.mocks[mock].type_parameters > 0
            && file.survey.mocks[mock].method("new").is_none()
            && self.rewriter.claim(span(path), [Part::Mock(mock)])
        {
            let owner = Path::from(owner.clone());
            let is_simple =
                |name: String| is_integer(&name) || ["String", "bool", "char", "f32", "f64"].contains(&&*name);
            if owner.get_ident().is_some() || !type_arguments(&owner).all(|ty| type_name(ty).is_some_and(is_simple)) {
                self.rewriter.replace(ident, "default");
            }
        }
    }

    /// A function that gives `impl Predicate<T>` by `function(..)` can give `impl Matcher<T>` by `is(..)`.
    fn predicate_function(&mut self, item: &ItemFn) -> Option<()> {
        let file = self.rewriter.file;
        let ReturnType::Type(_, result) = &item.sig.output else { return None };
        let Type::ImplTrait(opaque) = &**result else { return None };
        let TypeParamBound::Trait(bound) = opaque.bounds.first()? else { return None };
        let (maker, _) = as_call(tail(&item.block)?)?;
        let is =
            |path, namespace, item| file.survey.mockall_item(file.id, path, namespace).is_some_and(|own| own == item);
        if !is(&bound.path, Namespace::Type, "Predicate") || !is(maker, Namespace::Value, "predicate::function") {
            return None;
        }
        if !self.rewriter.claim(span(&bound.path), [Part::Predicates(file.source.package)]) {
            return None;
        }
        let recorded = match type_arguments(&bound.path).next()? {
            Type::Slice(slice) => format!("Vec<{}>", file.written(&slice.elem)),
            other if file.written(other) == "str" => "String".to_owned(),
            other => file.written(other).to_owned(),
        };
        let matcher = self.rewriter.spell(&bound.path, Namespace::Type, "matchers::Matcher");
        self.rewriter.replace(&bound.path, format!("{matcher}<{recorded}>"));
        Some(())
    }
}

impl Visit<'_> for Paths<'_, '_> {
    fn visit_path(&mut self, path: &Path) {
        let start = span(path).start;
        let names = segments(path);
        for (index, segment) in path.segments.iter().enumerate() {
            self.segment(start, &names[..=index], &segment.ident);
        }
        self.constructor(path);
        visit::visit_path(self, path);
    }

    fn visit_type(&mut self, ty: &Type) {
        let file = self.rewriter.file;
        match (ty, file.kind_of_type(file.id, ty)) {
            (Type::Path(named), Kind::Context(mock, method)) if type_name(ty).is_some_and(|name| name == "Context") => {
                if self.rewriter.claim(span(ty), [Part::Mock(mock)]) {
                    context_types::rewrite_type(
                        self.rewriter,
                        &named.path,
                        &file.survey.mocks[mock],
                        &method,
                        self.guards,
                    );
                }
            }
            _ => visit::visit_type(self, ty),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        if !matchers::is_predicate(self.rewriter.file, expr)
            || self.census.is_in_with(self.rewriter.file, span(expr).start)
            || !self.rewriter.claim(span(expr), [Part::Predicates(self.rewriter.file.source.package)])
        {
            return visit::visit_expr(self, expr);
        }
        let matcher = matchers::translate(self.rewriter, expr);
        self.rewriter.replace(expr, matcher);
    }

    fn visit_item_fn(&mut self, item: &ItemFn) {
        visit::visit_item_fn(self, item);
        self.predicate_function(item);
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.use_tree(&item.tree, Vec::new());
        context_types::rewrite_import(self.rewriter, item);
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_macro(&mut self, mac: &Macro) {
        if !self.rewriter.file.survey.is_mock_macro(self.rewriter.file.id, mac) {
            macros::visit(self, mac);
        }
    }
}
