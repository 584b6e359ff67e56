//! An `#[automock]` that mocky's attribute cannot stand for, and that a `mock!` after the item takes over.
//!
//! That is one with a `Clone` of its own, or with a method that returns a box in place of an `impl Trait`.

use syn::{ImplItem, Item, ItemImpl, ItemTrait};

use super::handwritten::{dedented, indented, trait_name};
use super::types::{boxed, generics_text, replace_automock, types_option};
use crate::editing::Rewriter;
use crate::source::attributes::{Applied, conditions};
use crate::source::syntax::{last_name, span, type_name};
use crate::survey::mocks::Mock;
use crate::survey::mocks::declaration::Options;

pub fn is_needed(mock: &Mock) -> bool {
    mock.handwritten.iter().any(|(_, item)| trait_name(item) == "Clone")
        || mock.methods.iter().any(|method| method.boxed_result.is_some())
}

/// A trait keeps an attribute, so that the `mock!` need not repeat its signatures.
pub fn replace_attributes(rewriter: &mut Rewriter, mock: &Mock, attributes: &[(Applied, Options)], item: &Item) {
    for (attribute, given) in attributes {
        if let Item::Trait(_) = item {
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
            Item::Trait(item) => (&item.attrs, extending(rewriter, mock, item, given)),
            Item::Impl(item) => (&item.attrs, repeating(rewriter, mock, item)),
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
    let visibility =
        if let syn::Visibility::Inherited = item.vis { String::new() } else { rewriter.text(&item.vis) + " " };
    let name = given.target.as_ref().unwrap_or(&item.ident);
    format!(
        "#[mocky(strict, extends({name}{arguments}){types})]\n{visibility}struct {}{parameters}{clause};",
        mock.name
    )
}

fn repeating(rewriter: &Rewriter, mock: &Mock, item: &ItemImpl) -> String {
    let source = rewriter.file.source;
    let (parameters, _, clause) = generics_text(rewriter, &item.generics);
    let text = |span: std::ops::Range<usize>| dedented(source, self::span(item).start, &rewriter.edits.text(span));
    let kept = |attributes: &[syn::Attribute], gap: &str| -> String {
        let is_kept = |own: &&syn::Attribute| ["cfg", "async_trait"].contains(&last_name(own.path()).as_str());
        attributes.iter().filter(is_kept).map(|own| format!("{}\n{gap}", rewriter.file.written(own))).collect()
    };
    let real = rewriter.text(&item.self_ty);
    let arguments = type_name(&item.self_ty).and_then(|name| Some(real.rsplit_once(&name)?.1)).unwrap_or_default();
    let header = text(span(&item.impl_token).start..span(&item.self_ty).start);
    let unsafety = if item.unsafety.is_some() { "unsafe " } else { "" };
    let mut lines = vec![
        format!("#[mocky(strict)]\npub struct {}{parameters}{clause};", mock.name),
        format!("{}{unsafety}{header}{}{arguments}{clause} {{", kept(&item.attrs, ""), mock.name),
    ];
    let step = source.indentation_step();
    for member in &item.items {
        let ImplItem::Fn(function) = member else {
            lines.push(format!("{step}{}", text(span(member))));
            continue;
        };
        let signature = span(&function.sig);
        let start =
            if let syn::Visibility::Inherited = function.vis { signature.start } else { span(&function.vis).start };
        let method = mock.methods.iter().find(|method| method.start == start);
        let written = match method.and_then(|method| method.boxed_result.clone()) {
            Some(result) => {
                text(start..result.start) + &boxed(&text(result.clone())) + &text(result.end..signature.end)
            }
            None => text(start..signature.end),
        };
        lines.extend(method.and_then(|own| own.concretize.as_ref()).map(|_| format!("{step}#[mocky(concrete)]")));
        lines.push(format!("{step}{}{};", kept(&function.attrs, step), written.trim_end_matches(',')));
    }
    lines.join("\n") + "\n}"
}
