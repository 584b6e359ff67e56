//! What the bounds in mocky's signatures mean.
//!
//! These are here to be read. mocky implements them, the compiler infers their parameters, and a test never names one.

pub use super::property::Setter;
pub use super::recorder::answer::Portable;
pub use super::recorder::mode::{Answerable, Leads, Mode, Queryable};
pub use super::recorder::returns::Repeatable;
pub use crate::typed::async_closures::CapturesArguments;
pub use crate::typed::closures::{
    Answers, AnswersAsync, AnswersAsyncLocal, AnswersOnce, AnswersWith, OnWhere, Shareable, When,
};
pub use crate::typed::lending::Lends;
pub use crate::typed::param::Param;
pub use crate::typed::signature::{HasReceiver, IsAsync};
pub use crate::value::comparison::Comparable;
pub use crate::value::matchers::given::Given;
pub use crate::value::matchers::inference::Hint;
pub use crate::value::matchers::into_matcher::IntoMatcher;
pub use crate::value::variant::Fallible;
