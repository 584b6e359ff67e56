//! The closures that `answers_async` takes.
//!
//! Where a method's future holds its arguments, an answer's future may borrow them. Its type then differs with their
//! lifetimes, so no one type parameter can stand for it, and the bound names it through the closure:
//!
//! ```text
//! F: for<'a> Starts<(&'a str,), R, Threads> + for<'a> Takes1<&'a str, FutureOf<F, (&'a str,), R>>
//! ```
//!
//! `Starts` runs the closure. `Takes1` only lets the compiler infer its parameters, whether it is written `|key| ..`
//! or `async |key| ..`. `AsyncFnMut` would not do: it infers nothing for the first form, a named `impl FnMut` does not
//! have it, and no stable bound can ask for its future to be `Send`.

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

/// The future of the closure `F`.
///
/// The compiler infers nothing for a closure from a bound that mentions the closure. Through [`Awaitable`], it sees
/// only some future of `R` until it has checked the closure.
pub type FutureOf<F, Arguments, R> = <() as Awaitable<<F as MakesFuture<Arguments, R>>::Future, R>>::Same;

/// See [`FutureOf`].
pub trait Awaitable<Fut, R> {
    /// `Fut` again.
    type Same;
}

impl<Fut: Future<Output = R>, R> Awaitable<Fut, R> for () {
    type Same = Fut;
}

/// As a parameter of a function pointer, it says that every lifetime in `Borrows` outlives `'f`.
pub type Outlive<'f, Borrows> = PhantomData<&'f Borrows>;

macro_rules! takes {
    ($($takes:ident ($($name:ident: $argument:ident),*);)*) => {$(
        impl<F: FnMut($($argument),*) -> Fut, $($argument,)* Fut: Future<Output = R>, R> MakesFuture<($($argument,)*), R> for F {
            // `Fut` would lose the arguments' lifetimes under `for<..>`.
            type Future = F::Output;

            fn make(&mut self, ($($name,)*): ($($argument,)*)) -> Fut {
                self($($name),*)
            }
        }

        /// `FnMut`, in a form whose output may name lifetimes that its parameters show only through an alias.
        pub trait $takes<$($argument,)* Fut>: FnMut($($argument),*) -> Fut {}
        impl<F: FnMut($($argument),*) -> Fut, $($argument,)* Fut> $takes<$($argument,)* Fut> for F {}
    )*};
}

takes! {
    Takes0 ();
    Takes1 (a: A);
    Takes2 (a: A, b: B);
    Takes3 (a: A, b: B, c: C);
    Takes4 (a: A, b: B, c: C, d: D);
    Takes5 (a: A, b: B, c: C, d: D, e: E);
}
