//! What the parts of a body share, where its adapter is written out.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::call_site::{CallSite, Original, OriginalKind, optional};
use crate::emit::locals::{argument, arguments, call, this};
use crate::emit::recorder::signature::RecorderTypes;
use crate::emit::values::argument::target_of;
use crate::emit::values::result::{as_real, guess_check};
use crate::model::arguments::param::ArgumentForm;
use crate::model::method::Obvious;
use crate::model::runtime::Runtime;
use crate::syntax::names::local;

/// One method's call, as one site makes it.
pub struct Dispatch<'d> {
    pub runtime: Runtime,
    pub recorder: &'d RecorderTypes<'d>,
    pub site: CallSite,
    /// The arguments as the log's values, from references to them.
    pub recorded_arguments: Vec<TokenStream>,
    /// The result as the log's value, from a reference to it in the variable `locals::result`.
    pub recorded_result: TokenStream,
}

impl Dispatch<'_> {
    /// The tuple of the variables of `locals::argument`, as a value or a pattern.
    pub fn arguments(&self) -> TokenStream {
        let arguments = arguments(self.recorder.method);
        quote!((#(#arguments,)*))
    }

    /// What the driver is given as the receiver: `self` if the adapter needs it, or else `()`.
    pub fn receiver(&self) -> TokenStream {
        let site = &self.site;
        let is_awaited_original = site.original.is_some() && self.recorder.method.asynchrony.is_some();
        let is_needed = is_awaited_original
            || site.pointee.is_some()
            || self.obvious().is_some()
            || self.lends()
            || (site.handle.is_some() && self.has_generated_closures());
        site.receiver.clone().filter(|_| is_needed).unwrap_or_else(|| quote!(()))
    }

    /// The statements that start the call with the runtime's function `begin`.
    ///
    /// `lent` are statements that turn a reference to each member of `arguments` into one to the argument.
    pub fn begin(&self, begin: TokenStream, arguments: &TokenStream, lent: &TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        let call = call();
        let check = self.guess_check().map(|(_, declaration)| declaration);
        let params = self.recorder.method.most_specific().params.iter().enumerate();
        let conversions = params
            .filter(|(_, param)| matches!(param.form, ArgumentForm::Into { is_cloned: false }))
            .map(|(position, param)| {
                let real = argument(position);
                let target = target_of(param);
                quote!(let #real = #runtime::Into::<#target>::into(#real);)
            });
        let slot = &self.site.slot;
        let origin = self.origin();
        let unstubbed = self.unstubbed();
        let this = self.receiver();
        let adapter = self.argument_adapter(lent);
        quote! {
            #check
            #(#conversions)*
            #[allow(unused_mut)]
            let mut #call = #runtime::#begin(#slot, #origin, #unstubbed, &#this, #arguments, #adapter);
        }
    }

    fn origin(&self) -> TokenStream {
        let Self { runtime, site, .. } = self;
        if site.key.is_none() && site.pointee.is_none() {
            return quote!(#runtime::None);
        }
        let this = this();
        let receiver = &site.receiver;
        let address =
            site.pointee.as_ref().map(|pointee| quote!({ let #this = &#receiver; #runtime::address(#pointee) }));
        let address = optional(runtime, address);
        let instantiation = optional(runtime, site.key.clone());
        quote!(#runtime::Some(#runtime::Origin { receiver: #address, instantiation: #instantiation }))
    }

    fn unstubbed(&self) -> TokenStream {
        let runtime = &self.runtime;
        let fails = quote!(#runtime::Unstubbed::Fails);
        let obvious = quote!(#runtime::Unstubbed::Obvious);
        match (self.site.watch_only, &self.site.original, self.enclosure()) {
            (Some(reason), ..) => quote!(#runtime::Unstubbed::OnlyOriginal(#reason)),
            (None, Some(_), _) => quote!(#runtime::Unstubbed::Original),
            (None, None, Some(enclosure)) => quote!(if #enclosure.is_some() { #obvious } else { #fails }),
            (None, None, None) if self.obvious().is_some_and(|own| own != Obvious::NewInstance) => obvious,
            (None, None, None) => fails,
        }
    }

    pub fn obvious(&self) -> Option<Obvious> {
        self.recorder.method.obvious.filter(|_| self.site.has_obvious && self.site.watch_only.is_none())
    }

    /// For a constructor, an `Option` of the way from `Self` to its result.
    pub fn enclosure(&self) -> Option<TokenStream> {
        let runtime = &self.runtime;
        let ty = self.result_type();
        let has_impl = self.recorder.method.most_specific().output.form.has_impl();
        (self.obvious() == Some(Obvious::NewInstance) && !has_impl)
            .then(|| quote!(#runtime::FindEnclosure::<#ty, Self, _>::IT.enclosure()))
    }

    /// Statements that bind the variables which an original is called on.
    pub fn taken_back(&self) -> TokenStream {
        let call = call();
        let arguments = self.arguments();
        let this = this();
        let receiver = self.site.receiver.iter();
        quote! {
            #(let #this = #receiver;)*
            #[allow(unused_mut)]
            let (mut #call, #arguments) = #call.into_original();
        }
    }

    /// A block that puts the arguments back in a spied function's parameters, and goes on into its body.
    pub fn jump_to_body(&self, Original { expression, .. }: &Original) -> TokenStream {
        let call = call();
        let parameters = self.arguments();
        let arguments = local("__arguments");
        quote! {{
            let (#call, #arguments) = #call.into_original();
            #parameters = #arguments;
            #expression
        }}
    }

    /// What the original gave, as the result.
    pub fn real(&self, value: TokenStream) -> TokenStream {
        if self.joins_original() {
            as_real(&self.runtime, &self.recorder.method.most_specific().output.form, value)
        } else {
            value
        }
    }

    /// Whether the original's result has an `impl Trait`, which must become one type with a stub's.
    pub fn joins_original(&self) -> bool {
        self.site.original.as_ref().is_some_and(|original| original.kind == OriginalKind::Other)
            && self.site.watch_only.is_none()
            && self.recorder.method.most_specific().output.form.has_impl()
    }

    /// The type of the result, as far as the body can spell it.
    pub fn result_type(&self) -> TokenStream {
        let method = self.recorder.method;
        let view = method.most_specific();
        let is_foreign = self.site.unseen.contains(&view.params.len()) || !view.output.form.can_join();
        if self.site.watch_only.is_some() && is_foreign {
            return quote!(_);
        }
        method.borrows.in_body(&view.output.form.joined()).into_token_stream()
    }

    /// The result, put through [`guess_check`] if it needs that.
    pub fn checked_guess(&self, result: TokenStream) -> TokenStream {
        let Some((span, _)) = self.guess_check() else { return result };
        let value = local("__guess");
        let checked = quote_spanned!(span=> __mocky_check(::core::convert::identity(#value)));
        quote!({ let #value = #result; #checked })
    }

    pub fn guess_check(&self) -> Option<(proc_macro2::Span, TokenStream)> {
        guess_check(self.recorder.method.most_specific()).filter(|_| self.site.original.is_none())
    }
}
