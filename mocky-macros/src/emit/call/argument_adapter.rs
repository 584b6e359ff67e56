//! The runtime's `ArgumentAdapter`: how a method's arguments are recorded and matched.
//!
//! Its closures are given a reference to the tuple, so in them each variable of `locals::argument` is a reference.

use proc_macro2::TokenStream;
use quote::quote;

use super::call_site::{CallSite, optional};
use super::dispatch::Dispatch;
use crate::emit::emitter::Emitter;
use crate::emit::locals::{argument, call, this};
use crate::emit::recorder::closures::Closures;
use crate::emit::recorder::signature::ViewTypes;
use crate::emit::values::answer_arguments::AnswerArguments;
use crate::emit::values::argument::{is_moved, serialize_probe, target_of, viewed};
use crate::emit::values::object;
use crate::emit::values::recording::{LiveView, is_free};
use crate::model::arguments::param::{ArgumentForm, Param};
use crate::model::method::{Method, View};
use crate::syntax::names::{local, source_text};

fn place(position: usize) -> TokenStream {
    let reference = argument(position);
    quote!(*#reference)
}

impl Emitter {
    /// Each argument as the log's value.
    pub fn recorded_arguments(&mut self, method: &Method, site: &CallSite) -> Vec<TokenStream> {
        let params = method.most_specific().params.iter().enumerate();
        params.map(|(position, param)| self.recorded_argument(position, param, method, site)).collect()
    }

    /// Unless recording it is free, the recorder is asked first whether it wants a value.
    fn recorded_argument(&mut self, position: usize, param: &Param, method: &Method, site: &CallSite) -> TokenStream {
        let runtime = self.runtime.clone();
        let view = method.most_specific();
        let real = place(position);
        let slot = local("__slot");
        let type_name = source_text(&param.ty);
        let value = match (&param.form, viewed(&runtime, param, &real)) {
            _ if param.is_skipped => return quote!(#runtime::Value::skipped()),
            _ if site.unseen.contains(&position) => return quote!(#runtime::Value::unseen("Self")),
            (ArgumentForm::Boxed(_), _) => return quote!(#runtime::Value::unseen(#type_name)),
            (ArgumentForm::Object(_) | ArgumentForm::Opaque, _) => self.record_text(real.clone()),
            (_, Some(converted)) => {
                let value = self.record(&param.answer_ty, converted, &view.scope, &quote!(#slot));
                quote!(#runtime::Value::converted(#type_name, &|| #runtime::Value::detached(&#value)))
            }
            (_, None) if is_free(&param.answer_ty) => {
                return self.record(&param.answer_ty, real, &view.scope, &quote!(#slot));
            }
            (_, None) => self.record(&param.answer_ty, real.clone(), &view.scope, &quote!(#slot)),
        };
        let value = match serialize_probe(method, position, &real) {
            Some(probe) => {
                let is_opaque = param.form.is_opaque();
                quote!(#runtime::Opaque::__record(#value, #probe, #is_opaque))
            }
            None => value,
        };
        let value = if param.is_serialize { quote!(#runtime::Opaque::__serializable(#value)) } else { value };
        let live = live_view(position, param, view, site).map_or_else(|| quote!(#runtime::None), |live| live.at(&real));
        quote!(if #slot.wants(#position, #live) { #value } else { #runtime::Value::Withheld })
    }
}

impl Dispatch<'_> {
    /// See [`Dispatch::begin`] for `lent`.
    pub fn argument_adapter(&self, lent: &TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        let call = call();
        let slot = local("__slot");
        let arguments = self.arguments();
        let values = &self.recorded_arguments;
        let stand_ins = self.stand_ins();
        let expose = optional(runtime, self.expose());
        let test = self.test(lent);
        let hand_over = optional(runtime, self.hand_over());
        quote! {
            #runtime::ArgumentAdapter {
                record: |#call, #slot, #arguments| {
                    #lent
                    #call.record(&[#(#values),*]);
                    #(#stand_ins)*
                },
                expose: #expose,
                test: #test,
                hand_over: #hand_over,
            }
        }
    }

    /// A statement for each argument that some view of the method shows as an `Opaque`.
    fn stand_ins(&self) -> impl Iterator<Item = TokenStream> {
        let runtime = &self.runtime;
        let views = &self.recorder.views;
        let is_opaque = |position: &usize| views.iter().any(|typed| typed.view.params[*position].form.is_opaque());
        let positions = (0..self.recorded_arguments.len()).filter(is_opaque).filter(|_| self.site.watch_only.is_none());
        positions.map(move |position| {
            let call = call();
            let serialize = serialize_probe(self.recorder.method, position, &place(position))
                .filter(|_| !self.site.unseen.contains(&position))
                .unwrap_or_else(|| quote!(#runtime::None));
            quote!(#call.add_stand_in(#position, #serialize);)
        })
    }

    /// `None` if matchers can see no argument in place.
    fn expose(&self) -> Option<TokenStream> {
        let runtime = &self.runtime;
        let view = self.recorder.method.most_specific();
        let params = view.params.iter().enumerate();
        let views: Vec<_> = params.map(|(position, param)| live_view(position, param, view, &self.site)).collect();
        let last = views.iter().rposition(Option::is_some).filter(|_| self.site.watch_only.is_none())?;
        let exposed = views[..=last].iter().enumerate().map(|(position, view)| match view {
            Some(view) => view.at(&place(position)),
            None => quote!(#runtime::None),
        });
        let arguments = self.arguments();
        Some(quote!(|#arguments| #runtime::Into::into([#(#exposed),*])))
    }

    /// `None` if a test can own none of the arguments.
    fn hand_over(&self) -> Option<TokenStream> {
        let runtime = &self.runtime;
        let call = call();
        let method = self.recorder.method;
        let moves_any =
            |typed: &ViewTypes<'_>| typed.view.params.iter().any(|param| is_moved(param, &typed.view.scope));
        if self.site.watch_only.is_some() || !self.recorder.views.iter().any(moves_any) {
            return None;
        }
        let moved = self.choosing_view(quote!(#call.is_captured_instantiated()), &|ViewTypes { view, .. }| {
            let moved = view.params.iter().zip(AnswerArguments::new(method, view).arguments()).map(|(param, value)| {
                let ty = &param.answer_ty;
                match is_moved(param, &view.scope) {
                    true => quote!(#runtime::AsAny::<fn(&()) -> *const (#ty)>::IT.moved(#value)),
                    false => quote!(#runtime::None),
                }
            });
            quote!(#runtime::Into::into([#(#moved),*]))
        });
        let arguments = self.arguments();
        Some(quote!(|#call, #arguments| #moved))
    }

    /// Tries the predicate as each type that it may have: one for each view, and one for `on_where`.
    fn test(&self, lent: &TokenStream) -> TokenStream {
        if self.site.watch_only.is_some() {
            return quote!(|_, _, _, _| true);
        }
        let runtime = &self.runtime;
        let erased = local("__erased");
        let stand_ins = local("__stand_ins");
        let closure = local("__predicate");
        let attempt = |ty: &TokenStream, arguments: &[TokenStream]| {
            quote! {
                match #runtime::predicate_of::<#ty>(#erased) {
                    #runtime::Some(#closure) => #closure(#(#arguments),*),
                    #runtime::None => false,
                }
            }
        };
        let shown = |(position, param): (usize, &Param)| {
            let value = match &param.form {
                ArgumentForm::Object(object) => object::for_predicate(runtime, object, &place(position)),
                form if form.is_opaque() => quote!(#stand_ins[#position]),
                _ => viewed(runtime, param, &place(position)).unwrap_or_else(|| place(position)),
            };
            quote!(&#value)
        };
        let mut attempts = Vec::new();
        for ViewTypes { view, closures, .. } in &self.recorder.views {
            let arguments: Vec<_> = view.params.iter().enumerate().map(shown).collect();
            match closures {
                Closures::Inferred(params) => {
                    attempts.push(quote!(#runtime::Family::<#params, ()>::test(#erased, #(#arguments),*)))
                }
                Closures::Generated(generated) => {
                    attempts.push(attempt(&generated.predicate, &arguments));
                    let receiver = generated.receiver_predicate.as_ref().zip(self.site.pointee.clone());
                    attempts.extend(receiver.map(|(ty, pointee)| attempt(ty, &[pointee])));
                }
            }
        }
        // Two views that differ only in their results test their arguments alike.
        attempts.dedup_by_key(|attempt| attempt.to_string());
        let this = this();
        let arguments = self.arguments();
        quote! {
            |#erased, #stand_ins, #this, #arguments| {
                #lent
                #((#attempts))||*
            }
        }
    }
}

/// `None` for an argument that matchers cannot, or must not, see as it is.
fn live_view(position: usize, param: &Param, view: &View, site: &CallSite) -> Option<LiveView> {
    if param.is_skipped || site.unseen.contains(&position) {
        return None;
    }
    let live = LiveView::of(&param.answer_ty, &view.scope)?;
    match param.form {
        ArgumentForm::Direct | ArgumentForm::Into { is_cloned: false } => Some(live),
        ArgumentForm::AsRef { is_owned: false, .. } => {
            Some(live.through_as_ref(&view.scope.runtime, &target_of(param)))
        }
        _ => None,
    }
}
