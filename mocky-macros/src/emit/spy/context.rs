//! What a spy's closures are given of the real call: its receiver, and a way to the original.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{Lifetime, Type};

use super::function::SpiedFunction;
use crate::emit::locals::{arguments, call, this};
use crate::emit::recorder::closures::{RecorderHost, SpyHost};
use crate::model::borrows::{Borrows, constrained};
use crate::model::receiver::{Receiver, receiver_type};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::{local, source_text};
use crate::syntax::resolve::ResolveSelf;
use crate::syntax::search::any_part;
use crate::syntax::types::parsed;
use crate::syntax::{guess, lifetimes};

impl SpiedFunction<'_> {
    /// A reference to the value that `self` leads to, from one to `self` in the variable `locals::this`.
    pub(super) fn pointee(&self) -> Option<TokenStream> {
        let runtime = self.runtime;
        let this = self.receiver.map(|_| this())?;
        // Left to coercion, a `&&dyn Trait` would be taken for an implementor itself.
        let deref = (self.method.receiver != Receiver::Value).then(|| quote!(*));
        Some(quote!(#runtime::identity::<&Self>(&#deref *#this)))
    }

    /// What closures are given, and the expression of their `Cx`.
    pub(super) fn host(&self) -> (RecorderHost, TokenStream) {
        let runtime = self.runtime;
        let method = self.method;
        let call = call();
        let self_type = self.block.map(|block| &block.self_type).filter(|_| self.receiver.is_some());
        let by_value = method.receiver == Receiver::Value;
        let spied = self_type.map_or_else(|| quote!(()), |ty| quote!(#runtime::Spied<#ty, #by_value>));

        let nameable = self_type.filter(|ty| method.view.scope.can_name(ty));
        let passed = nameable.zip(receiver_type(&method.signature)).map(|(self_type, mut ty)| {
            ResolveSelf { self_type: Some(self_type), associated: &[] }.visit_type_mut(&mut ty);
            method.borrows.output(&ty)
        });
        let receiver = self.receiver.map(|_| this());
        let (in_cx, value) = match (&passed, method.receiver) {
            (None, _) => (parsed(quote!(())), quote!(())),
            (Some(ty), Receiver::Ref | Receiver::Mut) => (ty.clone(), quote!(#receiver)),
            (Some(ty), _) => (parsed(quote!(#runtime::Moved<#ty>)), quote!(#runtime::Moved(#runtime::Some(#receiver)))),
        };
        let (original, body) =
            match self.body_pointer(passed.as_ref()).filter(|_| passed.is_some() == receiver.is_some()) {
                Some((ty, value)) => {
                    let units = method.view.params.iter().map(|_| quote!(()));
                    (quote!(#runtime::Body<#ty, (#(#units,)*)>), quote!(#runtime::Body(#value, #runtime::PhantomData)))
                }
                None => (quote!(()), quote!(())),
            };
        let pointee = nameable.map(|ty| method.borrows.output(ty));
        let cx = quote!(#runtime::Cx::__new(#call, #runtime::None, #value, #body));
        (RecorderHost { this: spied, spy: Some(SpyHost { receiver: in_cx, original, pointee }) }, cx)
    }

    /// The type and value of the function pointer behind `cx.original`, if the body takes what an answer has.
    fn body_pointer(&self, receiver: Option<&Type>) -> Option<(TokenStream, TokenStream)> {
        let method = self.method;
        let view = &self.method.view;
        let site = &self.site;
        let own = FlatGenerics::new(&method.signature.generics);

        let has_lifetime_bounds = own.predicates.iter().any(|predicate| {
            let names: Vec<_> = lifetimes::in_predicate(predicate).into_iter().flatten().collect();
            !names.is_empty() && !names.iter().any(guess::is_async_trait_lifetime)
        });
        let is_callable = view.output.form.is_transparent()
            && method.instantiated.is_none()
            && view.params.iter().all(|param| param.fits_original)
            && own.names().iter().all(|name| view.params.iter().any(|param| param.generic.as_ref() == Some(name)))
            && self.block.is_none_or(|block| {
                block.generics.names().iter().all(|name| view.scope.nameable.names().contains(name))
            })
            && !has_lifetime_bounds
            && !self.is_drop();
        if !is_callable {
            return None;
        }

        // The impl's lifetimes are the receiver's and stay put; the method's are bound afresh.
        let outer: Vec<_> = self.block.iter().flat_map(|block| block.generics.lifetimes()).collect();
        let inputs: Vec<_> = receiver.into_iter().chain(view.params.iter().map(|param| &param.answer_ty)).collect();
        let is_outer = |name: &Lifetime| {
            method.borrows.original(name).is_some_and(|original| outer.contains(&original)) && *name != Borrows::this()
        };
        let known = constrained(inputs.iter().copied());
        let is_unknown = |name: &Lifetime| !known.contains(name) && *name != Borrows::hidden();
        let used = lifetimes::names(inputs.iter().copied().chain([&view.output.ty]));
        if used.iter().any(is_unknown) || (receiver.is_none() && used.iter().any(is_outer)) {
            return None;
        }
        // In a closure's signature, the compiler would tie that `'static` to the impl's lifetimes.
        let borrows_static =
            |part: &Type| matches!(part, Type::Reference(borrow) if source_text(&borrow.elem).contains("'static"));
        if !outer.is_empty() && any_part(&view.output.ty, &borrows_static) {
            return None;
        }
        if method.receiver.is_borrowed()
            && method.borrows.original(&Borrows::this()).is_some_and(|name| outer.contains(&name))
        {
            return None;
        }
        let pointer = |in_body: bool| {
            let fresh = |name: &Lifetime| match is_outer(name) {
                true if in_body => method.borrows.original(name).unwrap_or_else(|| name.clone()),
                true => name.clone(),
                false => lifetimes::named(&format!("'__body{}", name.ident)),
            };
            let renamed = |ty: &Type| lifetimes::replaced(ty, |position| position.name.map(fresh));
            let inputs: Vec<_> = inputs.iter().map(|ty| renamed(ty)).collect();
            let bound: Vec<_> = known.iter().filter(|name| !is_outer(name)).map(fresh).collect();
            let output = match method.borrows.elided() {
                Some(hidden) => view
                    .scope
                    .to_static_except(
                        &renamed(&view.output.ty),
                        &known.iter().map(fresh).collect::<Vec<_>>(),
                        Some(&fresh(&hidden)),
                    )
                    .into_token_stream(),
                // Any lifetime here is hidden in a parameter, where only elision can reach it.
                None => {
                    let elide = |position: lifetimes::Position<'_>| {
                        position
                            .name
                            .map(|name| if *name == Borrows::hidden() { lifetimes::named("'_") } else { fresh(name) })
                    };
                    lifetimes::replaced(&view.output.ty, elide).into_token_stream()
                }
            };
            quote!(for<#(#bound),*> fn(#(#inputs),*) -> #output)
        };

        let this = receiver.map(|_| this());
        let variables = arguments(method);
        let pointer_variable = local("__body");
        let mut call = self.reentry(this.as_ref().map(|this| quote!(#this)), true);
        if method.asynchrony.is_some() {
            let instantiation = self.instantiation(&self.block.map(|block| &block.self_type).to_token_stream());
            call = quote!(#site.finish_now(#instantiation, #call));
        }
        let this = this.into_iter();
        let in_body = pointer(true);
        let closure = quote!(|#(#this,)* #(#variables),*| #call);
        let value = self.checked_apart(&in_body, &closure).unwrap_or(closure);
        Some((pointer(false), quote!({ let #pointer_variable: #in_body = #value; #pointer_variable })))
    }

    /// The closure in a function of its own, if it needs the type of the future that this very body defines.
    ///
    /// Checked as part of the body, it would send the compiler round in a circle.
    fn checked_apart(&self, pointer: &TokenStream, closure: &TokenStream) -> Option<TokenStream> {
        let block = self.block.filter(|block| block.trait_path.is_some() && self.method.runs_in_place)?;
        let mut generics = block.generics.clone();
        let mut resolver = ResolveSelf { self_type: Some(&block.self_type), associated: &[] };
        generics.predicates.iter_mut().for_each(|predicate| resolver.visit_where_predicate_mut(predicate));
        let declared = generics.declared();
        let where_clause = generics.where_clause();
        let names = generics.names();
        Some(quote!({
            fn __mocky_original<#declared>() -> #pointer #where_clause { #closure }
            __mocky_original::<#(#names),*>()
        }))
    }
}
