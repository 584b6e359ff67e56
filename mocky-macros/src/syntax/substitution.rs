//! Replacing an item's generic parameters with arguments.

use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, GenericArgument, GenericParam, Lifetime, Path, Stmt, Type};

use super::bounds::{is_lifetime, name_of, traits};
use super::generics::FlatGenerics;
use super::guess;
use super::types::{generic_arguments, ident_of, parsed};

/// Pairs an item's generic parameters with their arguments.
pub struct Substitution<'g> {
    generics: &'g FlatGenerics,
    pairs: Vec<(&'g GenericParam, GenericArgument)>,
}

impl<'g> Substitution<'g> {
    /// With the arguments written at the end of `path`, and defaults for the rest.
    pub fn new(generics: &'g FlatGenerics, path: &Path) -> Self {
        let mut lifetimes = generic_arguments(path).filter(|argument| matches!(argument, GenericArgument::Lifetime(_)));
        let mut others = generic_arguments(path)
            .filter(|argument| matches!(argument, GenericArgument::Type(_) | GenericArgument::Const(_)));
        let argument_for = |parameter: &'g GenericParam| {
            let argument = match parameter {
                GenericParam::Lifetime(_) => lifetimes.next().cloned(),
                GenericParam::Type(own) => {
                    others.next().cloned().or_else(|| own.default.clone().map(|(_, ty)| GenericArgument::Type(ty)))
                }
                GenericParam::Const(own) => others
                    .next()
                    .cloned()
                    .or_else(|| own.default.clone().map(|(_, value)| GenericArgument::Const(value))),
            };
            argument.map(|argument| (parameter, argument))
        };
        Self { generics, pairs: generics.parameters.iter().filter_map(argument_for).collect() }
    }

    pub fn from_pairs(generics: &'g FlatGenerics, pairs: Vec<(&'g GenericParam, GenericArgument)>) -> Self {
        Self { generics, pairs }
    }

    pub fn is_complete(&self) -> bool {
        self.pairs.len() == self.generics.parameters.len()
    }

    fn find(&self, name: &Ident, wants_lifetime: bool) -> Option<&GenericArgument> {
        let is_it = |parameter: &GenericParam| name_of(parameter) == name && is_lifetime(parameter) == wants_lifetime;
        self.pairs.iter().find(|(parameter, _)| is_it(parameter)).map(|(_, argument)| argument)
    }

    /// `T` or `T::Rest`, with `T` replaced.
    fn path(&self, path: &Path) -> Option<TokenStream> {
        let first = path.segments.first().filter(|_| path.leading_colon.is_none())?;
        let rest: Vec<_> = path.segments.iter().skip(1).collect();
        let start = self.path_start(&first.ident, rest.first().map(|next| &next.ident))?;
        Some(quote!(#start #(::#rest)*))
    }

    /// What stands for the parameter `name`, in front of any `::member`.
    fn path_start(&self, name: &Ident, member: Option<&Ident>) -> Option<TokenStream> {
        let argument = self.find(name, false)?;
        let Some(member) = member else { return Some(quote!(#argument)) };
        let all = self.generics.bounds_on(name);
        let bounds: Vec<_> = guess::principal_traits(&all).collect();
        let namesakes: Vec<_> = bounds.iter().filter(|bound| guess::is_named_after_trait(member, bound)).collect();
        if let [namesake] = namesakes[..] {
            let path = &namesake.path;
            return Some(quote!(<#argument as #path>));
        }
        // Unlike an associated type, a function is found without naming its trait, so there is no need to guess that.
        let is_guess = bounds.len() > 1 && !guess::is_type_name(member);
        let is_parameter_like = matches!(argument, GenericArgument::Type(ty) if ident_of(ty).is_some());
        Some(match bounds.first().map(|bound| &bound.path) {
            Some(bound)
                if !is_guess && (!is_parameter_like || traits(&all).count() == 1 && bound.get_ident().is_some()) =>
            {
                quote!(<#argument as #bound>)
            }
            _ if is_parameter_like => quote!(#argument),
            _ => quote!(<#argument>),
        })
    }

    /// Code is rewritten as tokens, which also reaches into the input of macros.
    fn tokens(&self, code: TokenStream) -> TokenStream {
        let tokens = Vec::from_iter(code);
        let mut rewritten = TokenStream::new();
        for (at, token) in tokens.iter().enumerate() {
            let before = &tokens[..at];
            let after = &tokens[at + 1..];
            let replacement = match token {
                TokenTree::Group(group) => {
                    let mut inner = Group::new(group.delimiter(), self.tokens(group.stream()));
                    inner.set_span(group.span());
                    Some(quote!(#inner))
                }
                TokenTree::Ident(name) if ends_with(before, "'") => match self.find(name, true) {
                    Some(GenericArgument::Lifetime(argument)) => Some(argument.ident.to_token_stream()),
                    _ => None,
                },
                TokenTree::Ident(_)
                    if ends_with(before, "::") || ends_with(before, ".") && !ends_with(before, "..") =>
                {
                    None
                }
                TokenTree::Ident(name) => match after {
                    [_, _, TokenTree::Ident(member), ..] if ends_with(&after[..2], "::") => {
                        self.path_start(name, Some(member))
                    }
                    _ => self.path_start(name, None),
                },
                _ => None,
            };
            match replacement {
                Some(replacement) => replacement.to_tokens(&mut rewritten),
                None => token.to_tokens(&mut rewritten),
            }
        }
        rewritten
    }
}

impl VisitMut for Substitution<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::Path(syn::TypePath { qself: None, path, .. }) = ty
            && let Some(replaced) = self.path(path)
        {
            *ty = parsed(replaced);
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(GenericArgument::Lifetime(argument)) = self.find(&lifetime.ident, true) {
            *lifetime = argument.clone();
        }
    }

    fn visit_expr_mut(&mut self, value: &mut Expr) {
        if !self.pairs.is_empty() {
            let tokens = self.tokens(value.to_token_stream());
            *value = syn::parse2(tokens.clone()).unwrap_or(Expr::Verbatim(tokens));
        }
    }

    fn visit_block_mut(&mut self, body: &mut Block) {
        if self.pairs.is_empty() {
            return;
        }
        // An item in a body cannot see these parameters, and may have its own of the same names.
        for statement in body.stmts.iter_mut().filter(|statement| !matches!(statement, Stmt::Item(_))) {
            *statement = Stmt::Expr(Expr::Verbatim(self.tokens(statement.to_token_stream())), None);
        }
    }

    fn visit_type_macro_mut(&mut self, ty: &mut syn::TypeMacro) {
        ty.mac.tokens = self.tokens(ty.mac.tokens.clone());
    }

    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}

/// Whether the last tokens spell this operator.
fn ends_with(tokens: &[TokenTree], operator: &str) -> bool {
    let Some(start) = tokens.len().checked_sub(operator.len()) else { return false };
    tokens[start..].iter().enumerate().all(|(at, token)| {
        matches!(token, TokenTree::Punct(mark) if mark.as_char() == char::from(operator.as_bytes()[at])
            && (mark.spacing() == Spacing::Joint || at + 1 == operator.len()))
    })
}
