//! A mock struct and its impls.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Visibility};

use super::closures::Host;
use super::dispatch::{Original, OriginalKind};
use super::instantiation::Instantiable;
use super::method::{arguments, forwarded, is_unsafe, site};
use super::signature::Recorder;
use super::{Copiers, Emitter, local};
use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::model::{Member, Mock, Part, Runtime, original_name};
use crate::syntax::bounds::is_lifetime;
use crate::syntax::lifetimes;
use crate::syntax::names::plain;
use crate::syntax::search::{any_part, mentions};
use crate::syntax::types::ident_of;

/// A method's recorder, as a field of the mock.
pub(super) struct Field<'m> {
    pub recorder: Recorder<'m>,
    pub instantiable: Option<Instantiable>,
}

/// A mock with the types made for it.
pub(super) struct Layout<'m> {
    pub mock: &'m Mock,
    /// By [`Method::index`].
    pub fields: Vec<Field<'m>>,
    /// The mock's type with every lifetime as `'static`, which is its identity at run time.
    pub static_type: TokenStream,
}

impl Layout<'_> {
    pub fn key(&self, method: &Method) -> Option<TokenStream> {
        self.fields[method.index].instantiable.as_ref().map(|generic| generic.key.clone())
    }

    /// The positions of the parameters and result that mention the mock's own type.
    pub fn positions_with_self(&self, method: &Method) -> Vec<usize> {
        let (view, names) = (method.fullest(), [self.mock.name.clone()]);
        let types = view.params.iter().map(|param| &param.ty).chain([&view.output.ty]);
        types.enumerate().filter(|(_, ty)| mentions(ty, &names)).map(|(position, _)| position).collect()
    }
}

pub fn mock(mock: &Mock, runtime: &Runtime) -> TokenStream {
    let mut emitter = Emitter::new(runtime, &plain(&mock.name), mock.visibility.clone());
    let (name, static_arguments) = (&mock.name, mock.generics.arguments_with(|_| lifetimes::forever()));
    let static_type =
        if mock.generics.parameters.is_empty() { quote!(#name) } else { quote!(#name<#static_arguments>) };
    if !mock.generics.names().is_empty() && !mock.has_method("new") {
        emitter.copiers = Some(Copiers { parameters: mock.generics.names(), functions: Vec::new() });
    }
    let methods = mock.parts.iter().flat_map(|part| part.methods.iter().map(move |method| (part, method)));
    let fields = methods.filter(|(_, method)| !method.is_skipped).map(|(part, method)| {
        let has_this = method.receiver != Receiver::None && method.view.vocabulary.can_name(&part.self_type);
        let this = if has_this { part.static_type().into_token_stream() } else { quote!(()) };
        let recorder = emitter.recorder(method, &Host { this, spy: None });
        Field { instantiable: emitter.instantiable(&recorder, quote!(Recorder)), recorder }
    });
    let layout = Layout { mock, fields: fields.collect(), static_type };

    let parts: Vec<_> = mock.parts.iter().map(|part| emitter.part(&layout, part)).collect();
    let wrapper = mock.wrapper.as_ref().map(|wrapper| emitter.wrapper(&layout, wrapper));
    let (declaration, basics) = (emitter.declaration(&layout), emitter.basics(&layout));
    let descriptions = layout
        .fields
        .iter()
        .map(|field| field.recorder.method)
        .map(|method| method.description(method.receiver == Receiver::None));
    let info = emitter.info(&plain(name), descriptions);
    let originals = mock.parts.iter().filter_map(|part| part.originals.as_ref()?.declaration.as_ref());
    let (Emitter { types, private, .. }, allowances, globs) = (emitter, runtime.allowances(), &mock.glob_imports);
    quote! {
        #declaration
        #types
        #(#allowances #originals)*
        #allowances
        const _: () = {
            #(#[allow(unused_imports)] use #globs::*;)*
            static __MOCKY_INFO: #runtime::Info = #info;
            #basics
            #(#parts)*
            #wrapper
            #private
        };
    }
}

/// Stands in for a mock that an error has ruled out, so that imports of it still resolve.
pub fn placeholder(Mock { name, visibility, .. }: &Mock, errors: TokenStream) -> TokenStream {
    quote!(#[allow(dead_code)] #visibility type #name = #errors;)
}

impl Emitter {
    fn declaration(&self, Layout { mock, fields, .. }: &Layout<'_>) -> TokenStream {
        let Mock { name, visibility, attributes, generics, .. } = mock;
        let runtime = &self.runtime;
        let fields = fields.iter().map(|Field { recorder, instantiable }| {
            let (method, signature) = (recorder.method, &recorder.general().signature);
            let ty = instantiable
                .as_ref()
                .map_or_else(|| quote!(#runtime::Recorder<#signature>), |generic| generic.ty.clone());
            let is_inherent = mock
                .parts
                .iter()
                .any(|part| part.trait_path.is_none() && part.methods.iter().any(|own| std::ptr::eq(own, method)));
            let visibility =
                if is_inherent { method.visibility.clone() } else { Visibility::Public(Default::default()) };
            let (field, doc) = (&method.field, format!("The recorder of `{}`.", method.description(false)));
            quote!(#[doc = #doc] #visibility #field: #ty,)
        });
        let (parameters, where_clause, allowances) =
            (&generics.parameters, generics.where_clause(), self.runtime.allowances());
        let marker = (!parameters.is_empty()).then(|| generics.phantom()).into_iter();
        quote! {
            #(#attributes)* #allowances
            #visibility struct #name<#(#parameters),*> #where_clause { #(#fields)* #(__marker: #marker,)* __mocky: #runtime::Handle }
        }
    }

    /// What every mock has, whatever it mocks.
    fn basics(&self, layout: &Layout<'_>) -> TokenStream {
        let (Layout { mock, fields, static_type }, runtime) = (layout, &self.runtime);
        let (name, generics) = (&mock.name, &mock.generics);
        let (declared, arguments, where_clause) = (generics.declared(), generics.arguments(), generics.where_clause());
        let without_lifetimes = generics.restricted(|parameter| !is_lifetime(parameter)).declared();
        let (this, handle, other) = (quote!(#name<#arguments> #where_clause), local("__handle"), local("__other"));
        let fields = fields.iter().map(|Field { recorder, instantiable }| {
            let (field, index) = (&recorder.method.field, recorder.method.index);
            let recorder = quote!(#handle.recorder(#index));
            match instantiable {
                Some(Instantiable { constructor, .. }) => {
                    quote!(#field: #constructor(#recorder, #runtime::PhantomData),)
                }
                None => quote!(#field: #recorder,),
            }
        });
        let marker = (!generics.parameters.is_empty()).then(|| quote!(__marker: #runtime::PhantomData,));
        let new = (!mock.has_method("new")).then(|| self.constructor(mock));

        let unless_mocked = |name: &str, tokens: TokenStream| (!mock.implements(name)).then_some(tokens);
        let default = unless_mocked(
            "Default",
            quote! {
                impl<#declared> #runtime::Default for #this {
                    fn default() -> Self { Self::__assemble(#runtime::Handle::new(&__MOCKY_INFO)) }
                }
            },
        );
        let clone = unless_mocked(
            "Clone",
            quote! {
                impl<#declared> #runtime::Clone for #this {
                    fn clone(&self) -> Self { Self::__assemble(#runtime::Clone::clone(&self.__mocky)) }
                }
            },
        );
        let debug = unless_mocked(
            "Debug",
            quote! {
                impl<#declared> #runtime::fmt::Debug for #this {
                    fn fmt(&self, #other: &mut #runtime::fmt::Formatter<'_>) -> #runtime::fmt::Result { self.__mocky.print(#other) }
                }
            },
        );
        quote! {
            impl<#declared> #this {
                #new
                fn __assemble(#handle: #runtime::Handle) -> Self { Self { #(#fields)* #marker __mocky: #handle } }
            }
            impl<#without_lifetimes> #runtime::Mock for #static_type #where_clause {
                const __INFO: &'static #runtime::Info = &__MOCKY_INFO;
                fn __assemble(#handle: #runtime::Handle) -> Self { Self::__assemble(#handle) }
            }
            impl<#declared> #runtime::Doubles for #this {
                fn __gather(&self, #other: &mut #runtime::Gathered) { #other.add(&self.__mocky) }
            }
            #default #clone #debug
        }
    }

    fn constructor(&self, mock: &Mock) -> TokenStream {
        let (runtime, (bounds, handle)) = (&self.runtime, self.fresh_handle(mock));
        let doc = if bounds.is_empty() {
            "A mock with no stubs and no calls."
        } else {
            "A mock with no stubs and no calls, which records arguments of its type parameters. `default()` takes any types."
        };
        quote! {
            #[doc = #doc] #[must_use]
            pub fn new() -> Self where #(#bounds: #runtime::Recordable,)* { Self::__assemble(#handle) }
        }
    }

    /// The parameters that must be recordable for this expression of a new handle.
    pub(super) fn fresh_handle(&self, mock: &Mock) -> (Vec<Ident>, TokenStream) {
        let runtime = &self.runtime;
        let Some(Copiers { parameters: names, functions: copiers }) =
            self.copiers.as_ref().filter(|own| !own.functions.is_empty())
        else {
            return (Vec::new(), quote!(#runtime::Handle::new(&__MOCKY_INFO)));
        };
        let is_recorded = |name: &&Ident| {
            let mut params =
                mock.methods().filter(|method| !method.is_skipped).flat_map(|method| &method.fullest().params);
            let is_type = mock
                .generics
                .parameters
                .iter()
                .any(|parameter| matches!(parameter, GenericParam::Type(own) if own.ident == **name));
            is_type
                && !mock.generics.may_be_unsized(name)
                && params.any(|param| {
                    !param.is_skipped
                        && !param.hold.is_concealed()
                        && !mentions(&param.live, std::slice::from_ref(&mock.name))
                        && !any_part(&param.live, &|part| {
                            matches!(part, syn::Type::TraitObject(_) | syn::Type::FnPtr(_))
                        })
                        && any_part(&param.live, &|part| ident_of(part) == Some(name))
                })
        };
        let copiers = copiers.iter().map(|(_, copier)| copier);
        (
            names.iter().filter(is_recorded).cloned().collect(),
            quote!(#runtime::Handle::with_copiers(&__MOCKY_INFO, #runtime::Box::new([#(#copiers),*]))),
        )
    }

    fn part(&mut self, layout: &Layout<'_>, part: &Part) -> TokenStream {
        self.impl_parameters = part.generics.names();
        let methods: Vec<_> = part.methods.iter().filter_map(|method| self.mocked(layout, part, method)).collect();
        let members = part.members.iter().map(|member| member_tokens(member, &layout.mock.name));
        let (declared, where_clause, self_type) =
            (part.generics.declared(), part.generics.where_clause(), &part.self_type);
        let (safety, trait_path) = (part.is_unsafe.then(|| quote!(unsafe)), part.trait_path.iter());
        let (originals, attributes) = (part.originals.iter().map(|originals| &originals.path), &part.attributes);
        quote! {
            #(#attributes)* #safety impl<#declared> #(#trait_path for)* #self_type #where_clause { #(#members)* #(#methods)* }
            #(impl<#declared> #originals for #self_type #where_clause {})*
        }
    }

    fn mocked(&mut self, layout: &Layout<'_>, part: &Part, method: &Method) -> Option<TokenStream> {
        let has_receiver = method.receiver != Receiver::None;
        if let Some(error) = &method.error {
            return Some(self.implementation(method, TokenStream::new(), error.to_compile_error()));
        }
        if method.is_skipped {
            let message = format!(
                "{}::{} is marked `#[mocky(skip)]`, so it cannot be called: remove the mark",
                layout.mock.name, method.field
            );
            return (!method.is_provided && part.trait_path.is_some())
                .then(|| self.refusal(method, has_receiver.then(|| quote!(self)), &message));
        }
        let mut site = site(&self.runtime, method, &TokenStream::new(), part);
        (site.has_obvious, site.key) = (true, layout.key(method));
        // Copying, printing or dropping such a mock would be a call to it.
        if ["Clone", "Debug", "Drop"].iter().any(|name| layout.mock.implements(name)) {
            site.unseen = layout.positions_with_self(method);
        }
        site.original = part.originals.as_ref().filter(|_| method.is_provided).map(|originals| {
            let (path, name) = (&originals.path, original_name(&method.signature.ident));
            let function = quote!(<Self as #path>::#name);
            let arguments: Vec<_> = has_receiver.then(|| quote!(self)).into_iter().chain(arguments(method)).collect();
            let is_simple =
                method.receiver == Receiver::Ref && !is_unsafe(method) && method.signature.generics.params.is_empty();
            Original {
                expression: forwarded(method, &function, &arguments, false),
                parts: is_simple.then(|| (quote!(self), function)),
                kind: OriginalKind::Other,
            }
        });
        let guard = part.implements("Drop").then(|| {
            quote!(if !self.__mocky.is_owner() {
                return;
            })
        });
        Some(self.method(&layout.fields[method.index].recorder, site, guard))
    }
}

pub(super) fn member_tokens(member: &Member, mock: &Ident) -> TokenStream {
    match member {
        Member::Type { name, generics, value } => {
            let where_clause = &generics.where_clause;
            quote!(type #name #generics = #value #where_clause;)
        }
        Member::Const { visibility, name, ty, value } => {
            let message = format!("`{mock}::{name}` has no value: give it one with `#[mocky(consts({name} = ..))]`");
            let value = value.clone().unwrap_or_else(|| quote!(::core::panic!(#message)));
            let doc =
                (!matches!(visibility, Visibility::Inherited)).then(|| quote!(#[doc = "The real type's constant."]));
            quote!(#doc #visibility const #name: #ty = #value;)
        }
        Member::Written(tokens) => tokens.to_token_stream(),
    }
}
