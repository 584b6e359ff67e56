//! `#[cfg]` inside an item, which a macro sees unevaluated.
//!
//! The item is handed back to the compiler twice, once for each outcome of one condition, so the model never has any.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, FnArg, ImplItem, Item, Meta, Token, TraitItem};

/// If the item has a condition inside, `again` of it for each outcome, under the matching `#[cfg]`.
pub fn split(item: &mut Item, again: impl Fn(&Item) -> TokenStream) -> Option<TokenStream> {
    let mut finder = Resolver { condition: None, holds: None };
    finder.visit_item_mut(item);
    let condition = finder.condition?;
    let [with, without] = [true, false].map(|holds| {
        let mut item = item.clone();
        Resolver { condition: Some(condition.clone()), holds: Some(holds) }.visit_item_mut(&mut item);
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
    let (condition, inner) = (metas.next()?, Vec::from_iter(metas));
    let is_ours = inner
        .iter()
        .any(|meta| meta.path().segments.iter().any(|segment| segment.ident == "mocky" || segment.ident == "spy"));
    is_ours.then(|| (condition.into_token_stream(), Some(inner)))
}

impl Resolver {
    /// Whether the element that has these attributes stays.
    fn keeps(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let Some(holds) = self.holds else {
            self.condition = self.condition.take().or_else(|| Some(attributes.iter().find_map(condition_of)?.0));
            return true;
        };
        let (wanted, mut stays) = (self.condition.as_ref().map(ToString::to_string), true);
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
}

impl VisitMut for Resolver {
    fn visit_item_trait_mut(&mut self, item: &mut syn::ItemTrait) {
        item.items.retain_mut(|member| match member {
            TraitItem::Fn(own) => self.keeps(&mut own.attrs),
            TraitItem::Type(own) => self.keeps(&mut own.attrs),
            TraitItem::Const(own) => self.keeps(&mut own.attrs),
            _ => true,
        });
        visit_mut::visit_item_trait_mut(self, item);
    }

    fn visit_item_impl_mut(&mut self, item: &mut syn::ItemImpl) {
        item.items.retain_mut(|member| match member {
            ImplItem::Fn(own) => self.keeps(&mut own.attrs),
            ImplItem::Type(own) => self.keeps(&mut own.attrs),
            ImplItem::Const(own) => self.keeps(&mut own.attrs),
            _ => true,
        });
        visit_mut::visit_item_impl_mut(self, item);
    }

    fn visit_item_mod_mut(&mut self, item: &mut syn::ItemMod) {
        let Some((_, items)) = &mut item.content else { return };
        items.retain_mut(|item| match item {
            Item::Impl(block) => {
                let stays = self.keeps(&mut block.attrs);
                self.visit_item_impl_mut(block);
                stays
            }
            _ => true,
        });
    }

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        let stays: Vec<_> = (signature.inputs.iter_mut())
            .map(|input| match input {
                FnArg::Typed(own) => self.keeps(&mut own.attrs),
                FnArg::Receiver(own) => self.keeps(&mut own.attrs),
            })
            .collect();
        if stays.contains(&false) {
            signature.inputs = std::mem::take(&mut signature.inputs)
                .into_iter()
                .zip(stays)
                .filter_map(|(input, stays)| stays.then_some(input))
                .collect();
        }
    }

    fn visit_block_mut(&mut self, _: &mut syn::Block) {}
}
