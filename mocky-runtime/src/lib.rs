//! The compiled half of `mocky`: call logs, return tables, instances, the spy registry and reports.
//!
//! Depend on `mocky`, which re-exports everything here that is meant for tests.

#![forbid(unsafe_code)]

mod call;
mod class;
mod cx;
mod double;
mod either;
mod expectation;
mod failure;
mod function;
mod gate;
mod handle;
mod info;
mod logged;
pub mod matchers;
mod order;
mod property;
mod query;
mod recorder;
mod report;
mod scope;
mod seen;
mod signature;
mod spy;
mod store;
mod sync;
mod table;
mod timeline;
mod times;
mod value;
mod whole;

pub use class::{Class, class};
pub use cx::Cx;
pub use expectation::Expectation;
pub use function::Function;
pub use gate::Gate;
pub use handle::Mock;
pub use logged::Call;
pub use property::property;
pub use recorder::Recorder;
pub use scope::{Entered, Scope};
pub use signature::Signature;
pub use spy::Spy;
pub use table::log::Outcome;
pub use timeline::{Timeline, explain};
pub use times::Times;
pub use value::opaque::Opaque;
pub use value::recorded::Recorded;
pub use whole::{
    Doubles, assert_no_other_calls, assert_stubs_used, clear_calls, lenient, named, reset, take_failures, verify,
};

/// What generated code names. None of it is covered by any promise of stability.
///
/// It has std's items too, so that a `no_std` crate or one that shadows the prelude can still hold mocks.
#[doc(hidden)]
pub mod __private {
    pub use std::any::{Any, type_name};
    pub use std::borrow::ToOwned;
    pub use std::boxed::Box;
    pub use std::clone::Clone;
    pub use std::convert::{AsRef, Into, identity};
    pub use std::default::Default;
    pub use std::fmt;
    pub use std::future::Future;
    pub use std::io;
    pub use std::iter::{IntoIterator, Iterator};
    pub use std::marker::{PhantomData, Send, Sized, Sync, Unpin};
    pub use std::ops::{Deref, Fn, FnMut, FnOnce};
    pub use std::option::Option::{self, None, Some};
    pub use std::pin::Pin;
    pub use std::rc::Rc;
    pub use std::result::Result::{self, Err, Ok};
    pub use std::string::{String, ToString};
    pub use std::sync::Arc;
    pub use std::task::Poll;
    pub use std::vec::{self, Vec};

    pub use crate::call::Invocation;
    pub use crate::call::default::Defaults;
    pub use crate::call::future::{Carrier, Scripted, carry};
    pub use crate::call::route::{Fallback, Route};
    pub use crate::class::statics::static_slot;
    pub use crate::cx::{Body, Mocked, Moved};
    pub use crate::double::Slot;
    pub use crate::either::{Either, await_either, run_body};
    pub use crate::handle::{Handle, refuse, unshared};
    pub use crate::info::Info;
    pub use crate::order::assert_order;
    pub use crate::recorder::Narrowed;
    pub use crate::scope::checked::checked;
    pub use crate::scope::isolated::isolated;
    pub use crate::signature::closures::{
        Answers, AnswersAsync, AnswersOnce, AnswersWith, OnWhere, Predicate, When, predicate, predicate_of, runner,
    };
    pub use crate::signature::family::Family;
    pub use crate::signature::lending::{Auto, LendBoxed, LendMut, LendRef, Lends, Loan, NotAuto};
    pub use crate::signature::param::{As, Fill, Mut, Ref, RefOf, Static, Val, ValOf};
    pub use crate::signature::whole_call::Kit;
    pub use crate::signature::wrapping::{Hold, Invariant, Variance};
    pub use crate::signature::{Awaited, Blocking, Names, Never, NotOverridable, Out, Sig, Spied, Written};
    pub use crate::spy::{Returning, Site, address};
    pub use crate::store::Lease;
    pub use crate::table::log::{Instantiation, Origin};
    pub use crate::table::stub::Runner;
    pub use crate::value::opaque::{ByDefault, ByJson, ByParsing, Made, Pool};
    pub use crate::value::plan::{Behind, Both, Each, Leaf, NoSize, Shown, Size, SizedAs, form};
    pub use crate::value::probe::{Dynamic, Printable, Recordable, keep, record_plain};
    pub use crate::value::scalar::record::*;
    pub use crate::value::{Value, record_str};
    pub use crate::whole::Gathered;
    pub use crate::{Cx, Doubles, Function, Mock, Opaque, Recorder, Signature, Spy};
}
