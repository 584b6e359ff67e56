//! `#[cfg]` inside an item, which a macro sees unevaluated.
//!
//! The item is handed back to the compiler twice, once for each outcome of one condition, so the model never has any:
//!
//! ```text
//! #[mocky] trait Fs { #[cfg(unix)] fn mode(&self) -> u32; }
//! // becomes
//! #[cfg(unix)]      #[mocky] trait Fs { fn mode(&self) -> u32; }
//! #[cfg(not(unix))] #[mocky] trait Fs {}
//! ```

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, FnArg, ImplItem, Item, Meta, Signature, Token, TraitItem};

use crate::syntax::types::has_segment;

/// If the item has a condition inside, `again` of it for each outcome, under the matching `#[cfg]`.
pub fn split(item: &mut Item, again: impl Fn(&Item) -> TokenStream) -> Option<TokenStream> {
    let mut finder = Resolver { condition: None, holds: None };
    finder.item(item);
    let condition = finder.condition?;
    let [with, without] = [true, false].map(|holds| {
        let mut item = item.clone();
        Resolver { condition: Some(condition.clone()), holds: Some(holds) }.item(&mut item);
        again(&item)
    });
    Some(quote!(#[cfg(#condition)] #with #[cfg(not(#condition))] #without))
}

/// Finds the first condition, or with `holds`, applies it wherever it occurs.
struct Resolver {
    condition: Option<TokenStream>,
    holds: Option<bool>,
}

/// The condition of a `cfg`, or of a `cfg_attr` with one of our marks, and that one's attributes.
fn condition_of(attribute: &Attribute) -> Option<(TokenStream, Option<Vec<Meta>>)> {
    let Meta::List(list) = &attribute.meta else { return None };
    if list.path.is_ident("cfg") {
        let mut tokens: Vec<_> = list.tokens.clone().into_iter().collect();
        tokens.pop_if(|last| last.to_string() == ",");
        return Some((tokens.into_iter().collect(), None));
    }
    if !list.path.is_ident("cfg_attr") {
        return None;
    }
    let mut metas = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?.into_iter();
    let condition = metas.next()?;
    let inner = metas.collect::<Vec<_>>();
    let is_ours = inner.iter().any(|meta| has_segment(meta.path(), "mocky") || has_segment(meta.path(), "spy"));
    is_ours.then(|| (condition.into_token_stream(), Some(inner)))
}

impl Resolver {
    /// Whether the element that has these attributes stays.
    fn keeps(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let Some(holds) = self.holds else {
            self.condition = self.condition.take().or_else(|| Some(attributes.iter().find_map(condition_of)?.0));
            return true;
        };
        let wanted = self.condition.as_ref().map(ToString::to_string);
        let mut stays = true;
        for attribute in std::mem::take(attributes) {
            match condition_of(&attribute).filter(|(condition, _)| Some(condition.to_string()) == wanted) {
                None => attributes.push(attribute),
                Some((_, None)) => stays = holds,
                Some((_, Some(inner))) => attributes
                    .extend(inner.into_iter().filter(|_| holds).map(|meta| Attribute { meta, ..attribute.clone() })),
            }
        }
        stays
    }

    fn item(&mut self, item: &mut Item) {
        match item {
            Item::Fn(function) => self.signature(&mut function.sig),
            Item::Trait(block) => block.items.retain_mut(|member| match member {
                TraitItem::Fn(own) => self.keeps_function(&mut own.attrs, &mut own.sig),
                TraitItem::Type(own) => self.keeps(&mut own.attrs),
                TraitItem::Const(own) => self.keeps(&mut own.attrs),
                _ => true,
            }),
            Item::Impl(block) => block.items.retain_mut(|member| match member {
                ImplItem::Fn(own) => self.keeps_function(&mut own.attrs, &mut own.sig),
                ImplItem::Type(own) => self.keeps(&mut own.attrs),
                ImplItem::Const(own) => self.keeps(&mut own.attrs),
                _ => true,
            }),
            Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) => items.retain_mut(|item| {
                let Item::Impl(block) = item else { return true };
                let stays = self.keeps(&mut block.attrs);
                self.item(item);
                stays
            }),
            _ => {}
        }
    }

    fn keeps_function(&mut self, attributes: &mut Vec<Attribute>, signature: &mut Signature) -> bool {
        let stays = self.keeps(attributes);
        self.signature(signature);
        stays
    }

    fn signature(&mut self, signature: &mut Signature) {
        for mut input in std::mem::take(&mut signature.inputs) {
            let (FnArg::Typed(syn::PatType { attrs, .. }) | FnArg::Receiver(syn::Receiver { attrs, .. })) = &mut input;
            if self.keeps(attrs) {
                signature.inputs.push(input);
            }
        }
    }
}
