//! The runtime's `Info`: the names that failures and timelines print.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use crate::emit::values::argument::is_moved;
use crate::model::method::{Method, Obvious};
use crate::model::receiver::Receiver;
use crate::model::results::output::{Loan, OutputForm, first_inside};
use crate::model::runtime::Runtime;
use crate::syntax::names::{short_text, source_text, unraw};
use crate::syntax::types::peel;
use crate::syntax::{guess, lifetimes};

/// What a list of recorders belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum DoubleKind {
    Mock,
    SpiedFunction,
    /// The recorder of `function!`, which has no name.
    Function,
}

/// An expression of type `Info`. `owner` is the mock's name, or that of a spied method's type.
pub fn info<'m>(
    runtime: &Runtime,
    kind: DoubleKind,
    owner: &str,
    is_strict: bool,
    methods: impl IntoIterator<Item = &'m Method>,
) -> TokenStream {
    let methods = methods.into_iter().map(|method| {
        let name = if kind == DoubleKind::Function { String::new() } else { method.field.to_string() };
        let is_static = kind == DoubleKind::Mock && method.receiver == Receiver::None;
        let parameters = parameter_names(method);
        let answer = suggested_answer(method, kind);
        let view = method.most_specific();
        let movable = view.params.iter().take(32).enumerate().filter(|(_, param)| is_moved(param, &view.scope));
        let movable: u32 = movable.map(|(position, _)| 1 << position).sum();
        quote!(#runtime::Method { name: #name, parameters: &[#(#parameters),*], movable: #movable, answer: #answer, is_static: #is_static })
    });
    quote!(#runtime::Info { name: #owner, methods: &[#(#methods),*], file: ::core::file!(), line: ::core::line!(), strict: #is_strict })
}

fn parameter_names(method: &Method) -> Vec<String> {
    method.view.params.iter().map(|param| unraw(&param.name)).collect()
}

/// What a failure tells the test to add, with the type of the value that it must write in a comment.
fn suggested_answer(method: &Method, kind: DoubleKind) -> String {
    let view = method.most_specific();
    let output = &view.output;
    let runtime = format!("{}::", source_text(&view.scope.runtime));
    let shown = |ty: &Type| {
        let ty = lifetimes::replaced(ty, |at| (!at.in_signature).then(|| lifetimes::named("'static")));
        short_text(&ty).replace(&format!("{runtime}Opaque"), "mocky::Opaque").replace(&runtime, "")
    };
    let can_lend = |loan: &&Loan| !loan.is_mutable || (kind == DoubleKind::Mock && method.receiver.is_mutable());
    match (&output.form, output.loan.as_ref().filter(can_lend).filter(|loan| is_best_lent(&output.ty, loan))) {
        (OutputForm::Never, _) => "panics(\"..\")".to_owned(),
        (OutputForm::Unanswerable, _) => "calls_original()".to_owned(),
        _ if matches!(method.obvious, Some(Obvious::Receiver | Obvious::Handle)) => "calls_original()".to_owned(),
        (_, Some(Loan { target, .. })) => {
            let owner = match target {
                Type::Slice(slice) => format!("Vec<{}>", shown(&slice.elem)),
                _ if guess::is_named(target, "str") => "String".to_owned(),
                _ if guess::is_named(target, "Path") => "PathBuf".to_owned(),
                _ if matches!(target, Type::TraitObject(_)) || guess::is_likely_unsized(target) => {
                    format!("Box<{}>", shown(target))
                }
                _ => shown(target),
            };
            format!("lends(/* {owner} */)")
        }
        (form, None) => match shown(&stubbed_as_written(method, form.named(&view.scope))).as_str() {
            "()" => "returns(())".to_owned(),
            stubbed => format!("returns(/* {stubbed} */)"),
        },
    }
}

/// What a reader would call `stubbed`: for `BoxFuture<'_, u8>`, which the compiler was asked about, that is `u8`.
fn stubbed_as_written(method: &Method, stubbed: Type) -> Type {
    let true_output = method.asynchrony.as_ref().and_then(|asynchrony| asynchrony.true_output.as_ref());
    let is_usual_alias = |output: &Type| matches!(output, Type::Path(syn::TypePath { qself: Some(alias), .. }) if guess::is_futures_alias(&alias.ty));
    let was_asked = matches!(&stubbed, Type::Path(path) if path.qself.is_some());
    if was_asked && true_output.is_some_and(is_usual_alias) { method.written_output.clone() } else { stubbed }
}

/// Whether `lends` serves the result, and is easier than `returns`, which does well enough for `Some("text")`.
fn is_best_lent(result: &Type, loan: &Loan) -> bool {
    let is_enclosure = guess::result_sides(result).is_some() || guess::inside(result, "Option").is_some();
    let is_enclosed = is_enclosure && first_inside(result).nth(1) == Some(&loan.reference);
    *peel(result) == loan.reference || (is_enclosed && !guess::is_named(&loan.target, "str"))
}
