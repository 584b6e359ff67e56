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

// Each constructor asks of a generic type only that it outlives `'callback`. Inside a closure, the compiler
// cannot always prove that for `'call`.
impl<'call, 'callback, R> Reply<'call, 'callback, R> {
    /// `convert` puts stand-ins for the parts of the output that a test cannot name.
    fn new<T: 'callback>(mut future: Scripted<'call, T>, convert: impl Fn(T) -> R + Send + 'callback) -> Self {
        Self(Scripted::new(poll_fn(move |cx| Pin::new(&mut future).poll(cx).map(&convert))), PhantomData)
    }

    /// For an `AsyncFn*`, which `run` calls. No bound can make its future `Send`.
    pub fn of_async_fn<Original, F: 'callback, Arguments: 'call, T: 'callback>(
        _: Outlives<'callback, Original>,
        callback: F,
        arguments: Arguments,
        run: impl AsyncFnOnce(F, Arguments) -> T + 'static,
        convert: impl Fn(T) -> R + Send + 'callback,
    ) -> Self {
        Self::new(Scripted::local(async move { run(callback, arguments).await }), convert)
    }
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
            pub fn boxed_reply<'call, 'callback, T: 'callback, R>(
                &self,
                future: Pin<Box<dyn Future<Output = T> $($send)* + 'call>>,
                convert: impl Fn(T) -> R + Send + 'callback,
            ) -> Reply<'call, 'callback, R> {
                Reply::new(Scripted::$erase(future), convert)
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
