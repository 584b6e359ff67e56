//! The closures that a signature accepts.
//!
//! Each trait is implemented for the signature, with the closure as its parameter. The one impl that fits then
//! hands the compiler an `Fn*` bound, from which it infers the closure's parameter types.

use std::any::Any;
use std::sync::Arc;

use crate::engine::stub::Runner;

macro_rules! answering {
    ($($(#[$doc:meta])* $name:ident<$($param:ident),*>;)*) => {$(
        $(#[$doc])*
        #[diagnostic::on_unimplemented(
            message = "this recorder cannot take the closure",
            note = "a closure must take the method's parameters and give its result"
        )]
        pub trait $name<$($param),*> {
            /// The function that runs the stored closure.
            fn runner() -> Runner;
        }
    )*};
}

answering! {
    /// For `answers` and `answers_local`.
    Answers<F>;
    /// For `answers_once`. The closure is stored as an `Option`.
    AnswersOnce<F>;
    /// For `answers_with`.
    AnswersWith<F>;
    /// For `answers_async`.
    AnswersAsync<F, Fut>;
}

/// A predicate on live arguments or on the receiver.
pub type Predicate = Arc<dyn Any + Send + Sync>;

/// For `when`.
pub trait When<F> {
    /// Erases the closure.
    fn predicate(closure: F) -> Predicate;
}

/// For `on_where`.
#[diagnostic::on_unimplemented(
    message = "`on_where` is for a spied method that takes `self`, on a type whose parameters are all `'static`",
    note = "`on(&real)` picks a receiver of any spied type"
)]
pub trait OnWhere<F> {
    /// Erases the closure.
    fn predicate(closure: F) -> Predicate;
}

/// Erases a function pointer.
pub fn runner<F: Copy + Send + Sync + 'static>(pointer: F) -> Runner {
    Box::new(pointer)
}

/// Erases a boxed `dyn Fn`.
pub fn predicate<F: ?Sized + Send + Sync + 'static>(closure: Box<F>) -> Predicate {
    Arc::new(closure)
}

/// Undoes [`predicate`].
pub fn predicate_of<F: ?Sized + 'static>(erased: &dyn Any) -> Option<&F> {
    erased.downcast_ref::<Box<F>>().map(|closure| &**closure)
}
