//! Looking through types for a part or a name.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Path, Type};

/// Whether `test` holds for the type or for any type inside it.
pub fn any_part(ty: &Type, test: &dyn Fn(&Type) -> bool) -> bool {
    struct Search<'t> {
        test: &'t dyn Fn(&Type) -> bool,
        found: bool,
    }

    impl Visit<'_> for Search<'_> {
        fn visit_type(&mut self, ty: &Type) {
            self.found = self.found || (self.test)(ty);
            if !self.found {
                visit::visit_type(self, ty);
            }
        }

        fn visit_expr(&mut self, _: &syn::Expr) {}
    }

    let mut search = Search { test, found: false };
    search.visit_type(ty);
    search.found
}

pub fn has_impl_trait(ty: &Type) -> bool {
    any_part(ty, &|part| matches!(part, Type::ImplTrait(_)))
}

/// How often these generic parameters, or `Self`, start a path in whatever `walk` visits.
pub fn count_uses(names: &[Ident], walk: impl FnOnce(&mut Uses<'_>)) -> usize {
    let mut uses = Uses { names, count: 0 };
    if !names.is_empty() {
        walk(&mut uses);
    }
    uses.count
}

pub fn mentions(ty: &Type, names: &[Ident]) -> bool {
    count_uses(names, |uses| uses.visit_type(ty)) > 0
}

/// Whether one of these names is anywhere among the type's tokens, be it as a lifetime or in a part that is not parsed.
pub fn has_token(ty: &Type, names: &[Ident]) -> bool {
    count_uses(names, |uses| uses.visit_tokens(quote::ToTokens::to_token_stream(ty))) > 0
}

/// A body's tokens with nothing between them, so that a search also reaches into its macros.
fn dense_text(body: &syn::Block) -> String {
    quote::ToTokens::to_token_stream(body).to_string().split_whitespace().collect()
}

/// Whether a body calls a method or associated function of this name.
pub fn calls(body: &syn::Block, name: &Ident) -> bool {
    let text = dense_text(body);
    [".", "::"].iter().any(|before| ["(", "::<"].iter().any(|after| text.contains(&format!("{before}{name}{after}"))))
}

pub fn reads_caller(body: &syn::Block) -> bool {
    dense_text(body).contains("Location::caller")
}

pub struct Uses<'n> {
    names: &'n [Ident],
    count: usize,
}

impl Uses<'_> {
    fn visit_tokens(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Ident(ident) => self.count += usize::from(self.names.contains(&ident)),
                TokenTree::Group(group) => self.visit_tokens(group.stream()),
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Uses<'_> {
    fn visit_path(&mut self, path: &Path) {
        let starts = path.leading_colon.is_none()
            && path.segments.first().is_some_and(|first| self.names.contains(&first.ident));
        self.count += usize::from(starts);
        visit::visit_path(self, path);
    }

    // A name counts wherever it stands in a constant expression, as it does in a macro's input.
    fn visit_expr(&mut self, expr: &syn::Expr) {
        self.visit_tokens(quote::ToTokens::to_token_stream(expr));
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
    fn visit_pat(&mut self, _: &syn::Pat) {}

    fn visit_macro(&mut self, invocation: &syn::Macro) {
        self.visit_tokens(invocation.tokens.clone());
    }
}
