//! What the bounds in mocky's signatures mean.
//!
//! These are here to be read. mocky implements them, the compiler infers their parameters, and a test never names one.

pub use super::property::Setter;
pub use super::recorder::answers::closures::Portable;
pub use super::recorder::answers::returns::Repeatable;
pub use super::recorder::asking::asks::Asks;
pub use super::recorder::mode::{Answerable, Leads, Mode, Queryable};
pub use crate::typed::answers::async_closures::CapturesArguments;
pub use crate::typed::answers::closures::{
    Answers, AnswersAsync, AnswersAsyncLocal, AnswersOnce, AnswersWith, OnWhere, Shareable, When,
};
pub use crate::typed::results::lending::Lends;
pub use crate::typed::results::mocks::HoldsMock;
pub use crate::typed::signatures::param::Param;
pub use crate::typed::signatures::signature::{HasReceiver, IsAsync};
pub use crate::typed::signatures::taking::Capturable;
pub use crate::value::log::comparison::Comparable;
pub use crate::value::matchers::conversion::inference::Hint;
pub use crate::value::matchers::conversion::into_matcher::IntoMatcher;
pub use crate::value::matchers::conversion::to_recorded::ToRecorded as Given;
pub use crate::value::stubbed::variant::Fallible;
