//! Looking through a signature's types. syn's `visit` feature would do, but walks all of Rust, and every user
//! would compile that.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{
    FnArg, GenericArgument, GenericParam, Generics, NamedArg, Path, PathArguments, ReceiverKind, ReturnType, Signature,
    Token, Type, TypeParamBound, WherePredicate,
};

/// What a search comes by, each before its own parts.
pub enum Found<'s> {
    Type(&'s Type),
    /// Of a type or a trait.
    Path(&'s Path),
    /// A constant expression, or the input of a macro.
    Tokens(&'s dyn ToTokens),
}

pub struct Search<'v>(pub &'v mut dyn FnMut(Found<'_>));

impl Search<'_> {
    pub fn ty(&mut self, ty: &Type) {
        self.0(Found::Type(ty));
        match ty {
            Type::Path(own) => {
                if let Some(qself) = &own.qself {
                    self.ty(&qself.ty);
                }
                self.path(&own.path);
            }
            Type::Group(syn::TypeGroup { elem, .. })
            | Type::Paren(syn::TypeParen { elem, .. })
            | Type::Ptr(syn::TypePtr { elem, .. })
            | Type::Reference(syn::TypeReference { elem, .. })
            | Type::Slice(syn::TypeSlice { elem, .. }) => self.ty(elem),
            Type::Array(own) => {
                self.ty(&own.elem);
                self.0(Found::Tokens(&own.len));
            }
            Type::Tuple(own) => {
                for element in &own.elems {
                    self.ty(element);
                }
            }
            Type::FnPtr(own) => self.function(&own.inputs, &own.output),
            Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => self.bounds(bounds),
            Type::Macro(own) => self.0(Found::Tokens(&own.mac.tokens)),
            _ => {}
        }
    }

    fn path(&mut self, path: &Path) {
        self.0(Found::Path(path));
        for segment in &path.segments {
            match &segment.arguments {
                PathArguments::None => {}
                PathArguments::AngleBracketed(own) => self.arguments(Some(own)),
                PathArguments::Parenthesized(own) => self.function(&own.inputs, &own.output),
            }
        }
    }

    fn arguments(&mut self, arguments: Option<&syn::AngleBracketedGenericArguments>) {
        let Some(arguments) = arguments else { return };
        for argument in &arguments.args {
            match argument {
                GenericArgument::Type(ty) => self.ty(ty),
                GenericArgument::Const(value) => self.0(Found::Tokens(value)),
                GenericArgument::AssocType(own) => {
                    self.arguments(own.generics.as_ref());
                    self.ty(&own.ty);
                }
                GenericArgument::AssocConst(own) => self.0(Found::Tokens(&own.value)),
                GenericArgument::Constraint(own) => {
                    self.arguments(own.generics.as_ref());
                    self.bounds(&own.bounds);
                }
                _ => {}
            }
        }
    }

    fn function(&mut self, inputs: &Punctuated<NamedArg, Token![,]>, output: &ReturnType) {
        for input in inputs {
            self.ty(&input.ty);
        }
        self.output(output);
    }

    fn output(&mut self, output: &ReturnType) {
        if let ReturnType::Type(_, ty) = output {
            self.ty(ty);
        }
    }

    pub fn bounds(&mut self, bounds: &Punctuated<TypeParamBound, Token![+]>) {
        for bound in bounds {
            if let TypeParamBound::Trait(own) = bound {
                self.path(&own.path);
            }
        }
    }

    pub fn predicate(&mut self, predicate: &WherePredicate) {
        if let WherePredicate::Type(own) = predicate {
            self.ty(&own.bounded_ty);
            self.bounds(&own.bounds);
        }
    }

    pub fn generics(&mut self, generics: &Generics) {
        for parameter in &generics.params {
            if let GenericParam::Type(own) = parameter {
                self.bounds(&own.bounds);
                if let Some((_, default)) = &own.default {
                    self.ty(default);
                }
            }
        }
        for predicate in super::bounds::where_predicates(generics) {
            self.predicate(predicate);
        }
    }

    /// The parameters and the result, without the generics.
    pub fn inputs_and_output(&mut self, signature: &Signature) {
        for input in &signature.inputs {
            match input {
                FnArg::Typed(syn::PatType { ty, .. })
                | FnArg::Receiver(syn::Receiver { kind: ReceiverKind::Typed(_, ty), .. }) => self.ty(ty),
                FnArg::Receiver(_) => {}
            }
        }
        self.output(&signature.output);
    }

    pub fn signature(&mut self, signature: &Signature) {
        self.generics(&signature.generics);
        self.inputs_and_output(signature);
    }
}

/// Whether `test` holds for the type or for any type inside it.
pub fn any_part(ty: &Type, test: &dyn Fn(&Type) -> bool) -> bool {
    let mut holds = false;
    Search(&mut |found| holds = holds || matches!(found, Found::Type(part) if test(part))).ty(ty);
    holds
}

pub fn has_impl_trait(ty: &Type) -> bool {
    any_part(ty, &|part| matches!(part, Type::ImplTrait(_)))
}

/// How often these generic parameters, or `Self`, start a path in whatever `walk` searches.
pub fn count_uses(names: &[Ident], walk: &dyn Fn(&mut Search<'_>)) -> usize {
    if names.is_empty() {
        return 0;
    }
    let mut count = 0;
    walk(&mut Search(&mut |found| match found {
        Found::Type(_) => {}
        Found::Path(path) => {
            let first = path.segments.first().filter(|_| path.leading_colon.is_none());
            count += usize::from(first.is_some_and(|first| names.contains(&first.ident)));
        }
        Found::Tokens(tokens) => count += count_in_tokens(names, tokens.to_token_stream()),
    }));
    count
}

fn count_in_tokens(names: &[Ident], tokens: TokenStream) -> usize {
    let mut count = 0;
    for token in tokens {
        count += match token {
            TokenTree::Ident(ident) => usize::from(names.contains(&ident)),
            TokenTree::Group(group) => count_in_tokens(names, group.stream()),
            _ => 0,
        };
    }
    count
}

pub fn mentions(ty: &Type, names: &[Ident]) -> bool {
    count_uses(names, &|search| search.ty(ty)) > 0
}
