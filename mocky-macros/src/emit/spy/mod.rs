//! A spied function, and the function that installs a spy on it.

mod body;
mod context;
mod detached;
mod function;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Block, Signature, Visibility, WherePredicate};

use self::body::SpiedCall;
use self::function::SpiedFunction;
use super::call::call_site::CallSite;
use super::emitter::Emitter;
use super::recorder::docs::{docs, signature_text};
use super::recorder::info::{DoubleKind, info};
use crate::emit::locals::result;
use crate::model::items::spy::{Obstacle, Spied, SpiedImpl};
use crate::model::runtime::Runtime;
use crate::syntax::bounds::predicate_mentions;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::lifetimes;
use crate::syntax::names::{local, self_ident, source_text, unraw};
use crate::syntax::types::{last_name, path_of};

/// What goes beside a spied function.
struct Rewritten {
    site: TokenStream,
    installer: TokenStream,
    /// The alias of its guard's type, if the user named one.
    alias: Option<TokenStream>,
}

/// A free function and its installer.
pub fn function(mut item: syn::ItemFn, spied: &Spied, runtime: &Runtime) -> TokenStream {
    let mut emitter = Emitter::new(runtime, &format!("Spy_{}_", unraw(&item.sig.ident)), item.vis.clone());
    let Rewritten { site, installer, alias } = emitter.spied(spied, &mut item.sig, &mut item.block, None);
    let Emitter { types, private, .. } = emitter;
    let allowed_lints = runtime.allowed_lints();
    quote!(#item #site #installer #alias #types #allowed_lints const _: () = { #private };)
}

/// An impl block and its installers. `methods` has an entry for each of its items.
pub fn implementation(
    mut item: syn::ItemImpl,
    methods: &[Option<Spied>],
    block: &SpiedImpl,
    runtime: &Runtime,
) -> TokenStream {
    let mut emitter = Emitter::new(runtime, "Spy", Visibility::Public(Default::default()));
    let mut sites = Vec::new();
    let mut installers = Vec::new();
    let mut in_sight = TokenStream::new();
    for (member, spied) in item.items.iter_mut().zip(methods) {
        if let (syn::ImplItem::Fn(function), Some(spied)) = (member, spied) {
            // The types in an alias must be in sight of it, and so need names that are unique in the module.
            let mut own = (spied.method.guard.as_ref())
                .map(|guard| Emitter::new(runtime, &format!("Guard_{guard}"), spied.visibility.clone()));
            let rewritten =
                own.as_mut().unwrap_or(&mut emitter).spied(spied, &mut function.sig, &mut function.block, Some(block));
            if let Some(Emitter { types, private, .. }) = own {
                in_sight.extend(rewritten.alias.into_iter().chain([types]));
                emitter.private.extend(private);
            }
            sites.push(rewritten.site);
            installers.push(rewritten.installer);
        }
    }
    let Emitter { types, private, .. } = emitter;
    let allowed_lints = runtime.allowed_lints();
    let (installer_type, header) = match &block.installer_type {
        Some(installer_type) => {
            let doc = format!("Installs spies on the methods of `{}`.", source_text(&block.self_type));
            (
                Some(quote!(#[doc = #doc] #[derive(::core::fmt::Debug)] #allowed_lints pub struct #installer_type;)),
                quote!(impl #installer_type),
            )
        }
        None => {
            let generics = &block.installer_generics;
            let self_type = &block.self_type;
            let declared = generics.declared();
            let where_clause = generics.where_clause();
            (None, quote!(impl<#declared> #self_type #where_clause))
        }
    };
    quote!(#installer_type #in_sight const _: () = { #item #(#sites)* #allowed_lints #header { #(#installers)* } #types #allowed_lints const _: () = { #private }; };)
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
        if let Some(obstacle) = spied.obstacle {
            let installer = refusing_installer(spied, obstacle, &self.runtime);
            return Rewritten { site: TokenStream::new(), installer, alias: None };
        }
        let runtime = self.runtime.clone();
        let method = &spied.method;
        let slot = local("__spy");
        let receiver = signature.receiver().map(|receiver| receiver.self_token);
        let spy = SpiedFunction { runtime: &runtime, spied, method, block, site: self.visible_name("Site"), receiver };
        let (host, cx) = spy.host();
        let recorder = self.recorder(method, &host);
        let generic_recorder = self.generic_recorder(&recorder, quote!(Spy));
        let site = CallSite {
            slot: quote!(&#slot),
            receiver: receiver.map(ToTokens::into_token_stream),
            original: Some(spy.original()),
            key: generic_recorder.as_ref().map(|generic| generic.key.clone()),
            pointee: spy.pointee(),
            cx: Some(cx),
            ..CallSite::default()
        };

        // The body names its recording functions, so they go inside it.
        let impls = std::mem::take(&mut self.private);
        let recorded_result = self.recorded_result(&recorder, &site, &result().into_token_stream());
        let (statements, value) = self.dispatch(&recorder, site);
        let helpers = std::mem::replace(&mut self.private, impls);
        self.recording_functions.clear();
        let checked = spy.body(
            body,
            &spy.parameters(signature, body),
            &SpiedCall { statements, value, recorded_result },
            &helpers,
        );
        body.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(checked), None)];

        let site = &spy.site;
        let allowed_lints = self.runtime.allowed_lints();
        let owner = block
            .map(|block| path_of(&block.self_type).map_or_else(|| source_text(&block.self_type), last_name))
            .unwrap_or_default();
        let info = info(&runtime, DoubleKind::SpiedFunction, &owner, spied.is_strict, [method]);
        let general = &recorder.general().signature;
        let ty =
            generic_recorder.as_ref().map_or_else(|| quote!(#runtime::Spy<#general>), |generic| generic.ty.clone());
        let instantiation =
            spy.instantiation(&block.map(|block| lifetimes::elided(&block.self_type)).into_token_stream());
        let mut guard = quote!(#runtime::Spy::__install(&#site, #instantiation));
        if let Some(constructor) = generic_recorder.map(|generic| generic.constructor) {
            guard = quote!(#constructor(#guard, #runtime::PhantomData));
        }
        let mut generics = block.map(|block| block.installer_generics.clone()).unwrap_or_default();
        // An alias or a separate type for installers is not the `Self` of these bounds, and lacks the `T: 'a` that an impl implies
        // for `&'a T: Trait`.
        generics.retain(|predicate| {
            !predicate_mentions(predicate, &[self_ident()])
                && !matches!(predicate, WherePredicate::Type(own) if !lifetimes::free(&own.bounded_ty).is_empty())
        });
        let alias = guard_alias(spied, &generics, &ty, &runtime);
        if block.is_some_and(|block| block.installer_type.is_none()) {
            generics = FlatGenerics::default();
        }
        let declared = generics.declared();
        let where_clause = generics.where_clause();
        let Spied { installer, visibility, .. } = spied;
        let intro = format!("Installs a spy on `{}` for this thread, until the guard drops.", signature_text(method));
        let docs = docs(&intro, method);
        Rewritten {
            alias,
            site: quote!(#allowed_lints #[allow(non_upper_case_globals)] static #site: #runtime::SpiedFn = #runtime::SpiedFn::new(#info);),
            installer: quote! {
                #docs #[track_caller] #allowed_lints
                #visibility fn #installer<#declared>() -> #ty #where_clause { #guard }
            },
        }
    }
}

/// `type Guard<T> = ..;` with all the parameters that the installer has.
fn guard_alias(spied: &Spied, generics: &FlatGenerics, ty: &TokenStream, runtime: &Runtime) -> Option<TokenStream> {
    let name = spied.method.guard.as_ref()?;
    let visibility = &spied.visibility;
    let allowed_lints = runtime.allowed_lints();
    let declared = generics.declared();
    let where_clause = generics.where_clause();
    let phantom = generics.phantom();
    // An alias has to mention each of its parameters. This is still `ty`.
    let ty = match generics.parameters.is_empty() {
        true => quote!(#ty),
        false => quote!(<#runtime::Result<#ty, #phantom> as #runtime::IntoIterator>::Item),
    };
    let doc = format!("The guard that `{}` returns.", spied.installer);
    Some(
        quote!(#[doc = #doc] #allowed_lints #[allow(type_alias_bounds)] #visibility type #name<#declared> #where_clause = #ty;),
    )
}

/// An installer that is an error to call. Under a binder, its bound is checked only there.
fn refusing_installer(spied: &Spied, obstacle: Obstacle, runtime: &Runtime) -> TokenStream {
    let Spied { installer, visibility, .. } = spied;
    let allowed_lints = runtime.allowed_lints();
    let refusal = match obstacle {
        Obstacle::Const => quote!(#runtime::SpyOnConstFn),
        Obstacle::UnnamedOutput => quote!(#runtime::SpyOnUnnamedOutput),
    };
    quote! {
        #[doc(hidden)] #allowed_lints
        #visibility fn #installer() -> <() as #refusal>::Guard where for<'__later> (): #refusal { ::core::unreachable!() }
    }
}
