//! `MockX::wrapping(real)`: a type that owns a real object, and sends unstubbed calls to it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, PathArguments, Type, WherePredicate};

use super::dispatch::{Original, OriginalKind};
use super::method::{forwarded, is_unsafe, places, site};
use super::mock::{Layout, member_tokens};
use super::result::mapped;
use super::{Emitter, argument, local};
use crate::model::method::{Method, Obvious, typed_inputs};
use crate::model::output::Shape;
use crate::model::receiver::Receiver;
use crate::model::{Member, Part, Runtime, Wrapper};
use crate::syntax::bounds::{Flat, is_marker, predicate_mentions, traits};
use crate::syntax::known::result_sides;
use crate::syntax::listed::Listed;
use crate::syntax::names::{derived, plain};
use crate::syntax::substitute::{Associated, Outside, associated_path};
use crate::syntax::types::{any_part, is_self, last_name, mentions, path_of, peel};

/// How the wrapper holds and reaches the real object.
struct Keeping<'k> {
    runtime: &'k Runtime,
    /// `Arc` or `Rc`, where a method takes `self` in one.
    pointer: Option<(Receiver, TokenStream)>,
    /// The associated types that are the real object's, and so differ from the mock's.
    forwarded_types: Vec<&'k Ident>,
    /// The others.
    shared_types: Vec<Associated>,
}

fn own_type() -> [Ident; 1] {
    [Ident::new("Self", Span::call_site())]
}

impl Keeping<'_> {
    fn stored(&self, real: TokenStream) -> TokenStream {
        self.pointer.as_ref().map_or_else(|| real.clone(), |(_, pointer)| quote!(#pointer::new(#real)))
    }

    /// The real object as a receiver of this form, from the wrapper `this`.
    fn reached(&self, form: Receiver, this: &(TokenStream, TokenStream)) -> Option<TokenStream> {
        let (runtime, (shared, exclusive)) = (self.runtime, this);
        let inner = |form| self.reached(form, this);
        Some(match (form, &self.pointer) {
            (Receiver::Ref, None) => quote!(&#shared.__real),
            (Receiver::Ref, Some(_)) => quote!(&*#shared.__real),
            (Receiver::Mut, None) => quote!(&mut #exclusive.__real),
            (Receiver::Mut, Some((_, pointer))) => {
                quote!(#runtime::unshared(#pointer::get_mut(&mut #exclusive.__real)))
            }
            (Receiver::Value, None) => quote!(#exclusive.__real),
            (Receiver::Value, Some((_, pointer))) => {
                quote!(#runtime::unshared(#pointer::into_inner(#exclusive.__real)))
            }
            (Receiver::Boxed, _) => inner(Receiver::Value).map(|real| quote!(#runtime::Box::new(#real)))?,
            (Receiver::PinnedBox, _) => inner(Receiver::Value).map(|real| quote!(#runtime::Box::pin(#real)))?,
            (Receiver::PinnedRef, _) => inner(Receiver::Ref).map(|real| quote!(#runtime::Pin::new(#real)))?,
            (Receiver::PinnedMut, _) => inner(Receiver::Mut).map(|real| quote!(#runtime::Pin::new(#real)))?,
            (form, Some((kept, pointer))) if form == *kept => quote!(#pointer::clone(&#shared.__real)),
            _ => return None,
        })
    }

    /// The type with the associated types that wrapper and real object agree on, and the forwarded ones, taken out.
    fn remainder(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        Outside { self_type: None, associated: &self.shared_types }.visit_type_mut(&mut ty);
        ty
    }

    fn has_forwarded_type(&self, ty: &Type) -> bool {
        let is_forwarded = |part: &Type| {
            associated_path(part).is_some_and(|path| self.forwarded_types.iter().any(|name| **name == last_name(path)))
        };
        !self.forwarded_types.is_empty() && any_part(ty, &is_forwarded)
    }

    /// Whether the type means one thing for the wrapper and another for the real object.
    fn depends_on_self(&self, ty: &Type) -> bool {
        mentions(ty, &own_type()) && mentions(&self.remainder(ty), &own_type())
    }
}

impl Emitter {
    pub(super) fn wrapper(&mut self, layout: &Layout<'_>, wrapper: &Wrapper) -> TokenStream {
        let (runtime, mock) = (self.runtime.clone(), layout.mock);
        let keeping = keeping(&runtime, layout);
        let (mock_name, visibility) = (&mock.name, &mock.visibility);
        let name = derived(&format!("Wrapping{}", plain(mock_name)), mock_name);
        let (declared, arguments, where_clause) =
            (mock.generics.declared(), mock.generics.arguments(), mock.generics.where_clause());
        let stored = keeping.pointer.as_ref().map_or_else(|| quote!(__Real), |(_, pointer)| quote!(#pointer<__Real>));
        let doc = format!(
            "A real object behind a [`{mock_name}`], to which it derefs. Calls that no stub answers go to the object."
        );
        let allowances = self.runtime.allowances();
        self.types.extend(quote! {
            #[doc = #doc] #allowances
            #visibility struct #name<#declared __Real> #where_clause { __mock: #mock_name<#arguments>, __real: #stored }
        });

        let bounds = real_bounds(&keeping, layout);
        let parts: Vec<_> =
            mock.parts.iter().map(|part| self.wrapped_part(layout, part, &keeping, (&name, &bounds, wrapper))).listed();
        let (this, predicates, real, other) =
            (quote!(#name<#arguments __Real>), &mock.generics.predicates, local("__real"), local("__other"));
        let wrapping = (!mock.has_method("wrapping")).then(|| {
            let own = &mock.parts[0].generics;
            let lifetimes =
                own.lifetimes().into_iter().filter(|lifetime| !lifetime.ident.to_string().starts_with("__"));
            let renamed = mock
                .generics
                .arguments_with(|lifetime| crate::syntax::lifetimes::named(&format!("'__{}", lifetime.ident)));
            let outer = mock
                .generics
                .lifetimes()
                .into_iter()
                .map(|lifetime| crate::syntax::lifetimes::named(&format!("'__{}", lifetime.ident)));
            let typed = mock.generics.restricted(|parameter| !crate::syntax::bounds::is_lifetime(parameter)).declared();
            let (stored, (recordable, handle)) = (keeping.stored(quote!(#real)), self.fresh_handle(mock));
            let own = own.predicates.iter().filter(|predicate| {
                !crate::syntax::lifetimes::in_predicate(predicate).is_empty()
                    && !predicate_mentions(predicate, &own_type())
            });
            quote! {
                impl<#(#outer,)* #typed> #mock_name<#renamed> #where_clause {
                    /// Owns `real`, implements the trait and derefs to this mock. Calls that no stub answers go to `real`.
                    pub fn wrapping<#(#lifetimes,)* __Real>(#real: __Real) -> #name<#renamed __Real>
                    where #bounds #(#own,)* #(#recordable: #runtime::Recordable,)*
                    {
                        #name { __mock: Self::__assemble(#handle), __real: #stored }
                    }
                }
            }
        });
        let has_default = crate::syntax::bounds::has_trait(&wrapper.supertraits, "Default");
        let default = has_default.then(|| quote! {
            impl<#declared __Real: #runtime::Default> #runtime::Default for #this #where_clause {
                fn default() -> Self { Self { __mock: #runtime::Default::default(), __real: #runtime::Default::default() } }
            }
        });
        quote! {
            #wrapping #default #(#parts)*
            impl<#declared __Real> #runtime::Deref for #this #where_clause {
                type Target = #mock_name<#arguments>;
                fn deref(&self) -> &Self::Target { &self.__mock }
            }
            impl<#declared __Real> #runtime::Doubles for #this #where_clause {
                fn __gather(&self, #other: &mut #runtime::Gathered) { #other.add(&self.__mock.__mocky) }
            }
            impl<#declared __Real> #runtime::Clone for #this where #(#predicates,)* #stored: #runtime::Clone {
                fn clone(&self) -> Self { Self { __mock: #runtime::Clone::clone(&self.__mock), __real: #runtime::Clone::clone(&self.__real) } }
            }
            impl<#declared __Real> #runtime::fmt::Debug for #this #where_clause {
                fn fmt(&self, #other: &mut #runtime::fmt::Formatter<'_>) -> #runtime::fmt::Result { self.__mock.__mocky.print(#other) }
            }
        }
    }

    fn wrapped_part(
        &mut self,
        layout: &Layout<'_>,
        part: &Part,
        keeping: &Keeping<'_>,
        whole: (&Ident, &TokenStream, &Wrapper),
    ) -> TokenStream {
        let (name, bounds, Wrapper { supertraits }) = whole;
        self.impl_parameters = [part.generics.names(), vec![Ident::new("__Real", Span::call_site())]].concat();
        let trait_path = &part.trait_path;
        let members = part.members.iter().map(|member| match member {
            Member::Type { name, generics, .. } if keeping.forwarded_types.contains(&name) => {
                let (arguments, where_clause) = (generics.split_for_impl().1, &generics.where_clause);
                quote!(type #name #generics = <__Real as #trait_path>::#name #arguments #where_clause;)
            }
            Member::Const { name, ty, .. } if !keeping.depends_on_self(ty) => {
                quote!(const #name: #ty = <__Real as #trait_path>::#name;)
            }
            Member::Const { visibility, name, ty, .. } => member_tokens(
                &Member::Const { visibility: visibility.clone(), name: name.clone(), ty: ty.clone(), value: None },
                &layout.mock.name,
            ),
            other => member_tokens(other, &layout.mock.name),
        });
        let provided = part.provided_consts.iter().filter(|(_, ty)| !keeping.depends_on_self(ty));
        let provided = provided.map(|(name, ty)| quote!(const #name: #ty = <__Real as #trait_path>::#name;));
        let methods: Vec<_> =
            part.methods.iter().filter_map(|method| self.wrapped(layout, part, method, keeping)).listed();
        let arguments = path_of(&part.self_type).into_iter().flat_map(crate::syntax::types::generic_arguments);
        let (declared, predicates, safety) =
            (part.generics.declared(), &part.generics.predicates, part.is_unsafe.then(|| quote!(unsafe)));
        quote! {
            #safety impl<#declared __Real> #trait_path for #name<#(#arguments,)* __Real>
            where #(#predicates,)* #bounds #(Self: #supertraits,)*
            { #(#members)* #(#provided)* #(#methods)* }
        }
    }

    fn wrapped(
        &mut self,
        layout: &Layout<'_>,
        part: &Part,
        method: &Method,
        keeping: &Keeping<'_>,
    ) -> Option<TokenStream> {
        let runtime = self.runtime.clone();
        let has_receiver = method.receiver != Receiver::None;
        let Some((original, unseen)) = original(layout, part, method, keeping) else {
            let message = format!(
                "a wrapper cannot forward `{}`, whose signature depends on `Self` in a way it cannot convert: \
                 use a plain `{}` for this test",
                method.field, layout.mock.name
            );
            return (!method.is_provided)
                .then(|| self.refusal(method, has_receiver.then(|| quote!(self.__mock)), &message));
        };
        if method.is_skipped {
            return Some(self.unrecorded(method, original.expression));
        }
        let mut site = site(&runtime, method, &quote!(.__mock), part);
        site.watch_only =
            (!unseen.is_empty()).then_some("its stubs are in terms of the mock's types, not the wrapped object's");
        (site.original, site.unseen, site.key) = (Some(original), unseen, layout.key(method));
        Some(self.method(&layout.fields[method.index].recorder, site, None))
    }
}

fn keeping<'k>(runtime: &'k Runtime, layout: &Layout<'k>) -> Keeping<'k> {
    let pointer = layout.mock.methods().find_map(|method| match method.receiver {
        Receiver::Arc => Some((Receiver::Arc, quote!(#runtime::Arc))),
        Receiver::Rc => Some((Receiver::Rc, quote!(#runtime::Rc))),
        _ => None,
    });
    let (mut forwarded_types, mut shared_types) = (Vec::new(), Vec::new());
    for member in layout.mock.parts.iter().flat_map(|part| &part.members) {
        let Member::Type { name, generics, value } = member else { continue };
        let is_forwarded =
            !generics.params.is_empty() || generics.where_clause.is_some() || mentions(value, &own_type());
        forwarded_types.extend(is_forwarded.then_some(name));
        // Either kind is the same type for wrapper and object, so any stand-in will do.
        shared_types.push(Associated {
            name: name.clone(),
            generics: Flat::default(),
            value: crate::syntax::types::parsed(quote!(())),
        });
    }
    Keeping { runtime, pointer, forwarded_types, shared_types }
}

/// What the real object must implement.
fn real_bounds(keeping: &Keeping<'_>, layout: &Layout<'_>) -> TokenStream {
    let runtime = keeping.runtime;
    let mut bounds = Vec::new();
    for part in &layout.mock.parts {
        let Some(mut path) = part.trait_path.clone() else { continue };
        let bindings = part.members.iter().filter_map(|member| match member {
            Member::Type { name, value, .. } if !keeping.forwarded_types.contains(&name) => {
                syn::parse2::<GenericArgument>(quote!(#name = #value)).ok()
            }
            _ => None,
        });
        let arguments: Vec<_> = crate::syntax::types::generic_arguments(&path).cloned().chain(bindings).listed();
        if let (Some(last), Ok(arguments)) = (path.segments.last_mut(), syn::parse2(quote!(<#(#arguments),*>))) {
            last.arguments = PathArguments::AngleBracketed(arguments);
        }
        bounds.push(quote!(#path));
    }
    for method in layout.mock.methods() {
        if method.asynchrony.as_ref().is_some_and(|asynchrony| asynchrony.is_send) {
            bounds.extend([quote!(#runtime::Send), quote!(#runtime::Sync)]);
        }
        if matches!(method.receiver, Receiver::PinnedRef | Receiver::PinnedMut | Receiver::PinnedBox) {
            bounds.push(quote!(#runtime::Unpin));
        }
        for predicate in method.signature.generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let WherePredicate::Type(own) = predicate
                && is_self(&own.bounded_ty)
            {
                bounds.extend(traits(&own.bounds).filter(|bound| is_marker(bound)).map(|bound| quote!(#bound)));
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    bounds.retain(|bound| seen.insert(bound.to_string()));
    quote!(#(__Real: #bounds,)*)
}

/// The call to the real object, and the positions whose types are not the mock's. `None` if there is no way to make it.
fn original(
    layout: &Layout<'_>,
    part: &Part,
    method: &Method,
    keeping: &Keeping<'_>,
) -> Option<(Original, Vec<usize>)> {
    let runtime = keeping.runtime;
    let mut unseen = Vec::new();
    for predicate in Flat::new(&method.signature.generics).predicates {
        let WherePredicate::Type(mut own) = predicate else { continue };
        let holds_for_real = is_self(&own.bounded_ty) && traits(&own.bounds).all(is_marker);
        Outside { self_type: None, associated: &keeping.shared_types }.visit_predicate_type_mut(&mut own);
        if !holds_for_real && predicate_mentions(&WherePredicate::Type(own), &own_type()) {
            return None;
        }
    }

    let receiver = match method.receiver {
        Receiver::None => None,
        form => Some(keeping.reached(form, &places(runtime, form))?),
    };
    let mut arguments = receiver.clone().listed();
    for (position, input) in typed_inputs(&method.signature).enumerate() {
        let (real, depends) = (argument(position), keeping.depends_on_self(&input.ty));
        unseen.extend((depends || keeping.has_forwarded_type(&input.ty)).then_some(position));
        let form = match peel(&input.ty) {
            _ if !depends => None,
            Type::Reference(reference) if is_self(&reference.elem) => {
                Some(if reference.mutability.is_some() { Receiver::Mut } else { Receiver::Ref })
            }
            ty if is_self(ty) => Some(Receiver::Value),
            _ => return None,
        };
        arguments.push(
            form.map_or_else(|| Some(quote!(#real)), |form| keeping.reached(form, &(quote!(#real), quote!(#real))))?,
        );
    }
    let (trait_path, name) = (&part.trait_path, &method.signature.ident);
    let function = quote!(<__Real as #trait_path>::#name);
    let mut expression = forwarded(method, &function, &arguments, false);

    let written = &method.written_output;
    let depends = keeping.depends_on_self(written);
    unseen.extend((depends || keeping.has_forwarded_type(written)).then_some(method.view.params.len()));
    if depends {
        expression = rewrapped(layout, method, keeping, expression)?;
    }
    let is_simple = matches!(method.receiver, Receiver::Ref | Receiver::Mut | Receiver::Value)
        && keeping.pointer.is_none()
        && !is_unsafe(method)
        && method.signature.generics.params.is_empty();
    Some((
        Original {
            expression,
            parts: receiver.filter(|_| is_simple).map(|receiver| (receiver, function)),
            kind: OriginalKind::Other,
        },
        unseen,
    ))
}

/// A call whose result has `Self` in it, with each real object put in a wrapper that shares this one's mock.
fn rewrapped(layout: &Layout<'_>, method: &Method, keeping: &Keeping<'_>, call: TokenStream) -> Option<TokenStream> {
    let (runtime, mock, value, static_type) = (keeping.runtime, local("__mock"), local("__real"), &layout.static_type);
    if method.obvious == Some(Obvious::Receiver) {
        return method.asynchrony.is_none().then(|| quote!({ let _ = #call; self }));
    }
    // Another alias of `Result` may have its argument in its error too.
    let is_other_alias =
        |part: &Type| path_of(part).is_some_and(|path| last_name(path) != "Result") && result_sides(part).is_some();
    if any_part(&method.written_output, &|part| is_other_alias(part) && keeping.depends_on_self(part)) {
        return None;
    }
    let shape = Shape::opened(&method.written_output, &mut |part, _| match part {
        _ if is_self(part) => Some(Shape::Concealed(part.clone())),
        _ => (!keeping.depends_on_self(part)).then(|| Shape::Plain(part.clone())),
    })?;
    let wrapped = mapped(runtime, &shape, quote!(#value), &|leaf, real| match leaf {
        Shape::Concealed(_) => {
            let stored = keeping.stored(real);
            quote!(Self { __mock: #runtime::Clone::clone(&#mock), __real: #stored })
        }
        _ => real,
    });
    let source = match method.receiver {
        Receiver::None => quote!(<#static_type as #runtime::Default>::default()),
        _ => quote!(#runtime::Clone::clone(&self.__mock)),
    };
    let result = match method.asynchrony {
        Some(_) => quote!(async move { let #value = #value.await; #wrapped }),
        None => wrapped,
    };
    Some(quote!({ let #mock = #source; let #value = #call; #result }))
}
