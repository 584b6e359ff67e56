//! The compiled half of `mocky`: call logs, return tables, instances, the spy registry and reports.
//!
//! Depend on `mocky`, which re-exports everything here that is meant for tests.

#![forbid(unsafe_code)]

// The layers, each of which uses only those before it.
mod value;

mod engine;

mod report;

mod typed;

mod api;

pub use api::bounds;
pub use api::class::{Class, class};
pub use api::doubles::{
    assert_no_other_calls, assert_stubs_used, clear_calls, lenient, named, record_values, reset, strict, take_failures,
    verify,
};
pub use api::expectation::Expectation;
pub use api::function::Function;
pub use api::gate::Gate;
pub use api::property::property;
pub use api::recorder::Recorder;
pub use api::scope::{Entered, Scope};
pub use api::sequence::Sequence;
pub use api::spy::Spy;
pub use api::timeline::{Timeline, explain};
pub use engine::log::Outcome;
pub use engine::times::Times;
pub use typed::cx::Cx;
pub use typed::doubles::{Doubles, Mock};
pub use typed::logged::Call;
pub use typed::signature::Signature;
pub use value::matchers;
pub use value::opaque::Opaque;
pub use value::recorded::Recorded;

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
    pub use std::ops::{AsyncFn, Deref, Fn, FnMut, FnOnce};
    pub use std::option::Option::{self, None, Some};
    pub use std::pin::Pin;
    pub use std::rc::Rc;
    pub use std::result::Result::{self, Err, Ok};
    pub use std::string::{String, ToString};
    pub use std::sync::Arc;
    pub use std::task::Poll;
    pub use std::vec::{self, Vec};

    pub use typeid::of as type_id;

    pub use crate::api::checked::{checked, test_result};
    pub use crate::api::isolated::{is_isolated, run_in_child, run_isolated};
    pub use crate::api::order::assert_order;
    pub use crate::api::recorder::common_call::*;
    pub use crate::api::recorder::mode::{AllCalls, Narrowed};
    pub use crate::engine::info::{Info, Method};
    pub use crate::engine::log::{Instantiation, Origin};
    pub use crate::engine::narrowing::LiveCall;
    pub use crate::engine::route::{Fallback, Route};
    pub use crate::engine::slot::Slot;
    pub use crate::engine::stub::Runner;
    pub use crate::typed::async_closures::{Captured, Detached, OneThread, Polls};
    pub use crate::typed::call::TypedCall;
    pub use crate::typed::callback::{AsyncCallback, Reply, outlives};
    pub use crate::typed::closures::{
        Answers, AnswersAsync, AnswersAsyncLocal, AnswersOnce, AnswersWith, OnWhere, Predicate, StoredPredicate, When,
        predicate, predicate_of,
    };
    pub use crate::typed::common_call::{ArgumentFns, ResultFns};
    pub use crate::typed::cx::{Body, Mocked, Moved};
    pub use crate::typed::default::Defaults;
    pub use crate::typed::doubles::Gathered;
    pub use crate::typed::either::{Either, await_either, run_body};
    pub use crate::typed::enclosure::FindEnclosure;
    pub use crate::typed::family::Family;
    pub use crate::typed::handle::{Handle, refuse, unshared};
    pub use crate::typed::lending::{Auto, LendBoxed, LendMut, LendRef, Lends, Loan, NotAuto};
    pub use crate::typed::param::{As, Mut, Ref, RefOf, Spelled, Val, ValOf};
    pub use crate::typed::result_alias::result_alias;
    pub use crate::typed::scripted::{Scripted, on_own_thread};
    pub use crate::typed::signature::{Awaited, Blocking, Names, Never, NotOverridable, Out, Sig, Spied, Written};
    pub use crate::typed::spied::{Returning, SpiedFn, SpyOnConstFn, SpyOnUnnamedOutput, address};
    pub use crate::typed::statics::static_slot;
    pub use crate::typed::variance::{Invariant, Variance};
    pub use crate::typed::waiting::{ByCopy, ByMove, Waiting};
    pub use crate::value::Value;
    pub use crate::value::carrier::{Carrier, Free, carry};
    pub use crate::value::lifetimes::{Fill, Static};
    pub use crate::value::live::{AsAny, never_any};
    pub use crate::value::logged::record::*;
    pub use crate::value::logged::record_str;
    pub use crate::value::matchers::given::{Borrowed, Owned, Slice};
    pub use crate::value::opaque::{ByDefault, ByJson, ByParsing, Made};
    pub use crate::value::plan::{Behind, Both, Each, Leaf, NoSize, Shown, Size, SizedAs, form};
    pub use crate::value::pool::Pool;
    pub use crate::value::probe::{Dynamic, Printable, Recordable, keep, keep_static, keep_text, record_plain};
    pub use crate::value::serialized::serializer;
    pub use crate::value::store::Lease;
    pub use crate::{Cx, Doubles, Function, Mock, Opaque, Recorder, Scope, Signature, Spy};
}
