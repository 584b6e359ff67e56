//! Marks: the `#[mocky(..)]` attributes on methods and parameters, such as `#[mocky(skip)]`.

use syn::visit_mut::VisitMut;
use syn::{Attribute, Meta, Signature};

use super::errors::Errors;
use super::values::unknown_option;
use crate::model::method::Marks;
use crate::syntax::guess;
use crate::syntax::names::source_text;
use crate::syntax::signature::typed_inputs;

pub fn is_mark(attribute: &Attribute) -> bool {
    guess::is_attribute(attribute, "mocky")
}

/// Whether an item in a module is marked `#[mocky(skip)]`.
pub fn is_skipped(attributes: &[Attribute]) -> bool {
    let says_skip =
        |attribute: &Attribute| matches!(&attribute.meta, Meta::List(list) if list.tokens.to_string() == "skip");
    attributes.iter().any(|attribute| is_mark(attribute) && says_skip(attribute))
}

pub fn read(attributes: &[Attribute], signature: &Signature, errors: &mut Errors) -> Marks {
    let mut marks = read_one(attributes, &["skip", "name", "returns", "awaited", "guard", "concrete"], errors);
    for (position, input) in typed_inputs(signature).enumerate() {
        marks.skipped_params.extend(read_one(&input.attrs, &["skip"], errors).skip.then_some(position));
    }
    marks
}

fn read_one(attributes: &[Attribute], known: &[&str], errors: &mut Errors) -> Marks {
    let mut marks = Marks::default();
    for attribute in attributes.iter().filter(|attribute| is_mark(attribute)) {
        if !matches!(attribute.meta, Meta::List(_)) {
            errors.at(
                attribute,
                "the attribute around this already covers it: remove this one, or write `#[mocky(skip)]`",
            );
            continue;
        }
        let parsed = attribute.parse_nested_meta(|option| {
            match source_text(&option.path).as_str() {
                name if !known.contains(&name) => return Err(unknown_option(&option.path, known)),
                "skip" => marks.skip = true,
                "concrete" => marks.concrete = true,
                "awaited" => marks.awaited = option.path.get_ident().cloned(),
                "name" => marks.name = Some(option.value()?.parse()?),
                "guard" => marks.guard = Some(option.value()?.parse()?),
                _ => marks.returns = Some(option.value()?.parse()?),
            }
            Ok(())
        });
        parsed.unwrap_or_else(|error| errors.push(error));
    }
    marks
}

/// Removes the marks from an item's members and their parameters, since the compiler knows no such attribute there.
#[derive(Default)]
pub struct Strip {
    pub found_any: bool,
}

impl VisitMut for Strip {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let before = attributes.len();
        attributes.retain(|attribute| !is_mark(attribute));
        self.found_any |= attributes.len() < before;
    }

    // Items in a body have attributes of their own.
    fn visit_block_mut(&mut self, _: &mut syn::Block) {}
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
}
