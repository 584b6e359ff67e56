//! The ways in which a call can be answered.

use crate::engine::stubs::stub::{Answer, Closure};

/// What a method can do when no stub applies.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fallback {
    /// Nothing but `()` and a lenient default.
    Nothing,
    /// Run a spied body, a wrapped object or a provided method.
    Original,
    /// Return the receiver or a new instance.
    Obvious,
}

/// What a driver must do for the result.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Route {
    /// Ask the call for a value.
    Value,
    /// Run an `answers` closure.
    Closure,
    /// Run an `answers_with` closure.
    Contextual,
    /// Run an `answers_async` closure.
    Async,
    /// Wait for the reply to an intercepted call, or with `pending` for ever.
    Later,
    /// Borrow a lent value.
    Lent,
    /// See [`Fallback::Original`].
    Original,
    /// See [`Fallback::Obvious`].
    Obvious,
}

impl Route {
    /// Whether the answer is given the arguments.
    pub(crate) fn takes_arguments(self) -> bool {
        match self {
            Self::Closure | Self::Contextual | Self::Async | Self::Original => true,
            Self::Value | Self::Later | Self::Lent | Self::Obvious => false,
        }
    }

    /// The route for a stub's answer, or for a call that has none. `None` if it asks for an original that is not there.
    pub(crate) fn of(answer: Option<&Answer>, fallback: Fallback) -> Option<Self> {
        Some(match (answer, fallback) {
            (None | Some(Answer::Original), Fallback::Original) => Self::Original,
            (None | Some(Answer::Original), Fallback::Obvious) => Self::Obvious,
            (Some(Answer::Original), Fallback::Nothing) => return None,
            (None | Some(Answer::Repeated(..) | Answer::Series(_) | Answer::Value(..) | Answer::Panics(_)), _) => {
                Self::Value
            }
            (Some(Answer::Closure(_, _, Closure::Plain)), _) => Self::Closure,
            (Some(Answer::Closure(_, _, Closure::Contextual)), _) => Self::Contextual,
            (Some(Answer::Closure(_, _, Closure::Async)), _) => Self::Async,
            (Some(Answer::Lent(_) | Answer::Leaked(_) | Answer::LentMutably(_)), _) => Self::Lent,
            (Some(Answer::Mock(mock)), _) if mock.is_lent => Self::Lent,
            (Some(Answer::Mock(_)), _) => Self::Value,
            (Some(Answer::Pending), _) => Self::Later,
        })
    }
}
