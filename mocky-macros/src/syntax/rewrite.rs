//! Changing signatures in place. syn's `visit-mut` feature would do, but walks all of Rust, and every user would
//! compile that walk once for each rewrite.

use proc_macro2::TokenStream;
use syn::punctuated::Punctuated;
use syn::{
    AngleBracketedGenericArguments, Block, CapturedParam, Expr, FnArg, GenericArgument, GenericParam, Generics,
    ImplItem, ItemImpl, ItemTrait, Lifetime, NamedArg, ParenthesizedGenericArguments, Path, PathArguments,
    ReceiverKind, ReturnType, Signature, Token, TraitBound, TraitItem, Type, TypeParamBound, WherePredicate,
};

/// A rewrite matches on the nodes it cares for, and goes on with [`Node::parts`] for the rest.
pub enum Node<'n> {
    Trait(&'n mut ItemTrait),
    TraitMember(&'n mut TraitItem),
    Impl(&'n mut ItemImpl),
    Signature(&'n mut Signature),
    Generics(&'n mut Generics),
    Predicate(&'n mut WherePredicate),
    Bound(&'n mut TraitBound),
    Type(&'n mut Type),
    Path(&'n mut Path),
    Argument(&'n mut GenericArgument),
    /// The `(A) -> R` of `Fn(A) -> R`.
    Parenthesized(&'n mut ParenthesizedGenericArguments),
    /// This and the following have no parts. A lifetime that a `for<..>` declares is not one of these.
    Lifetime(&'n mut Lifetime),
    Constant(&'n mut Expr),
    Body(&'n mut Block),
    MacroInput(&'n mut TokenStream),
}

type Visit<'v> = &'v mut dyn FnMut(Node<'_>);

impl Node<'_> {
    /// Hands over the nodes directly inside this one, in the order they are written.
    pub fn parts(self, visit: Visit<'_>) {
        match self {
            Self::Trait(item) => {
                visit(Node::Generics(&mut item.generics));
                bounds(&mut item.supertraits, visit);
                for member in &mut item.items {
                    visit(Node::TraitMember(member));
                }
            }
            Self::TraitMember(member) => trait_member(member, visit),
            Self::Impl(block) => implementation(block, visit),
            Self::Signature(own) => {
                visit(Node::Generics(&mut own.generics));
                inputs_and_output(own, visit);
            }
            Self::Generics(own) => generics(own, visit),
            Self::Predicate(WherePredicate::Type(own)) => {
                visit(Node::Type(&mut own.bounded_ty));
                bounds(&mut own.bounds, visit);
            }
            Self::Predicate(WherePredicate::Lifetime(own)) => outlives(&mut own.lifetime, &mut own.bounds, visit),
            Self::Bound(own) => visit(Node::Path(&mut own.path)),
            Self::Type(own) => ty(own, visit),
            Self::Path(path) => {
                for segment in &mut path.segments {
                    match &mut segment.arguments {
                        PathArguments::None => {}
                        PathArguments::AngleBracketed(own) => arguments(Some(own), visit),
                        PathArguments::Parenthesized(own) => visit(Node::Parenthesized(own)),
                    }
                }
            }
            Self::Argument(own) => argument(own, visit),
            Self::Parenthesized(own) => function(&mut own.inputs, &mut own.output, visit),
            _ => {}
        }
    }

    /// Hands over the outermost types inside this node.
    pub fn types(self, change: &mut dyn FnMut(&mut Type)) {
        self.parts(&mut |part| match part {
            Node::Type(ty) => change(ty),
            other => other.types(change),
        });
    }
}

fn trait_member(member: &mut TraitItem, visit: Visit<'_>) {
    match member {
        TraitItem::Fn(own) => {
            visit(Node::Signature(&mut own.sig));
            if let Some(body) = &mut own.default {
                visit(Node::Body(body));
            }
        }
        TraitItem::Type(own) => {
            visit(Node::Generics(&mut own.generics));
            bounds(&mut own.bounds, visit);
            if let Some((_, default)) = &mut own.default {
                visit(Node::Type(default));
            }
        }
        TraitItem::Const(own) => {
            visit(Node::Type(&mut own.ty));
            if let Some((_, default)) = &mut own.default {
                visit(Node::Constant(default));
            }
        }
        _ => {}
    }
}

fn implementation(block: &mut ItemImpl, visit: Visit<'_>) {
    visit(Node::Generics(&mut block.generics));
    if let Some((path, _)) = &mut block.trait_ {
        visit(Node::Path(path));
    }
    visit(Node::Type(&mut block.self_ty));
    for member in &mut block.items {
        match member {
            ImplItem::Fn(own) => {
                visit(Node::Signature(&mut own.sig));
                visit(Node::Body(&mut own.block));
            }
            ImplItem::Type(own) => {
                visit(Node::Generics(&mut own.generics));
                visit(Node::Type(&mut own.ty));
            }
            ImplItem::Const(own) => {
                visit(Node::Type(&mut own.ty));
                visit(Node::Constant(&mut own.expr));
            }
            _ => {}
        }
    }
}

/// The parts of a signature besides its generics.
pub fn inputs_and_output(signature: &mut Signature, visit: Visit<'_>) {
    for input in &mut signature.inputs {
        match input {
            FnArg::Typed(own) => visit(Node::Type(&mut own.ty)),
            FnArg::Receiver(own) => match &mut own.kind {
                ReceiverKind::Reference(_, Some(lifetime), _) => visit(Node::Lifetime(lifetime)),
                ReceiverKind::Typed(_, ty) => visit(Node::Type(ty)),
                _ => {}
            },
        }
    }
    output(&mut signature.output, visit);
}

fn generics(generics: &mut Generics, visit: Visit<'_>) {
    for parameter in &mut generics.params {
        match parameter {
            GenericParam::Lifetime(own) => outlives(&mut own.lifetime, &mut own.bounds, visit),
            GenericParam::Type(own) => {
                bounds(&mut own.bounds, visit);
                if let Some((_, default)) = &mut own.default {
                    visit(Node::Type(default));
                }
            }
            GenericParam::Const(own) => visit(Node::Type(&mut own.ty)),
        }
    }
    if let Some(clause) = &mut generics.where_clause {
        for predicate in &mut clause.predicates {
            visit(Node::Predicate(predicate));
        }
    }
}

fn outlives(longer: &mut Lifetime, shorter: &mut Punctuated<Lifetime, Token![+]>, visit: Visit<'_>) {
    visit(Node::Lifetime(longer));
    for lifetime in shorter {
        visit(Node::Lifetime(lifetime));
    }
}

fn bounds(bounds: &mut Punctuated<TypeParamBound, Token![+]>, visit: Visit<'_>) {
    for bound in bounds {
        match bound {
            TypeParamBound::Trait(own) => visit(Node::Bound(own)),
            TypeParamBound::Lifetime(own) => visit(Node::Lifetime(own)),
            TypeParamBound::PreciseCapture(own) => {
                for captured in &mut own.params {
                    if let CapturedParam::Lifetime(lifetime) = captured {
                        visit(Node::Lifetime(lifetime));
                    }
                }
            }
            _ => {}
        }
    }
}

fn ty(ty: &mut Type, visit: Visit<'_>) {
    match ty {
        Type::Path(own) => {
            if let Some(qself) = &mut own.qself {
                visit(Node::Type(&mut qself.ty));
            }
            visit(Node::Path(&mut own.path));
        }
        Type::Reference(own) => {
            if let Some(lifetime) = &mut own.lifetime {
                visit(Node::Lifetime(lifetime));
            }
            visit(Node::Type(&mut own.elem));
        }
        Type::Group(syn::TypeGroup { elem, .. })
        | Type::Paren(syn::TypeParen { elem, .. })
        | Type::Ptr(syn::TypePtr { elem, .. })
        | Type::Slice(syn::TypeSlice { elem, .. }) => visit(Node::Type(elem)),
        Type::Array(own) => {
            visit(Node::Type(&mut own.elem));
            visit(Node::Constant(&mut own.len));
        }
        Type::Tuple(own) => {
            for element in &mut own.elems {
                visit(Node::Type(element));
            }
        }
        Type::FnPtr(own) => function(&mut own.inputs, &mut own.output, visit),
        Type::ImplTrait(own) => bounds(&mut own.bounds, visit),
        Type::TraitObject(own) => bounds(&mut own.bounds, visit),
        Type::Macro(own) => visit(Node::MacroInput(&mut own.mac.tokens)),
        _ => {}
    }
}

fn arguments(arguments: Option<&mut AngleBracketedGenericArguments>, visit: Visit<'_>) {
    let Some(arguments) = arguments else { return };
    for argument in &mut arguments.args {
        visit(Node::Argument(argument));
    }
}

fn argument(argument: &mut GenericArgument, visit: Visit<'_>) {
    match argument {
        GenericArgument::Lifetime(own) => visit(Node::Lifetime(own)),
        GenericArgument::Type(own) => visit(Node::Type(own)),
        GenericArgument::Const(value) | GenericArgument::AssocConst(syn::AssocConst { value, .. }) => {
            visit(Node::Constant(value))
        }
        GenericArgument::AssocType(own) => {
            arguments(own.generics.as_mut(), visit);
            visit(Node::Type(&mut own.ty));
        }
        GenericArgument::Constraint(own) => {
            arguments(own.generics.as_mut(), visit);
            bounds(&mut own.bounds, visit);
        }
        _ => {}
    }
}

fn function(inputs: &mut Punctuated<NamedArg, Token![,]>, result: &mut ReturnType, visit: Visit<'_>) {
    for input in inputs {
        visit(Node::Type(&mut input.ty));
    }
    output(result, visit);
}

fn output(output: &mut ReturnType, visit: Visit<'_>) {
    if let ReturnType::Type(_, ty) = output {
        visit(Node::Type(ty));
    }
}
