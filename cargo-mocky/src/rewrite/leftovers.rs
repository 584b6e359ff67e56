//! The safety net: whatever of mockall's the other passes did not recognize is reported.

use std::collections::HashSet;

use proc_macro2::TokenTree;
use syn::visit::Visit;
use syn::{ItemExternCrate, ItemUse, Macro};

use crate::bodies::File;
use crate::editing::Rewriter;
use crate::expectations::Census;
use crate::source::syntax::{Word, span, words};
use crate::source::{Span, macros};
use crate::survey::mocks::Receiver;
use crate::survey::names::{Namespace, Target};

pub fn report(rewriter: &mut Rewriter, census: &Census) {
    let file = rewriter.file;
    let mut imports = Imports::default();
    imports.visit_file(&file.source.syntax);
    let calls = file.bodies.chains.iter().flat_map(|chain| chain.calls());
    // All of a name's bytes, since one that `paste!` makes has several words.
    let judged: HashSet<_> = calls.flat_map(|call| span(&call.method)).collect();

    for word in words(&file.source.tokens) {
        let offset = span(&word.ident).start;
        let name = word.ident.to_string();
        if judged.contains(&offset) || file.bodies.variable_at(offset).is_some() || rewriter.edits.covers(offset) {
            continue;
        }
        if is_generated(file, &word, &name) {
            let advice = "write `mock.expect_f()` or `MockX::f_context()`, outside any macro with its own syntax";
            rewriter.problem(&word.ident, format!("`{name}` is used in a way that cannot be followed"), advice);
        } else if !imports.0.iter().any(|import| import.contains(&offset))
            && let Some(item) = mockall_item(file, &word, &name)
            && !census.is_in_with(file, offset)
        {
            match item.as_str() {
                // As in `lazy_static!`, which we do not parse.
                "Sequence" => {
                    let spelling = rewriter.spell_names(offset, &[name], Namespace::Type, &item);
                    rewriter.replace(&word.ident, spelling);
                }
                _ => rewriter.problem(&word.ident, format!("this use of `{name}` cannot be translated"), advice(&item)),
            }
        }
    }
}

fn advice(item: &str) -> &'static str {
    match item {
        "automock" | "mock" | "concretize" | "double" => {
            "give it an attribute or a call of its own, outside any other macro"
        }
        _ => "test the argument in a closure, `.withf(|argument| ..)`, or implement `mocky::matchers::Matcher` by hand",
    }
}

/// Whether a name is one that mockall generated.
fn is_generated(file: &File, word: &Word, name: &str) -> bool {
    let is_mocked = |method: Option<&str>, is_static: bool| {
        let mut methods = file.survey.mocks.iter().filter_map(|mock| mock.method(method?));
        methods.any(|method| (method.receiver == Receiver::None) == is_static)
    };
    let is_member = word.follows('.') || (word.follows(':') && !word.precedes('!'));
    let is_method = is_mocked(name.strip_prefix("expect_"), false)
        && is_member
        && (word.is_called() || !word.follows('.') || word.precedes(':'));
    let is_context = is_mocked(name.strip_suffix("_context"), true) && !word.follows('.') && word.is_called();
    ((is_method || is_context) && file.survey.items.functions(name).next().is_none())
        || name.starts_with("__mock_")
        || (name == "expect_" && word.follows('<'))
}

/// The item of mockall's that a word names, if it starts a path.
fn mockall_item(file: &File, word: &Word, name: &str) -> Option<String> {
    let is_declared = matches!(&word.previous, Some(TokenTree::Ident(keyword)) if keyword == "fn" || keyword == "mod");
    let is_continued = word.follows('.') || file.source.text[..span(&word.ident).start].ends_with("::");
    let opens_path = file.source.text[span(&word.ident).end..].starts_with("::");
    let namespace = if opens_path || name.starts_with(char::is_uppercase) {
        Namespace::Type
    } else if word.is_called() && name != "automock" {
        Namespace::Value
    } else if word.precedes('!') || ["automock", "concretize", "double"].contains(&name) {
        Namespace::Macro
    } else {
        return None;
    };
    // `use mockall::predicate::*` brings in a module `str`, but `str::len` still finds the type.
    if is_declared || is_continued || name == "str" {
        return None;
    }
    match file.survey.names.target(file.place(span(&word.ident).start), &[name.to_owned()], namespace)? {
        Target::Mockall(item) => Some(item),
        _ => None,
    }
}

/// The imports, which are rewritten last.
#[derive(Default)]
struct Imports(Vec<Span>);

impl Visit<'_> for Imports {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.0.push(span(&item.tree));
    }

    fn visit_item_extern_crate(&mut self, item: &ItemExternCrate) {
        self.0.push(span(item));
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}
