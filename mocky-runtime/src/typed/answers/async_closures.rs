//! The closures that `answers_async` takes.
//!
//! Where a method's future holds its arguments, an answer's future may borrow them. Its type then differs with their
//! lifetimes, so no one type parameter can stand for it, and the bound leaves it unnamed:
//!
//! ```text
//! F: for<'a> Starts<(&'a str,), R, Threads>
//! ```
//!
//! `AsyncFnMut` would not do: a named `impl FnMut` does not have it, and no stable bound can ask for its future to be
//! `Send`. The compiler learns the closure's parameter types from [another bound](super::closure_inference).

use std::marker::PhantomData;

use super::scripted::Scripted;

/// The method's future holds all its arguments, or copies of them.
pub struct Captured;
/// The method's future may outlive an argument, so an answer's must be `'static`.
pub struct Detached;

/// The method's future holds its arguments, so that an answer's future may borrow them.
#[diagnostic::on_unimplemented(
    message = "this method's future does not hold its arguments, so an `async` closure cannot",
    note = "give `answers_async` a plain closure, which copies what it needs and returns an `async move` block"
)]
pub trait CapturesArguments {}
impl CapturesArguments for Captured {}

/// The method's future may be sent to another thread.
pub struct AnyThread;
/// The method's future is boxed without `Send`.
pub struct OneThread;

/// The futures that `AnyThread` and `OneThread` accept as answers.
pub trait Polls<Fut: Future> {
    /// Erases one.
    fn erase<'f>(future: Fut) -> Scripted<'f, Fut::Output>
    where
        Fut: 'f;
}

impl<Fut: Future + Send> Polls<Fut> for AnyThread {
    fn erase<'f>(future: Fut) -> Scripted<'f, Fut::Output>
    where
        Fut: 'f,
    {
        Scripted::new(future)
    }
}

impl<Fut: Future> Polls<Fut> for OneThread {
    fn erase<'f>(future: Fut) -> Scripted<'f, Fut::Output>
    where
        Fut: 'f,
    {
        Scripted::local(future)
    }
}

/// A closure from the tuple `Arguments` to a future of `R`.
pub trait MakesFuture<Arguments, R> {
    /// That future.
    type Future: Future<Output = R>;
    /// Calls the closure.
    fn make(&mut self, arguments: Arguments) -> Self::Future;
}

/// A closure whose future `Threads` accepts.
pub trait Starts<Arguments, R, Threads>: MakesFuture<Arguments, R> + 'static {
    /// Calls the closure, and erases its future.
    fn start<'f>(&mut self, arguments: Arguments) -> Scripted<'f, R>
    where
        Arguments: 'f,
        R: 'f;
}

impl<F: MakesFuture<Arguments, R> + 'static, Arguments, R, Threads: Polls<F::Future>> Starts<Arguments, R, Threads>
    for F
{
    fn start<'f>(&mut self, arguments: Arguments) -> Scripted<'f, R>
    where
        Arguments: 'f,
        R: 'f,
    {
        Threads::erase(self.make(arguments))
    }
}

/// As a parameter of a function pointer, it says that every lifetime in `Borrows` outlives `'f`.
pub type Outlive<'f, Borrows> = PhantomData<&'f Borrows>;

macro_rules! makes_future {
    ($(($($name:ident: $argument:ident),*);)*) => {$(
        impl<F: FnMut($($argument),*) -> Fut, $($argument,)* Fut: Future<Output = R>, R> MakesFuture<($($argument,)*), R> for F {
            // `Fut` would lose the arguments' lifetimes under `for<..>`.
            type Future = F::Output;

            fn make(&mut self, ($($name,)*): ($($argument,)*)) -> Fut {
                self($($name),*)
            }
        }
    )*};
}

makes_future! {
    ();
    (a: A);
    (a: A, b: B);
    (a: A, b: B, c: C);
    (a: A, b: B, c: C, d: D);
    (a: A, b: B, c: C, d: D, e: E);
}
