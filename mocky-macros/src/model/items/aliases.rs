//! Lets a subtrait's module spell the types of a supertrait's signatures, which only that one's module has imported.
//!
//! The supertrait's module declares an alias for each. Both sides derive its name from the type's own spelling.
//!
//! ```text
//! mod store { use db::Row; trait Store { fn get(&self) -> Row; } }
//! // adds to `store`
//! type __AliasOfRow<'hidden> = Fill<'hidden, fn(&()) -> *const Row>;
//! // and the subtrait's mock has
//! fn get(&self) -> store::__AliasOfRow
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, ItemTrait, Path, TraitItem, Type};

use super::hierarchy::Hierarchy;
use crate::model::receiver::Receiver;
use crate::model::runtime::Runtime;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess::{self, StdGeneric};
use crate::syntax::lifetimes;
use crate::syntax::names::{alias_name, self_ident, unraw};
use crate::syntax::search::mentions;
use crate::syntax::types::{
    OBJECT_ALIAS, generic_arguments, ident_of, last_name, parsed, peel, with_arguments, with_generic_arguments,
};

/// `type ..;` for each type that needs one.
pub fn declarations(hierarchy: &Hierarchy, runtime: &Runtime) -> Vec<TokenStream> {
    let mut aliaser = Aliaser::new(hierarchy, runtime, None);
    for ancestor in &hierarchy.ancestors {
        aliaser.signatures(&mut ancestor.item.clone());
    }
    aliaser.declared.into_iter().map(|(_, declaration)| declaration).collect()
}

/// Spells every signature through the aliases in `module`.
pub fn apply(hierarchy: &mut Hierarchy, module: &Path, runtime: &Runtime) {
    let mut aliaser = Aliaser::new(hierarchy, runtime, Some(module));
    for ancestor in &mut hierarchy.ancestors {
        aliaser.signatures(&mut ancestor.item);
    }
}

struct Aliaser<'a> {
    runtime: &'a Runtime,
    mock: String,
    module: Option<&'a Path>,
    /// Generic parameters and `Self`, which mean the same everywhere.
    parameters: Vec<Ident>,
    consts: Vec<Ident>,
    /// An alias leaves its lifetime hidden only where that cannot disturb elision.
    can_hide: bool,
    declared: Vec<(Ident, TokenStream)>,
}

impl<'a> Aliaser<'a> {
    fn new(hierarchy: &Hierarchy, runtime: &'a Runtime, module: Option<&'a Path>) -> Self {
        let parameters =
            [FlatGenerics::new(&hierarchy.ancestors[0].item.generics).names(), vec![self_ident()]].concat();
        let consts = hierarchy.ancestors[0].item.generics.const_params().map(|own| own.ident.clone()).collect();
        Self {
            runtime,
            mock: unraw(&hierarchy.mock),
            module,
            parameters,
            consts,
            can_hide: false,
            declared: Vec::new(),
        }
    }

    fn signatures(&mut self, item: &mut ItemTrait) {
        let outer = self.parameters.len();
        for member in &mut item.items {
            self.can_hide = false;
            match member {
                TraitItem::Fn(method) => {
                    self.parameters.extend(FlatGenerics::new(&method.sig.generics).names());
                    self.consts.extend(method.sig.generics.const_params().map(|own| own.ident.clone()));
                    self.visit_generics_mut(&mut method.sig.generics);
                    self.can_hide = Receiver::of(&method.sig).0.is_borrowed();
                    method.sig.inputs.iter_mut().for_each(|input| self.visit_fn_arg_mut(input));
                    self.visit_return_type_mut(&mut method.sig.output);
                }
                TraitItem::Const(constant) => self.visit_type_mut(&mut constant.ty),
                TraitItem::Type(associated) => {
                    self.parameters.extend(FlatGenerics::new(&associated.generics).names());
                    self.visit_trait_item_type_mut(associated);
                }
                _ => {}
            }
            self.parameters.truncate(outer);
        }
    }

    /// The alias of `target`, which takes `parameters`, as a path with `arguments`. With `hides`, the
    /// first parameter is for any lifetime that the target hides.
    fn alias(
        &mut self,
        last: &str,
        parameters: TokenStream,
        target: TokenStream,
        hides: bool,
        arguments: TokenStream,
    ) -> Type {
        let name = alias_name(&format!("{} {}", self.mock, target.to_string().replace(['$', ' ', '\n'], "")), last);
        if self.module.is_none() && !self.declared.iter().any(|(other, _)| *other == name) {
            let runtime = self.runtime;
            let value = if hides { quote!(#runtime::Fill<'hidden, fn(&()) -> *const #target>) } else { target };
            self.declared.push((name.clone(), quote!(type #name<#parameters> = #value;)));
        }
        let module = self.module.iter();
        parsed(if arguments.is_empty() { quote!(#(#module::)* #name) } else { quote!(#(#module::)* #name<#arguments>) })
    }

    /// An alias must know which of its parameters are consts, and only a guess can tell.
    fn is_const(&self, argument: &GenericArgument) -> bool {
        match argument {
            GenericArgument::Type(ty) => match ident_of(ty) {
                Some(name) if self.parameters.contains(name) => self.consts.contains(name),
                _ => guess::is_likely_const(argument),
            },
            _ => false,
        }
    }

    fn aliased_path(&mut self, path: &Path) -> Option<Type> {
        let root = &path.segments.first()?.ident;
        let arguments: Vec<_> = generic_arguments(path).collect();
        let is_universal =
            path.leading_colon.is_some() || guess::is_rooted_in_std(path) || self.parameters.contains(root);
        let is_const = |argument: &&GenericArgument| self.is_const(argument);
        if is_universal
            || arguments.iter().any(is_const)
            || !arguments
                .iter()
                .all(|argument| matches!(argument, GenericArgument::Type(_) | GenericArgument::Lifetime(_)))
        {
            return None;
        }
        let parameter = |(position, argument): (usize, &&GenericArgument)| match argument {
            GenericArgument::Lifetime(_) => GenericArgument::Lifetime(lifetimes::named(&format!("'l{position}"))),
            _ => GenericArgument::Type(Type::Verbatim(format_ident!("__T{position}").into_token_stream())),
        };
        let parameters: Vec<_> = arguments.iter().enumerate().map(parameter).collect();
        let target = with_generic_arguments(path, parameters.iter().cloned());
        Some(match parameters.first() {
            Some(GenericArgument::Lifetime(_)) => {
                self.alias(&last_name(path), quote!(#(#parameters),*), quote!(#target), false, quote!(#(#arguments),*))
            }
            _ => {
                let hidden = (!self.can_hide).then(|| quote!('static,));
                self.alias(
                    &last_name(path),
                    quote!('hidden, #(#parameters),*),
                    quote!(#target),
                    true,
                    quote!(#hidden #(#arguments),*),
                )
            }
        })
    }
}

impl VisitMut for Aliaser<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let runtime = self.runtime;
        let std_kind = guess::std_generic(ty).map(|(kind, _)| kind);
        let is_self_contained = |ty: &Type| !mentions(ty, &self.parameters) && lifetimes::free(ty).is_empty();
        match ty {
            _ if guess::scalar_name(ty).is_some() => {}
            Type::Reference(reference) if matches!(peel(&reference.elem), Type::TraitObject(object) if !guess::is_recognized_object(object)) =>
            {
                let object = peel(&reference.elem).clone();
                if is_self_contained(&object)
                    && !object.to_token_stream().to_string().contains("'static")
                    && self.can_hide
                {
                    *reference.elem =
                        self.alias(OBJECT_ALIAS, quote!('object), quote!(#object + 'object), false, TokenStream::new());
                }
            }
            Type::TraitObject(object)
                if !guess::is_recognized_object(object) && is_self_contained(&Type::TraitObject(object.clone())) =>
            {
                *ty = self.alias(OBJECT_ALIAS, TokenStream::new(), quote!(#object), false, TokenStream::new());
            }
            Type::Path(syn::TypePath { qself: None, .. }) => {
                match guess::std_generic(ty) {
                    // These take no consts, so the `UUID` of `Vec<UUID>` is a type.
                    Some((_, arguments)) => {
                        let mut arguments: Vec<_> = arguments.into_iter().cloned().collect();
                        arguments.iter_mut().for_each(|argument| self.visit_type_mut(argument));
                        *ty = with_arguments(ty, arguments);
                    }
                    None => visit_mut::visit_type_mut(self, ty),
                }
                let Type::Path(syn::TypePath { path, .. }) = &*ty else { return };
                let last = path.segments.last();
                match std_kind {
                    Some(StdGeneric::Option | StdGeneric::Vec | StdGeneric::Box | StdGeneric::Result)
                        if path.segments.len() == 1 => {}
                    // Receivers and futures are recognized by these names.
                    Some(StdGeneric::Arc | StdGeneric::Rc | StdGeneric::Pin | StdGeneric::Poll) => {
                        *ty = parsed(quote!(#runtime::#last))
                    }
                    _ => *ty = self.aliased_path(&path.clone()).unwrap_or_else(|| ty.clone()),
                }
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_trait_bound_mut(&mut self, bound: &mut syn::TraitBound) {
        let could_hide = std::mem::replace(&mut self.can_hide, false);
        visit_mut::visit_trait_bound_mut(self, bound);
        self.can_hide = could_hide;
        let Some(module) = guess::std_module_of(&bound.path) else { return };
        let path = &bound.path;
        bound.path = syn::parse2(quote!(::core::#module::#path)).unwrap_or_else(|_| path.clone());
    }

    fn visit_type_fn_ptr_mut(&mut self, pointer: &mut syn::TypeFnPtr) {
        let could_hide = std::mem::replace(&mut self.can_hide, false);
        visit_mut::visit_type_fn_ptr_mut(self, pointer);
        self.can_hide = could_hide;
    }

    fn visit_generic_argument_mut(&mut self, argument: &mut GenericArgument) {
        if !guess::is_likely_const(argument) {
            visit_mut::visit_generic_argument_mut(self, argument);
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}
}
