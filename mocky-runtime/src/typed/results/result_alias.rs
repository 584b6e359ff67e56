//! Finds out whether a type that is named like an alias of `Result` is one.
//!
//! For `fn load<T>(&self) -> io::Result<T>` a stub gives an `io::Result<Opaque>`, whose `Ok` value the call converts. A
//! plain `match` would stop the whole mock from compiling if the type were a struct, such as a `SearchResult<T>`. So
//! the `match` goes between two methods of a probe, and only a call that takes such a stub fails:
//!
//! ```text
//! let alias = result_alias::<_, io::Result<T>, Opaque, T>(&stub);
//! alias.close(match alias.open(&call, stub) { Ok(value) => Ok(/* a `T` */), Err(error) => Err(error) })
//! ```

use std::any::type_name;
use std::convert::Infallible;

use crate::typed::driver::typed_call::TypedCall;
use crate::value::probes::ladder::ladder;
use crate::value::text::without_paths;

// `StubValue` is there so that the arms of the `match` have types even where they never run.
ladder!(<Stub, Real, StubValue, RealValue> IsResult NoResult);

/// Starts the probe, taking the stub's type from its value.
#[inline(always)]
pub fn result_alias<Stub, Real, StubValue, RealValue>(_: &Stub) -> IsResult<Stub, Real, StubValue, RealValue> {
    IsResult::IT
}

impl<S, R, E, StubValue> IsResult<Result<S, E>, Result<R, E>, StubValue, R> {
    /// The stub's value.
    pub fn open(&self, _: &TypedCall, stub: Result<S, E>) -> Result<S, E> {
        stub
    }

    /// The call's result.
    pub fn close(&self, result: Result<R, E>) -> Result<R, E> {
        result
    }
}

impl<Stub, Real, S, R> NoResult<Stub, Real, S, R> {
    /// Fails the call.
    #[track_caller]
    pub fn open(&self, call: &TypedCall, _: Stub) -> Result<S, Infallible> {
        call.fail(&format!(
            "cannot turn its stub's `{}` into its result, because that is no `Result` around the `Opaque`: stub it after \
             `of::<..>()`, or put `r#` before the type's name in the signature and give an `Opaque` for all of it",
            without_paths(type_name::<Stub>())
        ))
    }

    /// Never runs.
    pub fn close(&self, _: Result<R, Infallible>) -> Real {
        unreachable!("`open` has failed the call")
    }
}
