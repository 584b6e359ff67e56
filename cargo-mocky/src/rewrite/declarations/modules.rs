//! `#[automock]` on modules and extern blocks, which become strict spies.

use heck::ToUpperCamelCase;
use syn::ext::IdentExt;
use syn::{Attribute, ForeignItem, Item, ItemForeignMod, ItemMod, Signature};

use super::types::{boxed, visibility};
use crate::editing::Rewriter;
use crate::source::Span;
use crate::source::attributes::{self, Applied};
use crate::source::syntax::span;
use crate::survey::mocks::Mock;

const EXPORT: &str = "#[unsafe(no_mangle)] ";

pub fn spy_in_place(rewriter: &mut Rewriter, mock: &Mock, attribute: &Applied) {
    rewriter.replace(&attribute.meta, "mocky::spy(strict)");
    for method in &mock.methods {
        let Some(mut mark) = guard_mark(rewriter, &method.name) else { continue };
        if let Some(condition) = &attribute.condition {
            mark = format!("cfg_attr({}, {mark})", rewriter.file.written(condition));
        }
        rewriter.edits.insert(method.start, format!("#[{mark}]{}", rewriter.file.source.new_line_like(method.start)));
    }
}

/// What the type of a function's guard is called, where code named that of its context.
pub fn guard_alias(function: &str) -> String {
    format!("{}Spy", function.to_upper_camel_case())
}

fn guard_mark(rewriter: &Rewriter, function: &str) -> Option<String> {
    let context = format!("::__{function}::Context");
    let is_named = rewriter.file.survey.sources.iter().any(|source| source.text.contains(&context));
    is_named.then(|| format!("mocky(guard = {})", guard_alias(function)))
}

/// Where the real functions must stay callable, the spies go on a copy of their signatures, under mockall's name.
pub fn twin_of_module(rewriter: &mut Rewriter, mock: &Mock, attribute: &Applied, module: &ItemMod) {
    // No path leads to a module that a function's body declares.
    let has_path = rewriter.file.bodies.function_at(span(module).start).is_none();
    let mut lines = Vec::from_iter(has_path.then(|| format!("pub use super::{}::*;", module.ident)));
    for item in module.content.iter().flat_map(|(_, items)| items) {
        match item {
            Item::Use(import) => lines.push(rewriter.text(import)),
            Item::Fn(own) => {
                let line = stand_in(rewriter, &own.attrs, &visibility(rewriter, &own.vis), &own.sig);
                let result =
                    mock.method(&own.sig.ident.unraw().to_string()).and_then(|method| method.boxed_result.clone());
                lines.push(match result.map(|result| rewriter.edits.text(result)) {
                    Some(opaque) => line.replace(&opaque, &boxed(&opaque)),
                    None => line,
                });
            }
            Item::ForeignMod(block) => lines.extend(foreign_stand_ins(rewriter, block)),
            _ => {}
        }
    }
    let header = format!("{}mod {}", visibility(rewriter, &module.vis), mock.name);
    add_twin(rewriter, attribute, &module.attrs, span(module), &header, &lines);
}

pub fn twin_of_extern(rewriter: &mut Rewriter, mock: &Mock, attribute: &Applied, block: &ItemForeignMod) {
    let lines: Vec<_> = ["use super::*;".to_owned()].into_iter().chain(foreign_stand_ins(rewriter, block)).collect();
    let header = format!("pub mod {}", mock.name);
    add_twin(rewriter, attribute, &block.attrs, span(block), &header, &lines);
}

fn add_twin(
    rewriter: &mut Rewriter,
    attribute: &Applied,
    others: &[Attribute],
    real: Span,
    header: &str,
    lines: &[String],
) {
    rewriter.remove_attribute(attribute);
    let source = rewriter.file.source;
    let new_line = source.new_line_like(real.start);
    let step = source.indentation_step();
    let own = attributes::conditions(others);
    let condition =
        own.iter().chain(&attribute.condition).map(|condition| format!("#[cfg({})]", rewriter.file.written(condition)));
    let opening = ["#[mocky::spy(strict)]".to_owned(), "#[allow(unused)]".to_owned(), format!("{header} {{")];
    let all = condition.chain(opening).chain(lines.iter().map(|line| format!("{step}{line}"))).chain(["}".to_owned()]);
    let twin: String = all.map(|line| format!("{new_line}{line}")).collect();
    rewriter.edits.insert(real.end, format!("{}{twin}", source.line_ending()));
}

fn foreign_stand_ins(rewriter: &Rewriter, block: &ItemForeignMod) -> Vec<String> {
    let functions =
        block.items.iter().filter_map(|item| if let ForeignItem::Fn(own) = item { Some(own) } else { None });
    // Since 0.12, mockall's function has the block's ABI and the real one's symbol. Since 0.13, it can unwind.
    let package = &rewriter.file.survey.workspace.packages[rewriter.file.source.package];
    let (export, abi) = match block.abi.name.as_ref().map_or_else(|| "C".to_owned(), syn::LitStr::value).as_str() {
        name if name == "Rust" || !package.has_mockall_since(12) => ("", String::new()),
        "C" if package.has_mockall_since(13) => (EXPORT, "extern \"C-unwind\" ".to_owned()),
        name => (EXPORT, format!("extern {name:?} ")),
    };
    let each = |own: &syn::ForeignItemFn| {
        let safety = if matches!(own.sig.safety, syn::Safety::Safe(_)) { "" } else { "unsafe " };
        let keywords = &format!("{export}pub {safety}{abi}");
        let signature = Signature { safety: syn::Safety::Default, ..own.sig.clone() };
        stand_in(rewriter, &own.attrs, keywords, &signature)
    };
    functions.map(each).collect()
}

fn stand_in(rewriter: &Rewriter, attributes: &[Attribute], keywords: &str, signature: &Signature) -> String {
    let name = signature.ident.unraw().to_string();
    // A spy leaves a `const fn` alone.
    let signature = rewriter.text(&Signature { constness: None, ..signature.clone() });
    // Outside an extern block, `...` needs a pattern.
    let signature = if signature.contains(": ...") { signature } else { signature.replace("...", "_: ...") };
    let concretize = rewriter.file.survey.attribute(rewriter.file.id, attributes, "concretize");
    let marks = concretize.map(|_| "mocky(concrete)".to_owned()).into_iter().chain(guard_mark(rewriter, &name));
    let mark: String = marks.map(|mark| format!("#[{mark}] ")).collect();
    format!("{}{mark}{keywords}{signature} {{ unreachable!() }}", conditions(rewriter, attributes))
}

fn conditions(rewriter: &Rewriter, attributes: &[Attribute]) -> String {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    conditions.map(|condition| format!("{} ", rewriter.file.written(condition))).collect()
}
