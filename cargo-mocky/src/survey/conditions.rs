//! The `#[cfg]` conditions under which code is compiled.

use std::env::consts;

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Meta, Token};

use super::Survey;
use crate::source::attributes::conditions;
use crate::source::syntax::{compact, span};
use crate::source::{Place, macros};

/// The conditions on the items and modules around a place.
pub fn around(survey: &Survey, place: Place) -> Vec<Meta> {
    let syntax = &survey.sources[place.file].syntax;
    let mut walk = Walk { offset: place.offset, found: conditions(&syntax.attrs) };
    walk.visit_file(syntax);
    walk.found.extend(survey.declarations.get(&place.file).into_iter().flat_map(|module| around(survey, *module)));
    walk.found
}

/// Whether a condition holds, as far as `atom` knows its parts.
pub fn holds(condition: &Meta, atom: &impl Fn(&str) -> Option<bool>) -> Option<bool> {
    let known = atom(&compact(condition));
    let (None, Meta::List(list)) = (known, condition) else { return known };
    let parts = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
    let values: Vec<_> = parts.iter().map(|part| holds(part, atom)).collect();
    // One true part decides `any`, and one false part decides `all`.
    let deciding = list.path.is_ident("any");
    match values[..] {
        [value] if list.path.is_ident("not") => value.map(|value| !value),
        _ if values.contains(&Some(deciding)) => Some(deciding),
        _ => (!values.contains(&None)).then_some(!deciding),
    }
}

/// What a condition is where all of `given` hold.
pub fn implied_by(given: &[Meta], condition: &str) -> Option<bool> {
    given.iter().find_map(|own| match own {
        _ if compact(own) == condition => Some(true),
        Meta::List(list) if list.path.is_ident("not") && compact(&list.tokens) == condition => Some(false),
        Meta::List(list) if list.path.is_ident("all") => {
            let parts = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
            implied_by(&Vec::from_iter(parts), condition)
        }
        _ => None,
    })
}

/// What a condition is in a test build for this machine.
pub fn on_host(condition: &str) -> Option<bool> {
    let (name, value) = condition.split_once('=').unwrap_or((condition, ""));
    let value = value.trim_matches('"');
    Some(match name {
        "test" | "debug_assertions" => true,
        "unix" | "windows" => name == consts::FAMILY,
        "target_family" => value == consts::FAMILY,
        "target_os" => value == consts::OS,
        "target_arch" => value == consts::ARCH,
        "target_pointer_width" => value == usize::BITS.to_string(),
        _ => return None,
    })
}

struct Walk {
    offset: usize,
    found: Vec<Meta>,
}

impl Walk {
    fn note(&mut self, item: &impl syn::spanned::Spanned, attributes: &[Attribute]) {
        let own = conditions(attributes);
        if !own.is_empty() && span(item).contains(&self.offset) {
            self.found.extend(own);
        }
    }
}

impl Visit<'_> for Walk {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.note(item, &item.attrs);
        visit::visit_item_mod(self, item);
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        self.note(item, &item.attrs);
        visit::visit_item_impl(self, item);
    }

    fn visit_item_fn(&mut self, item: &syn::ItemFn) {
        self.note(item, &item.attrs);
        visit::visit_item_fn(self, item);
    }

    fn visit_impl_item_fn(&mut self, item: &syn::ImplItemFn) {
        self.note(item, &item.attrs);
        visit::visit_impl_item_fn(self, item);
    }

    fn visit_expr_block(&mut self, block: &syn::ExprBlock) {
        self.note(block, &block.attrs);
        visit::visit_expr_block(self, block);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.note(call, &call.attrs);
        visit::visit_expr_method_call(self, call);
    }

    fn visit_macro(&mut self, mac: &syn::Macro) {
        macros::visit(self, mac);
    }
}
