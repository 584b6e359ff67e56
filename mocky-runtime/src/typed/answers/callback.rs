//! An async callback, as an answer is given it.

use std::cell::{RefCell, RefMut};
use std::future::poll_fn;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};

use super::scripted::{Scripted, fail_answer, on_own_thread};
use crate::value::probes::carrier::{Carrier, Carry, CarryTethered, Tethered};

/// What a callback returns to an answer: a future that borrows the callback's arguments for `'call`.
///
/// It also holds parts of the callback, which lives for `'callback`. A closure that returns this type may assume
/// `'callback: 'call`, which `for<'call>` has no way to say.
pub struct Reply<'call, 'callback, R>(Scripted<'call, R>, PhantomData<&'call mut &'callback ()>);

impl<'call, 'callback, R> Reply<'call, 'callback, R> {
    /// `convert` puts stand-ins for the parts of the output that a test cannot name.
    fn new<T: 'callback>(mut future: Scripted<'call, T>, convert: impl Fn(T) -> R + Send + 'callback) -> Self {
        Self(Scripted::new(poll_fn(move |cx| Pin::new(&mut future).poll(cx).map(&convert))), PhantomData)
    }
}

/// The reply that `Make` gave for an `Input`.
///
/// A generated closure must not relate `'callback` to `'call`, or even call a function whose signature does. Where the
/// arguments have a second lifetime, as in `&'call mut Connection<'_>`, Rust 1.88 would then ask for `'static`. So
/// `Make` takes what lives for `'callback`, `Input` is what lives for `'call`, and this type names neither.
pub struct Replied<Make: Apply<Input>, Input>(pub Make::Output);

impl<Make: Apply<Input>, Input> Replied<Make, Input> {
    /// Calls `make`.
    pub fn new(make: Make, input: Input) -> Self {
        Self(make.apply(input))
    }
}

/// `FnOnce`, with an output that a bound need not name.
pub trait Apply<Input> {
    /// The closure's output.
    type Output;
    /// Calls it.
    fn apply(self, input: Input) -> Self::Output;
}

impl<F: FnOnce(Input) -> Output, Input, Output> Apply<Input> for F {
    type Output = Output;

    fn apply(self, input: Input) -> Output {
        self(input)
    }
}

/// Makes the reply of an `AsyncFn*` from its [`callback_arguments`]. No bound can make its future `Send`.
pub fn async_fn_reply<'callback, Original, F: 'callback, T: 'callback, R>(
    _: Outlives<'callback, Original>,
    callback: F,
    convert: impl Fn(T) -> R + Send + 'callback,
) -> impl for<'call> FnOnce(Box<dyn CallbackArguments<F, T> + 'call>) -> Reply<'call, 'callback, R> {
    move |arguments| Reply::new(arguments.pass_to(callback), convert)
}

/// The arguments for a callback `F` whose future gives `T`, with their types erased.
pub trait CallbackArguments<F, T> {
    /// The future of that call.
    fn pass_to<'call>(self: Box<Self>, callback: F) -> Scripted<'call, T>
    where
        Self: 'call,
        F: 'call,
        T: 'call;
}

impl<F, T, Arguments, Run: AsyncFnOnce(F, Arguments) -> T> CallbackArguments<F, T> for (Arguments, Run) {
    fn pass_to<'call>(self: Box<Self>, callback: F) -> Scripted<'call, T>
    where
        Self: 'call,
        F: 'call,
        T: 'call,
    {
        let (arguments, run) = *self;
        Scripted::local(async move { run(callback, arguments).await })
    }
}

/// Erases a tuple of arguments, with the closure that spreads them over a callback like the first parameter.
pub fn callback_arguments<'call, F, Arguments: 'call, T>(
    _: &F,
    arguments: Arguments,
    run: impl AsyncFnOnce(F, Arguments) -> T + 'static,
) -> Box<dyn CallbackArguments<F, T> + 'call> {
    Box::new((arguments, run))
}

/// A closure that captures this may assume `F: 'callback`. A borrow of a pool does the same for the pool's type.
pub type Outlives<'callback, F> = &'callback PhantomData<fn() -> F>;

/// Makes one.
pub fn outlives<'callback, F: 'callback>(_: &F) -> Outlives<'callback, F> {
    &PhantomData
}

macro_rules! replies {
    ($($rung:ident [$($send:tt)*] $erase:ident;)*) => {$(
        impl<Fut: Future $($send)*> $rung<Fut> {
            /// For a future that does not borrow the callback's arguments.
            pub fn reply<'callback, R>(
                &self,
                future: Fut,
                convert: impl Fn(Fut::Output) -> R + Send + 'callback,
            ) -> Reply<'callback, 'callback, R>
            where
                Fut: 'callback,
            {
                Reply::new(Scripted::$erase(future), convert)
            }

            /// For a boxed future, which may.
            pub fn boxed_reply<'callback, T: 'callback, R, Convert: Fn(T) -> R + Send + 'callback>(
                &self,
                convert: Convert,
            ) -> impl for<'call> FnOnce(Pin<Box<dyn Future<Output = T> $($send)* + 'call>>) -> Reply<'call, 'callback, R>
            + use<'callback, Fut, T, R, Convert> {
                move |future| Reply::new(Scripted::$erase(future), convert)
            }
        }
    )*};
}

replies! {
    Carry [+ Send] new;
    CarryTethered [] local;
}

impl<R> Future for Reply<'_, '_, R> {
    type Output = R;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<R> {
        Pin::new(&mut self.get_mut().0).poll(cx)
    }
}

/// An `AsyncFn` or `AsyncFnMut`. Its futures borrow it, so each of them owns a share.
pub struct AsyncCallback<F>(Tethered<Rc<RefCell<F>>>);

impl<F> AsyncCallback<F> {
    /// No bound can make such futures `Send`, so the callback stays on this thread too.
    pub fn new(callback: F) -> Self {
        Self(Tethered::new(Rc::new(RefCell::new(callback))))
    }

    /// The share for one call.
    pub fn share(&self) -> Share<F> {
        Share(Rc::clone(on_own_thread(self.0.peek())))
    }
}

/// One call's share of an [`AsyncCallback`].
pub struct Share<F>(Rc<RefCell<F>>);

impl<F> Share<F> {
    /// For an `AsyncFn`, which is never borrowed mutably.
    pub fn shared(&self) -> impl Deref<Target = F> {
        self.0.borrow()
    }

    /// For an `AsyncFnMut`.
    pub fn exclusive(&self) -> impl DerefMut<Target = F> {
        self.0.try_borrow_mut().unwrap_or_else(|_| -> RefMut<'_, F> {
            fail_answer("its answer ran an `AsyncFnMut` twice at once: await one call before the next")
        })
    }
}
