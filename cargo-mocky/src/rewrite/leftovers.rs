//! The safety net: whatever of mockall's the other passes did not recognize is reported.

use std::collections::HashSet;

use proc_macro2::TokenTree;
use syn::visit::Visit;
use syn::{ItemExternCrate, ItemUse, Macro};

use crate::bodies::File;
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::expectations::Census;
use crate::source::lexer::{Lexeme, lexemes};
use crate::source::syntax::{Word, is_punct, names_in, span, words};
use crate::source::{Span, macros};
use crate::survey::mocks::{Mock, Receiver};
use crate::survey::names::{Namespace, Target, mockall_member};

const MACROS: [&str; 4] = ["automock", "mock", "concretize", "double"];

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
        let is_imported = || imports.0.iter().any(|import| import.contains(&offset));
        if let Some(mocks) = generating_mocks(file, &word, &name) {
            if !rewriter.stays(offset) && rewriter.claim(span(&word.ident), mocks) {
                let advice = "write `mock.expect_f()` or `MockX::f_context()`, outside any macro with its own syntax";
                rewriter.problem(&word.ident, format!("`{name}` is used in a way that cannot be followed"), advice);
            }
        } else if let Some(item) = mockall_item(file, &word, &name).filter(|_| !is_imported())
            && (rewriter.stays(offset) || !census.is_in_with(file, offset) && !translate(rewriter, &word, &item))
        {
            let names = &file.survey.names;
            rewriter
                .retained
                .extend(names.ancestors(names.scope_at(file.place(offset))).map(|scope| (scope, name.clone())));
        }
    }
    report_generator(rewriter);
}

/// Gives whether a word that names one of mockall's items could be translated, and else reports it.
fn translate(rewriter: &mut Rewriter, word: &Word, item: &str) -> bool {
    let package = rewriter.file.source.package;
    let own = span(&word.ident);
    // As in `lazy_static!`, which we do not parse.
    if item == "Sequence" {
        let moves = rewriter.claim(own.clone(), [Part::Sequences(package)]);
        if moves {
            let spelling = rewriter.spell_names(own.start, &[word.ident.to_string()], Namespace::Type, item);
            rewriter.replace(&word.ident, spelling);
        }
        return moves;
    }
    let rest = &rewriter.file.source.text[own.end..];
    let member = if item.is_empty() { names_in(rest).find(|name| !name.is_empty()).unwrap_or("") } else { item };
    if member == "lazy_static" {
        return name_lazy_static(rewriter, word, item.is_empty());
    }
    let (part, advice) = if MACROS.contains(&member) {
        (Part::Unknown, "give it an attribute or a call of its own, outside any other macro")
    } else if item.is_empty() && mockall_member("", member, Namespace::Type).is_none() {
        (Part::Unknown, "mockall only passes this item on: name it through its own crate")
    } else {
        let advice =
            "test the argument in a closure, `.withf(|argument| ..)`, or implement `mocky::matchers::Matcher` by hand";
        (Part::Predicates(package), advice)
    };
    rewriter.claim(own, [part]);
    rewriter.problem(&word.ident, format!("this use of `{}` cannot be translated", word.ident), advice);
    false
}

/// Takes `lazy_static!` from its own crate, unless mockall stays. `is_crate` is for the `mockall` of a full path.
fn name_lazy_static(rewriter: &mut Rewriter, word: &Word, is_crate: bool) -> bool {
    if rewriter.is_mixed() {
        return false;
    }
    let everywhere = (rewriter.file.source.package, Namespace::Macro, word.ident.to_string());
    if is_crate {
        rewriter.replace(&word.ident, "lazy_static");
    } else if !rewriter.file.survey.names.preludes.contains_key(&everywhere) {
        rewriter.replace(&word.ident, "lazy_static::lazy_static");
    }
    true
}

/// A build script that has mockall's attribute in a string writes it into generated code.
fn report_generator(rewriter: &mut Rewriter) {
    let source = rewriter.file.source;
    let mut targets = rewriter.file.survey.workspace.packages[source.package].targets.iter();
    if targets.any(|target| target.is_custom_build() && target.src_path == source.path) {
        for (_, own) in lexemes(&source.text)
            .filter(|(lexeme, own)| *lexeme == Lexeme::Quoted && source.text[own.clone()].contains("automock"))
        {
            rewriter.claim(own.clone(), [Part::Unknown]);
            let advice = "make it write `mocky::mocky(strict)`, or declare that mock with `mock!` instead";
            rewriter.problem_at(own, "this build script writes code that uses mockall", advice);
        }
    }
}

/// For a name that mockall generated, the mocks that it may belong to.
fn generating_mocks(file: &File, word: &Word, name: &str) -> Option<Vec<Part>> {
    let is_member = word.follows('.') || (word.follows(':') && !word.precedes('!'));
    let is_method = is_member && (word.is_called() || !word.follows('.') || word.precedes(':'));
    let is_context = !word.follows('.') && word.is_called();
    let is_own = || file.survey.items.functions(name).next().is_some();
    let mocks = file.survey.mocks.iter();
    let has = |mock: &Mock, method: &str, is_static: bool| {
        mock.method(method).is_some_and(|method| (method.receiver == Receiver::None) == is_static)
    };
    let found: Vec<_> = match (name.strip_prefix("expect_"), name.strip_suffix("_context")) {
        _ if name.starts_with("__mock_") => {
            return Some(mocks.filter(|mock| name.contains(&mock.name)).map(|mock| Part::Mock(mock.id)).collect());
        }
        (Some(""), _) if word.follows('<') => mocks.filter(|mock| file.source.text.contains(&mock.name)).collect(),
        (Some(method), _) if is_method && !is_own() => mocks.filter(|mock| has(mock, method, false)).collect(),
        (_, Some(method)) if is_context && !is_own() => mocks.filter(|mock| has(mock, method, true)).collect(),
        _ => return None,
    };
    (!found.is_empty() || name == "expect_").then(|| found.iter().map(|mock| Part::Mock(mock.id)).collect())
}

/// The item of mockall's that a word names, if it starts a path.
fn mockall_item(file: &File, word: &Word, name: &str) -> Option<String> {
    let is_declared = matches!(&word.previous, Some(TokenTree::Ident(keyword)) if keyword == "fn" || keyword == "mod");
    let is_continued = word.follows('.')
        || word.previous.as_ref().is_some_and(|own| file.source.text[..span(own).end].ends_with("::"));
    let opens_path = word.precedes(':') && is_punct(word.following.get(1), ':');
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
