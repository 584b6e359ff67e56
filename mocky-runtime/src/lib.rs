//! The compiled half of `mocky`: call logs, return tables, instances, the spy registry and reports.
//!
//! Depend on `mocky`, which re-exports everything here that is meant for tests.

// The layers, each of which uses only those before it.
mod value;

mod engine;

mod report;

mod typed;

mod api;

pub use api::bounds;
pub use api::doubles::{
    assert_no_other_calls, assert_stubs_used, clear_calls, lenient, named, record_values, reset, strict, take_failures,
    verify,
};
pub use api::function::Function;
pub use api::guards::class::{Class, class};
pub use api::guards::expectation::Expectation;
pub use api::guards::gate::Gate;
pub use api::guards::scope::{Entered, Scope};
pub use api::guards::spy::Spy;
pub use api::property::property;
pub use api::recorder::Recorder;
pub use api::recorder::taking::capture::Capture;
pub use api::recorder::taking::intercept::{Intercept, Reply};
pub use api::sequence::Sequence;
pub use api::timeline::{Timeline, explain};
pub use engine::checks::times::Times;
pub use engine::history::log::Outcome;
pub use typed::answers::cx::Cx;
pub use typed::mock::doubles::{Doubles, Mock};
pub use typed::signatures::logged_call::Call;
pub use typed::signatures::signature::Signature;
pub use value::log::recorded::Recorded;
pub use value::matchers;
pub use value::stand_in::opaque::Opaque;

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

    pub use crate::api::harness::checked::{checked, test_result};
    pub use crate::api::harness::isolated::{is_isolated, run_in_child, run_isolated};
    pub use crate::api::order::assert_order;
    pub use crate::api::recorder::common_call::*;
    pub use crate::api::recorder::mode::{AllCalls, Narrowed};
    pub use crate::engine::history::log::{Instantiation, Origin};
    pub use crate::engine::state::info::{Info, Method};
    pub use crate::engine::state::slot::Slot;
    pub use crate::engine::stubs::stub::Runner;
    pub use crate::typed::answers::async_closures::{Captured, Detached, OneThread, Polls};
    pub use crate::typed::answers::callback::{
        AsyncCallback, Replied, Reply, async_fn_reply, callback_arguments, outlives,
    };
    pub use crate::typed::answers::closure_inference::InfersAsyncClosure;
    pub use crate::typed::answers::closures::{
        Answers, AnswersAsync, AnswersAsyncLocal, AnswersOnce, AnswersWith, OnWhere, Predicate, StoredPredicate, When,
        predicate, predicate_of,
    };
    pub use crate::typed::answers::cx::{Body, Mocked, Moved};
    pub use crate::typed::answers::family::Family;
    pub use crate::typed::answers::scripted::{Scripted, on_own_thread};
    pub use crate::typed::driver::adapter::Step;
    pub use crate::typed::driver::async_call::follow;
    pub use crate::typed::driver::detached::{DetachedAdapter, Keeping, KeptAdapter};
    pub use crate::typed::driver::typed_call::{TypedCall, Unstubbed};
    pub use crate::typed::driver::waiting::{ByCopy, ByMove};
    pub use crate::typed::driver::written::{
        ArgumentAdapter, AsyncAdapter, ResultAdapter, begin, begin_async, no_original, no_start,
    };
    pub use crate::typed::mock::doubles::Gathered;
    pub use crate::typed::mock::handle::{Handle, refuse, unshared};
    pub use crate::typed::mock::spied::{Returning, SpiedFn, SpyOnConstFn, SpyOnUnnamedOutput, address};
    pub use crate::typed::mock::statics::static_slot;
    pub use crate::typed::results::default::Defaults;
    pub use crate::typed::results::either::{Either, await_either, run_body};
    pub use crate::typed::results::enclosure::FindEnclosure;
    pub use crate::typed::results::lending::{Auto, LendBoxed, LendMut, LendRef, Lends, Loan, NoLoan, NotAuto};
    pub use crate::typed::results::mocks::{Coercions, Upcasts};
    pub use crate::typed::results::result_alias::result_alias;
    pub use crate::typed::results::variance::{Invariant, Variance};
    pub use crate::typed::signatures::deferred::{Deferred, Itself, StandsFor};
    pub use crate::typed::signatures::functions::{ArgumentFns, ResultFns};
    pub use crate::typed::signatures::param::{As, Mut, MutOf, Ref, RefOf, Spelled, Unmoved, Val, ValOf};
    pub use crate::typed::signatures::replay::{Irreplaceable, Predicates};
    pub use crate::typed::signatures::signature::{
        Async, Blocking, Names, Never, NotOverridable, Out, Sig, Spied, Written,
    };
    pub use crate::value::Value;
    pub use crate::value::log::value::record::*;
    pub use crate::value::log::value::record_str;
    pub use crate::value::matchers::conversion::form::{Borrowed, Owned, Slice};
    pub use crate::value::matchers::fields::pattern::{Fields, Outline, same_type};
    pub use crate::value::matchers::fields::printing::field;
    pub use crate::value::probes::carrier::{Carrier, Free, carry};
    pub use crate::value::probes::lifetimes::{Fill, Filled, Static};
    pub use crate::value::probes::live::{AsAny, never_any};
    pub use crate::value::probes::plan::{Behind, Both, Each, Leaf, NoSize, Shown, Size, SizedAs, form};
    pub use crate::value::probes::record::{
        Dynamic, Printable, Recordable, probe, probe_static, probe_text, record_plain,
    };
    pub use crate::value::stand_in::opaque::{ByDefault, ByJson, ByParsing, Made};
    pub use crate::value::stand_in::pool::Pool;
    pub use crate::value::stand_in::serialized::serializer;
    pub use crate::value::store::Lease;
    pub use crate::{Cx, Doubles, Function, Mock, Opaque, Recorder, Scope, Signature, Spy};
}
