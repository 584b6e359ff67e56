//! The closures that a signature accepts.
//!
//! Each trait is implemented for the signature, with the closure as its parameter. The one impl that fits then
//! hands the compiler an `Fn*` bound, from which it infers the closure's parameter types.

use std::any::Any;
use std::sync::Arc;

use crate::engine::stubs::stub::Runner;
use crate::value::store::bound::Bound;

macro_rules! answering {
    ($($(#[$doc:meta])* $name:ident<$($param:ident),*>;)*) => {$(
        $(#[$doc])*
        pub trait $name<$($param),*> {
            /// The function that runs the stored closure.
            #[doc(hidden)]
            const RUNNER: Runner;
        }
    )*};
}

answering! {
    /// `F` is an `FnMut` closure that takes the method's arguments and gives its result.
    Answers<F>;
    /// `F` is an `FnOnce` closure that takes the method's arguments and gives its result.
    AnswersOnce<F>;
    /// `F` is an `Fn` closure that takes a [`Cx`](crate::Cx) and the method's arguments, and gives its result.
    AnswersWith<F>;
    /// `F` is a closure that takes the method's arguments and gives a future of its result. The compiler infers `Fut`:
    /// that future, or what stands for it where it may borrow the arguments.
    AnswersAsync<F, Fut, Arguments, Threads>;
    /// `F` is an `async` closure that takes the method's arguments and gives its result.
    AnswersAsyncLocal<F>;
}

/// A predicate on live arguments or on the receiver.
pub type Predicate = Arc<dyn Any + Send + Sync>;

/// `F` is an `Fn` closure that takes a reference to each of the method's arguments, and gives a `bool`.
pub trait When<F> {
    #[doc(hidden)]
    fn predicate(closure: impl StoredPredicate<F>) -> Predicate;
}

/// `F` is an `Fn` closure that takes a reference to a spied method's receiver, and gives a `bool`.
#[diagnostic::on_unimplemented(
    message = "`on_where` is for a spied method that takes `self`, on a type whose parameters are all `'static`",
    note = "`on(&real)` picks a receiver of any spied type"
)]
pub trait OnWhere<F> {
    #[doc(hidden)]
    fn predicate(closure: impl StoredPredicate<F>) -> Predicate;
}

/// Keeps a predicate inside a mock, which is `Send` and `Sync` even where the predicate is not.
pub trait StoredPredicate<F>: Send + Sync + 'static {
    /// The predicate.
    fn get(&self) -> &F;
}

/// Holds a predicate for every thread.
pub(crate) struct Anywhere<F>(pub(crate) F);

impl<F: Send + Sync + 'static> StoredPredicate<F> for Anywhere<F> {
    #[inline(always)]
    fn get(&self) -> &F {
        &self.0
    }
}

impl<F> StoredPredicate<F> for Bound<F> {
    fn get(&self) -> &F {
        Bound::get(self).unwrap_or_else(|| panic!("a `when_local` closure runs only on the thread that wrote it"))
    }
}

/// A closure that is `Send`, `Sync` and `'static`, so that any threads may run it at once.
#[diagnostic::on_unimplemented(
    message = "this closure is not `Send` and `Sync`, so other threads could not use the mock",
    label = "captures a value that threads cannot share",
    note = "use `when_local`, which fails a call from another thread instead"
)]
pub trait Shareable: Sized {
    #[doc(hidden)]
    fn stored(self) -> impl StoredPredicate<Self>;
}

#[diagnostic::do_not_recommend]
impl<F: Send + Sync + 'static> Shareable for F {
    #[inline(always)]
    fn stored(self) -> impl StoredPredicate<Self> {
        Anywhere(self)
    }
}

/// A tuple of parameters that has the runtime's own closures.
pub trait InferredPredicate {
    /// What its `when` closures are erased as.
    type Erased: ?Sized;
}

/// Erases a boxed `dyn Fn`.
pub fn predicate<F: ?Sized + Send + Sync + 'static>(closure: Box<F>) -> Predicate {
    Arc::new(closure)
}

/// Undoes [`predicate`].
pub fn predicate_of<F: ?Sized + 'static>(erased: &dyn Any) -> Option<&F> {
    match erased.downcast_ref::<Box<F>>() {
        Some(closure) => Some(closure),
        None => None,
    }
}
