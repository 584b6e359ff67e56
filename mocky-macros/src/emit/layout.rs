//! What the emitters of a mock and of its wrapper share.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericParam, Visibility};

use super::emitter::{Copiers, Emitter};
use super::recorder::instantiation::GenericRecorder;
use super::recorder::signature::RecorderTypes;
use crate::model::items::mock::{Member, Mock};
use crate::model::method::Method;
use crate::syntax::search::{any_part, mentions};
use crate::syntax::types::ident_of;

/// A method's recorder, as a field of the mock.
pub(super) struct Field<'m> {
    pub recorder: RecorderTypes<'m>,
    pub generic_recorder: Option<GenericRecorder>,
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
        self.fields[method.index].generic_recorder.as_ref().map(|generic| generic.key.clone())
    }

    /// The positions of the parameters and result that mention the mock's own type.
    pub fn positions_with_self(&self, method: &Method) -> Vec<usize> {
        let view = method.most_specific();
        let names = [self.mock.name.clone()];
        let types = view.params.iter().map(|param| &param.ty).chain([&view.output.ty]);
        types.enumerate().filter(|(_, ty)| mentions(ty, &names)).map(|(position, _)| position).collect()
    }
}

impl Emitter {
    /// The parameters that must be recordable for this expression of a new handle.
    pub(super) fn fresh_handle(&self) -> (Vec<Ident>, TokenStream) {
        let runtime = &self.runtime;
        let Some(Copiers { recordable, functions: copiers, .. }) =
            self.copiers.as_ref().filter(|own| !own.functions.is_empty())
        else {
            return (Vec::new(), quote!(#runtime::Handle::new(&__MOCKY_INFO)));
        };
        let copiers = copiers.iter().map(|(_, copier)| copier);
        (recordable.clone(), quote!(#runtime::Handle::with_copiers(&__MOCKY_INFO, #runtime::Box::new([#(#copiers),*]))))
    }
}

/// The mock's type parameters that are part of an argument which the log copies.
pub(super) fn recorded_parameters(mock: &Mock) -> Vec<Ident> {
    let is_recorded = |name: &&Ident| {
        let mut params =
            mock.methods().filter(|method| !method.is_skipped).flat_map(|method| &method.most_specific().params);
        let is_type = mock
            .generics
            .parameters
            .iter()
            .any(|parameter| matches!(parameter, GenericParam::Type(own) if own.ident == **name));
        is_type
            && !mock.generics.may_be_unsized(name)
            && params.any(|param| {
                !param.is_skipped
                    && !param.form.is_opaque()
                    && !mentions(&param.answer_ty, std::slice::from_ref(&mock.name))
                    && !any_part(&param.answer_ty, &|part| {
                        matches!(part, syn::Type::TraitObject(_) | syn::Type::FnPtr(_))
                    })
                    && any_part(&param.answer_ty, &|part| ident_of(part) == Some(name))
            })
    };
    mock.generics.names().iter().filter(is_recorded).cloned().collect()
}

pub(super) fn member_tokens(member: &Member, mock: &Ident) -> TokenStream {
    match member {
        Member::Type { name, generics, value } => {
            let where_clause = &generics.where_clause;
            quote!(type #name #generics = #value #where_clause;)
        }
        Member::Const { visibility, name, ty, value } => {
            let message = format!("`{mock}::{name}` has no value: give it one with `#[mocky(consts({name} = ..))]`");
            // The error points at the const that lacks a value.
            let span = Span::call_site().located_at(name.span());
            let value = value.clone().unwrap_or_else(|| quote_spanned!(span=> ::core::panic!(#message)));
            let doc =
                (!matches!(visibility, Visibility::Inherited)).then(|| quote!(#[doc = "The real type's constant."]));
            quote!(#doc #visibility const #name: #ty = #value;)
        }
        Member::Verbatim(tokens) => tokens.to_token_stream(),
    }
}
