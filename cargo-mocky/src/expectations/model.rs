//! An expectation, as the steps that make it up.

use syn::{Expr, ExprMethodCall};

use crate::bodies::Chain;
use crate::project::PackageId;
use crate::source::syntax::mentions;
use crate::survey::mocks::Method;
use crate::survey::names::MockId;

pub struct Expectation<'f> {
    pub opener: Opener<'f>,
    pub method: Method,
    /// The name of that, or in a macro's rule, of each method that the macro is given.
    pub methods: Vec<String>,
    /// The mocks that it may be set on.
    pub mocks: Vec<MockId>,
    /// The package that declares the mock.
    pub owner: PackageId,
    /// In the order written. There are several if the expectation is kept in a variable.
    pub fragments: Vec<Fragment<'f>>,
}

#[derive(Clone, Copy)]
pub enum Opener<'f> {
    /// `mock.expect_f()`.
    Method(&'f ExprMethodCall),
    /// `context.expect()`, on what becomes a class guard or else a spy.
    Context { call: &'f ExprMethodCall, is_spy: bool },
    /// The call of a macro that expands to an expectation, with the last stage that it reaches.
    Macro(Option<Stage>),
}

/// The steps in one chain.
pub struct Fragment<'f> {
    pub chain: &'f Chain,
    /// Its own opener, unless it starts from a variable.
    pub opener: Option<&'f ExprMethodCall>,
    pub steps: Vec<Step<'f>>,
}

#[derive(Clone, Copy)]
pub struct Step<'f> {
    pub stage: Stage,
    pub call: &'f ExprMethodCall,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Narrowing,
    Count,
    Sequence,
    Answer,
}

impl Stage {
    pub fn of(call: &ExprMethodCall) -> Option<Self> {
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
    pub fn head(&self) -> &'f Chain {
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

    pub fn steps(&self, stage: Stage) -> impl Iterator<Item = &'f ExprMethodCall> {
        let steps = self.fragments.iter().flat_map(|fragment| &fragment.steps);
        steps.filter(move |step| step.stage == stage).map(|step| step.call)
    }

    pub fn has(&self, stage: Stage) -> bool {
        self.steps(stage).next().is_some()
    }

    /// The fewest and the most calls that it takes on every path, if those are written as literals.
    pub fn count(&self) -> Option<(usize, Option<usize>)> {
        let branches = &self.head().position.branches;
        let is_straight = self.fragments.iter().all(|fragment| fragment.chain.position.branches == *branches);
        let call = self.steps(Stage::Count).last().filter(|_| is_straight)?;
        let number = |expr: &Expr| match expr {
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(count), .. }) => count.base10_parse::<usize>().ok(),
            _ => None,
        };
        let exactly = |count| (count, Some(count));
        let Some(argument) = call.args.first() else { return Some(exactly(usize::from(call.method == "once"))) };
        let Expr::Range(range) = argument else { return number(argument).map(exactly) };
        let most = match (&range.end, range.limits) {
            (None, _) => None,
            (Some(end), syn::RangeLimits::Closed(_)) => Some(number(end)?),
            (Some(end), syn::RangeLimits::HalfOpen(_)) => Some(number(end)?.checked_sub(1)?),
        };
        Some((range.start.as_deref().map_or(Some(0), number)?, most))
    }

    /// Whether its count is a number that is known only at run time.
    pub fn has_computed_count(&self) -> bool {
        let argument = self.steps(Stage::Count).last().and_then(|call| call.args.first());
        argument.is_some_and(|count| !matches!(count, Expr::Lit(_) | Expr::Range(_)))
    }

    /// Whether it surely takes no more than so many calls.
    pub fn takes_at_most(&self, calls: usize) -> bool {
        matches!(self.count(), Some((_, Some(most))) if most <= calls)
    }

    pub fn is_never(&self) -> bool {
        self.takes_at_most(0)
    }

    /// Whether its answer is moved out or newly made, so that mockall keeps nothing of it.
    pub fn gives_answer_away(&self) -> bool {
        self.steps(Stage::Answer).any(|call| match call.method.to_string().trim_end_matches("_st") {
            "return_once" => true,
            "returning" => !mentions(&call.args, &["clone"]),
            _ => false,
        })
    }

    /// The `expect_f()` or `expect()` that opens it.
    pub fn call(&self) -> Option<&'f ExprMethodCall> {
        self.fragments[0].opener
    }
}
