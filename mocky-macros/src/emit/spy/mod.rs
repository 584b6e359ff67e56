//! A spied function, and the function that installs a spy on it.

mod body;
mod context;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Block, Signature, Visibility, WherePredicate};

use super::dispatch::Site;
use super::{Emitter, local};
use crate::model::method::Method;
use crate::model::{Runtime, Spied, SpiedImpl, is_std_trait};
use crate::syntax::bounds::{Flat, is_lifetime, name_of, predicate_mentions};
use crate::syntax::lifetimes;
use crate::syntax::names::{plain, self_ident, written};
use crate::syntax::search::mentions;
use crate::syntax::types::{last_name, path_of};
use body::Taken;

/// What goes beside a spied function.
struct Rewritten {
    site: TokenStream,
    installer: TokenStream,
}

/// A free function and its installer.
pub fn function(mut item: syn::ItemFn, spied: &Spied, runtime: &Runtime) -> TokenStream {
    let mut emitter = Emitter::new(runtime, &format!("Spy_{}_", plain(&item.sig.ident)), item.vis.clone());
    let Rewritten { site, installer } = emitter.spied(spied, &mut item.sig, &mut item.block, None);
    let (Emitter { types, private, .. }, allowances) = (emitter, runtime.allowances());
    quote!(#item #site #installer #types #allowances const _: () = { #private };)
}

/// An impl block and its installers. `methods` has an entry for each of its items.
pub fn implementation(
    mut item: syn::ItemImpl,
    methods: &[Option<Spied>],
    block: &SpiedImpl,
    runtime: &Runtime,
) -> TokenStream {
    let mut emitter = Emitter::new(runtime, "Spy", Visibility::Public(Default::default()));
    let (mut sites, mut installers) = (Vec::new(), Vec::new());
    for (member, spied) in item.items.iter_mut().zip(methods) {
        if let (syn::ImplItem::Fn(function), Some(spied)) = (member, spied) {
            let rewritten = emitter.spied(spied, &mut function.sig, &mut function.block, Some(block));
            sites.push(rewritten.site);
            installers.push(rewritten.installer);
        }
    }
    let (Emitter { types, private, .. }, allowances) = (emitter, runtime.allowances());
    let (holder, header) = match &block.holder {
        Some(holder) => {
            let doc = format!("Installs spies on the methods of `{}`.", written(&block.self_type));
            (
                Some(quote!(#[doc = #doc] #[derive(::core::fmt::Debug)] #allowances pub struct #holder;)),
                quote!(impl #holder),
            )
        }
        None => {
            let (generics, self_type) = (generics_of_type(block), &block.self_type);
            let (declared, where_clause) = (generics.declared(), generics.where_clause());
            (None, quote!(impl<#declared> #self_type #where_clause))
        }
    };
    quote!(#holder const _: () = { #item #(#sites)* #allowances #header { #(#installers)* } #types #allowances const _: () = { #private }; };)
}

/// The impl's generics that its type uses; the others belong to its trait.
fn generics_of_type(block: &SpiedImpl) -> Flat {
    let used = lifetimes::names([&block.self_type]);
    block.generics.restricted(|parameter| match is_lifetime(parameter) {
        true => used.iter().any(|lifetime| lifetime.ident == *name_of(parameter)),
        false => mentions(&block.self_type, std::slice::from_ref(name_of(parameter))),
    })
}

/// One spied function, as its emitters see it.
struct Spy<'s> {
    runtime: &'s Runtime,
    method: &'s Method,
    block: Option<&'s SpiedImpl>,
    site: Ident,
    /// The user's own `self`, whose hygiene may not be ours.
    receiver: Option<syn::token::SelfValue>,
}

impl Spy<'_> {
    /// What tells apart the instantiations of a generic impl, which share their statics.
    fn instantiation(&self, self_type: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        match self.block {
            Some(block) if !generics_of_type(block).names().is_empty() => quote!(#runtime::type_name::<#self_type>()),
            _ => quote!(""),
        }
    }

    fn is_drop(&self) -> bool {
        self.block.and_then(|block| block.trait_path.as_ref()).is_some_and(|path| is_std_trait(path, "Drop"))
    }
}

impl Emitter {
    /// Rewrites the function in place.
    fn spied(
        &mut self,
        spied: &Spied,
        signature: &mut Signature,
        body: &mut Block,
        block: Option<&SpiedImpl>,
    ) -> Rewritten {
        let (runtime, method, slot) = (self.runtime.clone(), &spied.method, local("__spy"));
        let receiver = signature.receiver().map(|receiver| receiver.self_token);
        let spy = Spy { runtime: &runtime, method, block, site: self.helper_name("Site"), receiver };
        let (host, cx) = spy.host();
        let recorder = self.recorder(method, &host);
        let instantiable = self.instantiable(&recorder, quote!(Spy));
        let site = Site {
            slot: quote!(&#slot),
            original: Some(spy.original()),
            key: instantiable.as_ref().map(|generic| generic.key.clone()),
            pointee: spy.pointee(),
            cx: Some(cx),
            ..Site::default()
        };

        // The body names its recording functions, so they go inside it.
        let impls = std::mem::take(&mut self.private);
        let recorded_result = self.recorded_result(&recorder, &site);
        let (statements, value) = self.dispatch(&recorder, site);
        let helpers = std::mem::replace(&mut self.private, impls);
        self.recorders.clear();
        let checked =
            spy.body(body, &spy.parameters(signature), &Taken { statements, value, recorded_result }, &helpers);
        body.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(checked), None)];

        let (site, allowances) = (&spy.site, self.runtime.allowances());
        let owner = block
            .map(|block| path_of(&block.self_type).map_or_else(|| written(&block.self_type), last_name))
            .unwrap_or_default();
        let info = self.info(&owner, [method.description(false)].into_iter());
        let general = &recorder.general().signature;
        let ty = instantiable.as_ref().map_or_else(|| quote!(#runtime::Spy<#general>), |generic| generic.ty.clone());
        let instantiation =
            spy.instantiation(&block.map(|block| lifetimes::elided(&block.self_type)).into_token_stream());
        let mut guard = quote!(#runtime::Spy::__install(&#site, #instantiation));
        if let Some(constructor) = instantiable.map(|generic| generic.constructor) {
            guard = quote!(#constructor(#guard, #runtime::PhantomData));
        }
        let mut generics = block.filter(|block| block.holder.is_some()).map(generics_of_type).unwrap_or_default();
        // A holder is not the `Self` of these bounds, and lacks the `T: 'a` that an impl implies for `&'a T: Trait`.
        generics.retain(|predicate| {
            !predicate_mentions(predicate, &[self_ident()])
                && !matches!(predicate, WherePredicate::Type(own) if !lifetimes::free(&own.bounded_ty).is_empty())
        });
        let (declared, where_clause, Spied { installer, visibility, .. }) =
            (generics.declared(), generics.where_clause(), spied);
        let doc = format!("Installs a spy on `{}` for this thread, until the guard drops.", method.description(false));
        Rewritten {
            site: quote!(#allowances #[allow(non_upper_case_globals)] static #site: #runtime::Site = #runtime::Site::new(#info);),
            installer: quote! {
                #[doc = #doc] #[track_caller] #allowances
                #visibility fn #installer<#declared>() -> #ty #where_clause { #guard }
            },
        }
    }
}
