//! A mock struct and its impls.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Visibility;

use super::call::call_site::{Original, OriginalKind};
use super::call::method::{fits_fn_pointer, forwarded, site};
use super::emitter::{Copiers, Emitter};
use super::layout::{Field, Layout, member_tokens, recorded_parameters};
use super::locals::{arguments, this};
use super::recorder::closures::RecorderHost;
use super::recorder::docs::{docs, signature_text};
use super::recorder::info::{DoubleKind, info};
use super::recorder::instantiation::GenericRecorder;
use crate::model::items::mock::{Mock, MockImpl, original_name};
use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::model::runtime::Runtime;
use crate::syntax::bounds::is_lifetime;
use crate::syntax::lifetimes;
use crate::syntax::names::self_ident;
use crate::syntax::names::{local, unraw};
use crate::syntax::search::mentions;
use crate::syntax::signature::typed_inputs;

pub fn mock(mock: &Mock, runtime: &Runtime) -> TokenStream {
    let mut emitter = Emitter::new(runtime, &unraw(&mock.name), mock.visibility.clone());
    let name = &mock.name;
    let static_arguments = mock.generics.arguments_with(|_| lifetimes::static_lifetime());
    let static_type =
        if mock.generics.parameters.is_empty() { quote!(#name) } else { quote!(#name<#static_arguments>) };
    if !mock.generics.names().is_empty() && !mock.has_method("new") {
        emitter.copiers = Some(Copiers {
            parameters: mock.generics.names(),
            recordable: recorded_parameters(mock),
            functions: Vec::new(),
        });
    }
    let methods =
        mock.impls.iter().flat_map(|mock_impl| mock_impl.methods.iter().map(move |method| (mock_impl, method)));
    let fields = methods.filter(|(_, method)| !method.is_skipped).map(|(mock_impl, method)| {
        let has_this = method.receiver != Receiver::None && method.view.scope.can_name(&mock_impl.self_type);
        let this = if has_this { mock_impl.static_type().into_token_stream() } else { quote!(()) };
        let recorder = emitter.recorder(method, &RecorderHost { this, spy: None });
        Field { generic_recorder: emitter.generic_recorder(&recorder, quote!(Recorder)), recorder }
    });
    let layout = Layout { mock, fields: fields.collect(), static_type };

    let impls: Vec<_> = mock.impls.iter().map(|mock_impl| emitter.mock_impl(&layout, mock_impl)).collect();
    let wrapper = mock.wrapper.as_ref().map(|wrapper| emitter.wrapper(&layout, wrapper));
    let declaration = emitter.declaration(&layout);
    let basics = emitter.basics(&layout);
    let info = info(
        runtime,
        DoubleKind::Mock,
        &unraw(name),
        mock.is_strict,
        layout.fields.iter().map(|field| field.recorder.method),
    );
    let originals = mock.impls.iter().filter_map(|mock_impl| mock_impl.originals.as_ref()?.declaration.as_ref());
    let Emitter { types, private, .. } = emitter;
    let allowed_lints = runtime.allowed_lints();
    let globs = &mock.glob_imports;
    quote! {
        #declaration
        #types
        #(#allowed_lints #originals)*
        #allowed_lints
        const _: () = {
            #(#[allow(unused_imports)] use #globs::*;)*
            static __MOCKY_INFO: #runtime::Info = #info;
            #basics
            #(#impls)*
            #wrapper
            #private
        };
    }
}

/// Stands in for a mock that an error has ruled out, so that imports of it still resolve.
pub fn placeholder(Mock { name, visibility, .. }: &Mock, errors: TokenStream) -> TokenStream {
    quote!(#[allow(dead_code)] #visibility type #name = #errors;)
}

/// The function that makes a mock around a handle.
///
/// It writes the recorders as literals. A call for each would be compiled for each signature, and might panic, so that
/// the compiler would add code to drop all those before it.
fn assemble(runtime: &Runtime, Layout { mock, fields, .. }: &Layout<'_>) -> TokenStream {
    let slots: Vec<_> = (0..fields.len()).map(|index| local(&format!("__slot{index}"))).collect();
    let fields = fields.iter().zip(&slots).map(|(Field { recorder, generic_recorder }, slot)| {
        let field = &recorder.method.field;
        let recorder = quote!(Recorder { __slot: #slot, mode: AllCalls, signature: PhantomData });
        match generic_recorder {
            Some(GenericRecorder { constructor, .. }) => quote!(#field: #constructor { 0: #recorder, 1: PhantomData },),
            None => quote!(#field: #recorder,),
        }
    });
    let marker = (!mock.generics.parameters.is_empty()).then(|| quote!(__marker: PhantomData,));
    let handle = local("__handle");
    quote! {
        fn __assemble(#handle: #runtime::Handle) -> Self {
            #[allow(unused_imports)]
            use #runtime::{AllCalls, PhantomData, Recorder};
            let [#(#slots),*] = #handle.slots();
            Self { #(#fields)* #marker __mocky: #handle }
        }
    }
}

impl Emitter {
    fn declaration(&self, Layout { mock, fields, .. }: &Layout<'_>) -> TokenStream {
        let Mock { name, visibility, attributes, generics, .. } = mock;
        let runtime = &self.runtime;
        let fields = fields.iter().map(|Field { recorder, generic_recorder }| {
            let method = recorder.method;
            let signature = &recorder.general().signature;
            let ty = generic_recorder
                .as_ref()
                .map_or_else(|| quote!(#runtime::Recorder<#signature>), |generic| generic.ty.clone());
            let is_inherent = mock.impls.iter().any(|mock_impl| {
                mock_impl.trait_path.is_none() && mock_impl.methods.iter().any(|own| std::ptr::eq(own, method))
            });
            let visibility =
                if is_inherent { method.visibility.clone() } else { Visibility::Public(Default::default()) };
            let field = &method.field;
            let docs = docs(&format!("The recorder of `{}`.", signature_text(method)), method);
            quote!(#docs #visibility #field: #ty,)
        });
        let parameters = &generics.parameters;
        let where_clause = generics.where_clause();
        let allowed_lints = self.runtime.allowed_lints();
        let marker = (!parameters.is_empty()).then(|| generics.phantom()).into_iter();
        quote! {
            #(#attributes)* #allowed_lints
            #visibility struct #name<#(#parameters),*> #where_clause { #(#fields)* #(__marker: #marker,)* __mocky: #runtime::Handle }
        }
    }

    /// What every mock has, whatever it mocks.
    fn basics(&self, layout: &Layout<'_>) -> TokenStream {
        let Layout { mock, static_type, .. } = layout;
        let runtime = &self.runtime;
        let name = &mock.name;
        let generics = &mock.generics;
        let declared = generics.declared();
        let arguments = generics.arguments();
        let where_clause = generics.where_clause();
        let without_lifetimes = generics.restricted(|parameter| !is_lifetime(parameter)).declared();
        let this = quote!(#name<#arguments> #where_clause);
        let handle = local("__handle");
        let other = local("__other");
        let assemble = assemble(runtime, layout);
        let new = (!mock.has_method("new")).then(|| self.constructor());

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
                #assemble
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

    fn constructor(&self) -> TokenStream {
        let runtime = &self.runtime;
        let (bounds, handle) = self.fresh_handle();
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

    fn mock_impl(&mut self, layout: &Layout<'_>, mock_impl: &MockImpl) -> TokenStream {
        self.impl_parameters = mock_impl.generics.names();
        let methods: Vec<_> =
            mock_impl.methods.iter().filter_map(|method| self.mocked(layout, mock_impl, method)).collect();
        let members = mock_impl.members.iter().map(|member| member_tokens(member, &layout.mock.name));
        let declared = mock_impl.generics.declared();
        let where_clause = mock_impl.generics.where_clause();
        let self_type = &mock_impl.self_type;
        let safety = mock_impl.is_unsafe.then(|| quote!(unsafe));
        let trait_path = mock_impl.trait_path.iter();
        let originals = mock_impl.originals.iter().map(|originals| &originals.path);
        let attributes = &mock_impl.attributes;
        quote! {
            #(#attributes)* #safety impl<#declared> #(#trait_path for)* #self_type #where_clause { #(#members)* #(#methods)* }
            #(impl<#declared> #originals for #self_type #where_clause {})*
        }
    }

    /// The same method of the handle, with the handle of any other mock that it is given.
    fn call_on_handle(&self, mock_impl: &MockImpl, method: &Method) -> TokenStream {
        let runtime = &self.runtime;
        let trait_path = &mock_impl.trait_path;
        let name = &method.signature.ident;
        let arguments = typed_inputs(&method.signature)
            .zip(arguments(method))
            .map(|(input, real)| if mentions(&input.ty, &[self_ident()]) { quote!(&#real.__mocky) } else { real });
        let this = this();
        quote!(<#runtime::Handle as #trait_path>::#name(&#this.__mocky, #(#arguments),*))
    }

    fn mocked(&mut self, layout: &Layout<'_>, mock_impl: &MockImpl, method: &Method) -> Option<TokenStream> {
        let has_receiver = method.receiver != Receiver::None;
        if let Some(error) = &method.error {
            return Some(self.implementation(method, TokenStream::new(), error.to_compile_error()));
        }
        if method.is_skipped && mock_impl.defers_to_handle {
            return Some(self.unrecorded(method, self.call_on_handle(mock_impl, method)));
        }
        if method.is_skipped {
            let message = format!(
                "{}::{} is marked `#[mocky(skip)]`, so it cannot be called: remove the mark",
                layout.mock.name, method.field
            );
            return (!method.is_provided && mock_impl.trait_path.is_some())
                .then(|| self.refusal(method, has_receiver.then(|| quote!(self)), &message));
        }
        let this = this();
        let mut site = site(&self.runtime, method, &TokenStream::new(), mock_impl);
        site.has_obvious = true;
        site.key = layout.key(method);
        // Copying, printing or dropping such a mock would be a call to it.
        if ["Clone", "Debug", "Drop"].iter().any(|name| layout.mock.implements(name)) {
            site.unseen = layout.positions_with_self(method);
        }
        site.original = mock_impl.originals.as_ref().filter(|_| method.is_provided).map(|originals| {
            let path = &originals.path;
            let name = original_name(&method.signature.ident);
            let function = quote!(<Self as #path>::#name);
            let arguments: Vec<_> = has_receiver.then(|| quote!(#this)).into_iter().chain(arguments(method)).collect();
            let is_simple = method.receiver == Receiver::Ref && fits_fn_pointer(method);
            Original {
                expression: forwarded(method, &function, &arguments, false),
                receiver_and_function: is_simple.then(|| (quote!(self), function)),
                kind: OriginalKind::Other,
            }
        });
        if mock_impl.implements("Debug") && method.signature.ident == "fmt" {
            // Until it is stubbed, it prints what any other mock does.
            let formatter = arguments(method);
            let expression = quote!(#this.__mocky.print(#(#formatter),*));
            site.original = Some(Original { expression, receiver_and_function: None, kind: OriginalKind::Other });
        }
        if mock_impl.defers_to_handle {
            let expression = self.call_on_handle(mock_impl, method);
            site.original = Some(Original { expression, receiver_and_function: None, kind: OriginalKind::Other });
        }
        let guard = mock_impl.implements("Drop").then(|| {
            quote!(if !self.__mocky.is_owner() {
                return;
            })
        });
        Some(self.method(&layout.fields[method.index].recorder, site, guard))
    }
}
