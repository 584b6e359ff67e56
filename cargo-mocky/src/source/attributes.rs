//! Attributes, whether bare or inside `cfg_attr`.

use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

use super::Span;
use super::syntax::{compact, span};

/// One attribute that may apply to an item.
#[derive(Clone)]
pub struct Applied {
    pub meta: Meta,
    /// The condition of the `cfg_attr` around it.
    pub condition: Option<Meta>,
    /// The whole `#[..]`.
    pub attribute: Span,
    /// Whether the `#[..]` holds no other.
    pub is_alone: bool,
}

impl Applied {
    pub fn is_under_test(&self) -> bool {
        self.condition.as_ref().is_some_and(|condition| condition.path().is_ident("test"))
    }
}

pub fn applied(attributes: &[Attribute]) -> Vec<Applied> {
    let mut all = Vec::new();
    for attribute in attributes.iter().filter(|attribute| !attribute.path().is_ident("doc")) {
        let mut metas = vec![attribute.meta.clone()];
        let mut condition = None;
        if attribute.path().is_ident("cfg_attr")
            && let Ok(list) = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
        {
            let mut list = list.into_iter();
            condition = list.next();
            metas = list.collect();
        }
        let attribute = span(attribute);
        let is_alone = metas.len() == 1;
        let each = |meta| Applied { meta, condition: condition.clone(), attribute: attribute.clone(), is_alone };
        all.extend(metas.into_iter().map(each));
    }
    all
}

/// What each `#[cfg(..)]` asks for.
pub fn conditions(attributes: &[Attribute]) -> Vec<Meta> {
    attributes.iter().filter(|own| own.path().is_ident("cfg")).filter_map(|own| own.parse_args().ok()).collect()
}

/// Whether an item is `#[cfg(not(test))]`.
pub fn is_absent_from_tests(attributes: &[Attribute]) -> bool {
    conditions(attributes).iter().any(|condition| compact(condition) == "not(test)")
}
