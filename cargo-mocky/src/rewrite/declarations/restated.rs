//! An `#[automock]` that mocky's attribute cannot stand for, and that a `mock!` after the item takes over.
//!
//! That is one with a `Clone` of its own, or with a method that returns a box in place of an `impl Trait`.

use syn::{Attribute, ImplItem, Item, ItemImpl, ItemTrait, Signature, TraitItem, TypeParamBound, Visibility};

use super::handwritten::{dedented, indented, trait_name};
use super::types::{boxed, generics_text, replace_automock, types_option, visibility};
use crate::editing::Rewriter;
use crate::source::attributes::{Applied, conditions};
use crate::source::syntax::{last_name, span, type_name};
use crate::survey::mocks::Mock;
use crate::survey::mocks::declaration::Options;

pub fn is_needed(mock: &Mock) -> bool {
    mock.handwritten.iter().any(|(_, item)| trait_name(item) == "Clone")
        || mock.methods.iter().any(|method| method.boxed_result.is_some())
}

/// Whether a trait keeps an attribute, so that the `mock!` can extend it and need not repeat its signatures.
///
/// That attribute makes a mock too, which would lack any supertrait that is implemented by hand.
pub fn is_extended(item: &Item) -> bool {
    let is_universal = |bound: &TypeParamBound| match bound {
        TypeParamBound::Trait(own) => {
            ["Send", "Sync", "Sized", "Unpin", "Clone", "Debug"].contains(&last_name(&own.path).as_str())
        }
        _ => true,
    };
    matches!(item, Item::Trait(item) if item.supertraits.iter().all(is_universal))
}

pub fn replace_attributes(rewriter: &mut Rewriter, mock: &Mock, attributes: &[(Applied, Options)], item: &Item) {
    for (attribute, given) in attributes {
        if is_extended(item) {
            let options = [format!("name = {}Base", mock.name)].into_iter().chain(types_option(rewriter, given));
            replace_automock(rewriter, attribute, &options.collect::<Vec<_>>());
        } else {
            rewriter.remove_attribute(attribute);
        }
    }
}

/// Writes the `mock!`, which ends in `impls`.
pub fn declare(rewriter: &mut Rewriter, mock: &Mock, attributes: &[(Applied, Options)], item: &Item, impls: &[String]) {
    let source = rewriter.file.source;
    let whole = span(item);
    let new_line = source.new_line_like(whole.start);
    let inner_line = format!("{new_line}{}", source.indentation_step());
    for (attribute, given) in attributes {
        let (own, declaration) = match item {
            Item::Trait(own) if is_extended(item) => (&own.attrs, extending(rewriter, mock, own, given)),
            Item::Trait(own) => (&own.attrs, repeating_trait(rewriter, mock, own, given)),
            Item::Impl(item) => (&item.attrs, repeating_impl(rewriter, mock, item)),
            _ => return,
        };
        let mut text = source.line_ending().to_owned();
        for condition in conditions(own).iter().chain(&attribute.condition) {
            text += &format!("{new_line}#[cfg({})]", rewriter.file.written(condition));
        }
        let parts = [&declaration].into_iter().chain(impls).map(|part| indented(source, &inner_line, part));
        text +=
            &format!("{new_line}mocky::mock! {{{}{new_line}}}", parts.collect::<Vec<_>>().join(source.line_ending()));
        rewriter.edits.insert(whole.end, text);
    }
}

fn extending(rewriter: &Rewriter, mock: &Mock, item: &ItemTrait, given: &Options) -> String {
    let (parameters, arguments, clause) = generics_text(rewriter, &item.generics);
    let types = types_option(rewriter, given).map(|types| format!(", {types}")).unwrap_or_default();
    let visibility = visibility(rewriter, &item.vis);
    let name = given.target.as_ref().unwrap_or(&item.ident);
    format!(
        "#[mocky(strict, extends({name}{arguments}){types})]\n{visibility}struct {}{parameters}{clause};",
        mock.name
    )
}

fn repeating_trait(rewriter: &Rewriter, mock: &Mock, item: &ItemTrait, given: &Options) -> String {
    let (parameters, arguments, clause) = generics_text(rewriter, &item.generics);
    let name = given.target.as_ref().unwrap_or(&item.ident);
    let unsafety = if item.unsafety.is_some() { "unsafe " } else { "" };
    let header = format!("{unsafety}impl{parameters} {name}{arguments} for {}{arguments}{clause}", mock.name);
    let types = given
        .types
        .iter()
        .map(|(name, _, ty)| format!("type {} = {};", rewriter.edits.text(name.clone()), rewriter.text(ty)));
    let functions = item.items.iter().filter_map(|member| match member {
        TraitItem::Fn(own) => Some(signature(rewriter, mock, &own.attrs, &Visibility::Inherited, &own.sig)),
        _ => None,
    });
    let declared = format!("{}struct {}{parameters}{clause};", visibility(rewriter, &item.vis), mock.name);
    block(rewriter, &declared, &item.attrs, &header, types.chain(functions))
}

fn repeating_impl(rewriter: &Rewriter, mock: &Mock, item: &ItemImpl) -> String {
    let (parameters, _, clause) = generics_text(rewriter, &item.generics);
    let real = rewriter.text(&item.self_ty);
    let arguments = type_name(&item.self_ty).and_then(|name| Some(real.rsplit_once(&name)?.1)).unwrap_or_default();
    let start = item.unsafety.as_ref().map_or_else(|| span(&item.impl_token), span).start;
    let header = format!("{}{}{arguments}{clause}", rewriter.edits.text(start..span(&item.self_ty).start), mock.name);
    let members = item.items.iter().map(|member| match member {
        ImplItem::Fn(own) => signature(rewriter, mock, &own.attrs, &own.vis, &own.sig),
        other => dedented(rewriter.file.source, span(other).start, &rewriter.text(other)),
    });
    block(rewriter, &format!("pub struct {}{parameters}{clause};", mock.name), &item.attrs, &header, members)
}

/// The mock's struct, and its impl.
fn block(
    rewriter: &Rewriter,
    declared: &str,
    attributes: &[Attribute],
    header: &str,
    members: impl Iterator<Item = String>,
) -> String {
    let source = rewriter.file.source;
    let new_line = format!("\n{}", source.indentation_step());
    let members: String = members.map(|member| indented(source, &new_line, &member)).collect();
    format!("#[mocky(strict)]\n{declared}\n{}{header} {{{members}\n}}", repeated(rewriter, attributes))
}

fn signature(
    rewriter: &Rewriter,
    mock: &Mock,
    attributes: &[Attribute],
    visibility: &Visibility,
    signature: &Signature,
) -> String {
    let text = |span| rewriter.edits.text(span);
    let whole = span(signature);
    let method = mock.methods.iter().rfind(|method| method.start <= whole.start && signature.ident == method.field);
    let written = match method.and_then(|method| method.boxed_result.clone()) {
        Some(result) => text(whole.start..result.start) + &boxed(&text(result.clone())) + &text(result.end..whole.end),
        None => text(whole.clone()),
    };
    let written = dedented(rewriter.file.source, whole.start, written.trim_end_matches(','));
    let mark = if method.is_some_and(|method| method.concretize.is_some()) { "#[mocky(concrete)]\n" } else { "" };
    format!("{}{mark}{}{written};", repeated(rewriter, attributes), self::visibility(rewriter, visibility))
}

/// The attributes that the mock needs too, each on a line.
fn repeated(rewriter: &Rewriter, attributes: &[Attribute]) -> String {
    let needed = attributes.iter().filter(|own| ["cfg", "async_trait"].contains(&last_name(own.path()).as_str()));
    needed.map(|own| format!("{}\n", rewriter.file.written(own))).collect()
}
