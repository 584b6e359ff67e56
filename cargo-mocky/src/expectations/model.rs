//! Expectations: `mock.expect_f()` or `context.expect()`, and the steps that follow.
//!
//! mockall takes steps in any order, and tries every expectation oldest first. mocky takes them in the order of
//! [`Stage`], and only tries counted stubs oldest first, so an expectation with no count usually gets `times(..)`.

mod answers;
mod census;
mod closures;
mod find;
mod instantiation;
mod narrowing;
mod openers;
mod rivals;
mod split;
mod steps;
mod values;

use syn::{Expr, ExprMethodCall};

pub use self::census::Census;
use self::steps::{Ending, Piece};
use super::Rewriter;
use crate::bodies::{Chain, Fate, Slot};
use crate::project::PackageId;
use crate::report::Counted;
use crate::source::syntax::span;
use crate::survey::method::Method;

pub struct Expectation<'f> {
    opener: Opener<'f>,
    method: Method,
    /// The name of that, or in a macro's rule, of each method that the macro is given.
    methods: Vec<String>,
    /// The package that declares the mock.
    owner: PackageId,
    /// In the order written. There are several if the expectation is kept in a variable.
    fragments: Vec<Fragment<'f>>,
}

#[derive(Clone, Copy)]
enum Opener<'f> {
    /// `mock.expect_f()`.
    Method(&'f ExprMethodCall),
    /// `context.expect()`, on what becomes a class guard or else a spy.
    Context { call: &'f ExprMethodCall, is_spy: bool },
    /// The call of a macro that expands to an expectation, with the last stage that it reaches.
    Macro(Option<Stage>),
}

/// The steps in one chain.
struct Fragment<'f> {
    chain: &'f Chain,
    /// Its own opener, unless it starts from a variable.
    opener: Option<&'f ExprMethodCall>,
    steps: Vec<Step<'f>>,
}

#[derive(Clone, Copy)]
struct Step<'f> {
    stage: Stage,
    call: &'f ExprMethodCall,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Narrowing,
    Count,
    Sequence,
    Answer,
}

impl Stage {
    fn of(call: &ExprMethodCall) -> Option<Self> {
        match call.method.to_string().trim_end_matches("_st") {
            "with" | "withf" => Some(Self::Narrowing),
            "times" | "once" | "never" => Some(Self::Count),
            "in_sequence" => Some(Self::Sequence),
            "returning" | "return_const" | "return_once" | "return_var" => Some(Self::Answer),
            _ => None,
        }
    }
}

impl<'f> Expectation<'f> {
    fn head(&self) -> &'f Chain {
        self.fragments[0].chain
    }

    /// The mock that it is set on.
    pub fn receiver(&self) -> Option<&'f Expr> {
        if let Opener::Method(call) = self.opener { Some(&call.receiver) } else { None }
    }

    /// The mock in each branch that opens it.
    pub fn receivers(&self) -> impl Iterator<Item = &'f Expr> {
        self.fragments.iter().filter_map(|fragment| Some(&*fragment.opener?.receiver))
    }

    /// The sequences that it borrows with `&mut`.
    pub fn sequences(&self) -> impl Iterator<Item = &'f Expr> {
        self.steps(Stage::Sequence).filter_map(|call| match call.args.first()? {
            Expr::Reference(borrow) => Some(&*borrow.expr),
            _ => None,
        })
    }

    fn steps(&self, stage: Stage) -> impl Iterator<Item = &'f ExprMethodCall> {
        let steps = self.fragments.iter().flat_map(|fragment| &fragment.steps);
        steps.filter(move |step| step.stage == stage).map(|step| step.call)
    }

    fn has(&self, stage: Stage) -> bool {
        self.steps(stage).next().is_some()
    }

    /// The exact number of calls that it takes on every path, if that is written as a literal.
    fn exact_count(&self) -> Option<usize> {
        let branches = &self.head().position.branches;
        let is_straight = self.fragments.iter().all(|fragment| fragment.chain.position.branches == *branches);
        let call = self.steps(Stage::Count).last().filter(|_| is_straight)?;
        match call.args.first() {
            None => Some(usize::from(call.method == "once")),
            Some(Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(count), .. })) => count.base10_parse().ok(),
            Some(_) => None,
        }
    }
}

pub fn rewrite(rewriter: &mut Rewriter, census: &Census) {
    // From last to first, so that an expectation inside an answer is done before the answer's text is taken.
    for expectation in census.of(rewriter.file).iter().rev() {
        if !matches!(expectation.opener, Opener::Macro(_)) {
            rewriter.count(Counted::Expectation);
        }
        let pieces =
            expectation.fragments.iter().map(|fragment| steps::pieces(rewriter, census, expectation, fragment));
        let pieces: Vec<_> = pieces.collect();
        match (&expectation.head().fate, <[_; 1]>::try_from(pieces)) {
            (Fate::Stored { .. }, Ok(only)) => split::rewrite(rewriter, census, expectation, only.into()),
            (_, Ok([pieces])) => whole(rewriter, census, expectation, pieces),
            (_, Err(pieces)) => split::rewrite(rewriter, census, expectation, pieces),
        }
    }
}

/// Rewrites an expectation that is one chain.
fn whole(rewriter: &mut Rewriter, census: &Census, expectation: &Expectation, pieces: Vec<Piece>) {
    let chain = expectation.head();
    let is_open = matches!(chain.fate, Fate::Expanded) && census.is_continued(chain);
    let ending = if is_open { Ending::Open } else { census.ending(rewriter.file, expectation) };
    let text = steps::chain(rewriter, expectation, &expectation.fragments[0], pieces, ending);
    match chain.slot {
        // Its value would borrow from a temporary, and differ in type from the other branches' values.
        Slot::Tail(_) | Slot::Arm(_) if !is_open => write_statements(rewriter, chain, &[text]),
        _ => rewriter.replace(&chain.expr, text),
    }
}

/// Puts statements in the place of a chain.
fn write_statements(rewriter: &mut Rewriter, chain: &Chain, statements: &[String]) {
    let new_line = rewriter.file.source.new_line_like(span(&chain.expr).start);
    let joined = |gap: &str| statements.iter().map(|statement| format!("{statement};")).collect::<Vec<_>>().join(gap);
    match (&chain.slot, statements) {
        (Slot::Statement(own) | Slot::Tail(own), []) => rewriter.edits.remove(own.clone()),
        (Slot::Statement(own) | Slot::Tail(own), _) => rewriter.edits.replace(own.clone(), joined(&new_line)),
        (Slot::Arm(own), []) => rewriter.edits.replace(own.clone(), "{}"),
        (Slot::Arm(own), _) => rewriter.edits.replace(own.clone(), format!("{{ {} }}", joined(" "))),
        (Slot::Operand, _) => rewriter.replace(&chain.expr, format!("{{ {} }}", joined(" "))),
    }
}

/// A macro that calls `$mock.$method()` is now given `f` where it was given `expect_f`.
pub fn rename_in_macro_calls(rewriter: &mut Rewriter, census: &Census) {
    let file = rewriter.file;
    let words = census.macros_given_names().filter_map(|name| file.survey.items.macro_words.get(name)).flatten();
    for (_, word) in words.filter(|(own, _)| *own == file.id) {
        let name = word.to_string();
        if let Some(method) = file.survey.mocks.iter().find_map(|mock| mock.method(name.strip_prefix("expect_")?)) {
            rewriter.replace(word, &method.field);
        }
    }
}
