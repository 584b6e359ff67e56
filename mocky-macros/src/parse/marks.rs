//! `#[mocky(..)]` on methods and parameters.

use syn::{Attribute, FnArg, ForeignItem, ImplItem, ItemImpl, ItemTrait, Meta, Signature, TraitItem};

use super::Errors;
use crate::model::method::{Marks, typed_inputs};
use crate::syntax::lists::{Each, Eager};
use crate::syntax::names::written;

pub fn is_named(attribute: &Attribute, name: &str) -> bool {
    attribute.path().segments.last().is_some_and(|last| last.ident == name)
}

pub fn is_mark(attribute: &Attribute) -> bool {
    is_named(attribute, "mocky")
}

/// Takes out the marks, and tells whether there were any.
pub fn strip(attributes: &mut Vec<Attribute>) -> bool {
    let has_marks = attributes.iter().any(is_mark);
    if has_marks {
        *attributes = std::mem::take(attributes).filter(|attribute| !is_mark(attribute));
    }
    has_marks
}

/// Whether an item in a module is marked `#[mocky(skip)]`.
pub fn is_skipped(attributes: &[Attribute]) -> bool {
    let says_skip =
        |attribute: &Attribute| matches!(&attribute.meta, Meta::List(list) if list.tokens.to_string() == "skip");
    attributes.iter().any(|attribute| is_mark(attribute) && says_skip(attribute))
}

pub fn read(attributes: &[Attribute], signature: &Signature, errors: &mut Errors) -> Marks {
    let mut marks = read_one(attributes, &["skip", "name", "returns"], errors);
    for (position, input) in typed_inputs(signature).enumerate() {
        marks.skipped_params.extend(read_one(&input.attrs, &["skip"], errors).skip.then_some(position));
    }
    marks
}

fn read_one(attributes: &[Attribute], known: &[&str], errors: &mut Errors) -> Marks {
    let mut marks = Marks::default();
    for attribute in attributes.each().filter(|attribute| is_mark(attribute)) {
        if !matches!(attribute.meta, Meta::List(_)) {
            errors.at(
                attribute,
                "the attribute around this already covers it: remove this one, or write `#[mocky(skip)]`",
            );
            continue;
        }
        let parsed = attribute.parse_nested_meta(|option| {
            match written(&option.path).as_str() {
                name if !known.contains(&name) => {
                    return Err(darling_core::Error::unknown_field_with_alts(name, known)
                        .with_span(&option.path)
                        .into());
                }
                "skip" => marks.skip = true,
                "name" => marks.name = Some(option.value()?.parse()?),
                _ => marks.returns = Some(option.value()?.parse()?),
            }
            Ok(())
        });
        parsed.unwrap_or_else(|error| errors.push(error));
    }
    marks
}

/// Removes the marks from a function's parameters, since the compiler knows no such attribute there.
pub fn strip_parameters(signature: &mut Signature) -> bool {
    let mut found = false;
    for input in &mut signature.inputs {
        let (FnArg::Typed(syn::PatType { attrs, .. }) | FnArg::Receiver(syn::Receiver { attrs, .. })) = input;
        found |= strip(attrs);
    }
    found
}

pub fn strip_function(attributes: &mut Vec<Attribute>, signature: &mut Signature) -> bool {
    strip(attributes) | strip_parameters(signature)
}

pub fn strip_trait(item: &mut ItemTrait) -> bool {
    let mut found = false;
    for member in &mut item.items {
        found |= match member {
            TraitItem::Fn(own) => strip_function(&mut own.attrs, &mut own.sig),
            TraitItem::Const(syn::TraitItemConst { attrs, .. })
            | TraitItem::Type(syn::TraitItemType { attrs, .. })
            | TraitItem::Macro(syn::TraitItemMacro { attrs, .. }) => strip(attrs),
            _ => false,
        };
    }
    found
}

pub fn strip_impl(block: &mut ItemImpl) {
    for member in &mut block.items {
        match member {
            ImplItem::Fn(own) => strip_function(&mut own.attrs, &mut own.sig),
            ImplItem::Const(syn::ImplItemConst { attrs, .. })
            | ImplItem::Type(syn::ImplItemType { attrs, .. })
            | ImplItem::Macro(syn::ImplItemMacro { attrs, .. }) => strip(attrs),
            _ => false,
        };
    }
}

pub fn strip_foreign(item: &mut ForeignItem) {
    match item {
        ForeignItem::Fn(own) => strip_function(&mut own.attrs, &mut own.sig),
        ForeignItem::Static(own) => strip(&mut own.attrs),
        _ => false,
    };
}
