//! The start and the end of a call whose steps are written out, which blocking and async bodies share.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::call_site::{CallSite, Original, OriginalKind, optional};
use crate::emit::locals::{argument, call, result, stand_in};
use crate::emit::recorder::signature::RecorderTypes;
use crate::emit::values::argument::{serialize_probe, target_of};
use crate::emit::values::recording::LiveView;
use crate::emit::values::result::{as_real, guess_check};
use crate::model::arguments::param::ArgumentForm;
use crate::model::method::Obvious;
use crate::model::runtime::Runtime;
use crate::syntax::names::local;

/// One call whose steps are written out. `answer` adds the branches for stubs, and `future` the async forms.
pub struct Dispatch<'d> {
    pub runtime: &'d Runtime,
    pub recorder: &'d RecorderTypes<'d>,
    pub site: CallSite,
    /// The arguments as the log's values.
    pub values: Vec<TokenStream>,
    /// How matchers see each argument in place, where they can.
    pub live_views: Vec<Option<LiveView>>,
    /// The result as the log's value.
    pub recorded_result: TokenStream,
}

impl Dispatch<'_> {
    /// Makes the call with the runtime's `begin` or `prepare`, and the variables that the branches use.
    pub fn prelude(&self, start: TokenStream) -> TokenStream {
        let Self { runtime, site, values, .. } = self;
        let (method, call, slot, source) = (self.recorder.method, call(), local("__slot"), &site.slot);
        let converted = method
            .most_specific()
            .params
            .iter()
            .enumerate()
            .filter(|(_, param)| matches!(param.form, ArgumentForm::Into { is_cloned: false }));
        let converted = converted.map(|(position, param)| {
            let (real, target) = (argument(position), target_of(param));
            quote!(let #real = #runtime::Into::<#target>::into(#real);)
        });
        let origin = optional(
            runtime,
            (site.key.is_some() || site.pointee.is_some()).then(|| {
                let receiver =
                    optional(runtime, site.pointee.as_ref().map(|pointee| quote!(#runtime::address(#pointee))));
                let instantiation = optional(runtime, site.key.clone());
                quote!(#runtime::Origin { receiver: #receiver, instantiation: #instantiation })
            }),
        );
        let stand_ins = self.opaque_positions().map(|position| {
            let stand_in = stand_in(position);
            match serialize_probe(method, position).filter(|_| !site.unseen.contains(&position)) {
                Some(probe) => quote!(let #stand_in = #call.serialized_stand_in(#position, #probe);),
                None => quote!(let #stand_in = #call.stand_in(#position);),
            }
        });
        let constructed = self.is_constructor().then(|| {
            let (constructed, ty) =
                (local("__constructed"), method.borrows.in_body(&method.most_specific().output.form.joined()));
            quote!(let #constructed = #runtime::FindEnclosure::<#ty, Self, _>::IT.enclosure();)
        });
        let check = self.guess_check().map(|(_, declaration)| declaration);
        quote! {
            #check
            #(#converted)*
            let mut #call = { let #slot: &#runtime::Slot = #source; let #call = #slot.#start(#origin, &[#(#values),*]); #call };
            #(#stand_ins)*
            #constructed
        }
    }

    fn opaque_positions(&self) -> impl Iterator<Item = usize> {
        let views = &self.recorder.views;
        let is_opaque = move |position: &usize| views.iter().any(|typed| typed.view.params[*position].form.is_opaque());
        (0..self.values.len()).filter(is_opaque).filter(|_| self.site.watch_only.is_none())
    }

    pub fn obvious(&self) -> Option<Obvious> {
        self.recorder.method.obvious.filter(|_| self.site.has_obvious && self.site.watch_only.is_none())
    }

    pub fn is_constructor(&self) -> bool {
        self.obvious() == Some(Obvious::NewInstance) && !self.recorder.method.most_specific().output.form.has_impl()
    }

    pub fn fallback(&self) -> TokenStream {
        let (runtime, constructed) = (self.runtime, local("__constructed"));
        match self.obvious() {
            _ if self.site.original.is_some() => quote!(#runtime::Fallback::Original),
            _ if self.is_constructor() => {
                quote!(if #constructed.is_some() { #runtime::Fallback::Obvious } else { #runtime::Fallback::Nothing })
            }
            Some(Obvious::Receiver | Obvious::OwnedReceiver | Obvious::Handle) => quote!(#runtime::Fallback::Obvious),
            _ => quote!(#runtime::Fallback::Nothing),
        }
    }

    /// What the original gave, as the result.
    pub fn real(&self, value: TokenStream) -> TokenStream {
        match &self.site.original {
            Some(Original { kind: OriginalKind::Other, .. }) if self.site.watch_only.is_none() => {
                as_real(self.runtime, &self.recorder.method.most_specific().output.form, value)
            }
            _ => value,
        }
    }

    /// The type of the result, as far as the body can spell it.
    pub fn result_type(&self) -> TokenStream {
        if self.site.watch_only.is_some() {
            return quote!(_);
        }
        let method = self.recorder.method;
        let ty = method.borrows.in_body(&method.most_specific().output.form.joined());
        quote!(#ty)
    }

    /// Binds the result, logs it, and ends with it.
    pub fn finish(&self, value: TokenStream) -> TokenStream {
        let (call, result, constructed, mock) = (call(), result(), local("__constructed"), local("__mock"));
        let (ty, recorded) = (self.result_type(), &self.recorded_result);
        let adopt =
            self.is_constructor().then(|| quote!(#call.adopt(&#constructed, &#result, |#mock| &#mock.__mocky);));
        let end = self.guess_check().map_or_else(
            || quote!(#result),
            |(span, _)| quote_spanned!(span=> __mocky_check(::core::convert::identity(#result))),
        );
        quote!(let #result: #ty = #value; #adopt #call.finish(#recorded); #end)
    }

    fn guess_check(&self) -> Option<(Span, TokenStream)> {
        guess_check(self.recorder.method.most_specific()).filter(|_| self.site.original.is_none())
    }
}
