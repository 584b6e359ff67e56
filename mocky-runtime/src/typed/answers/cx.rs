//! What an `answers_with` closure is given besides the arguments.

use std::any::{TypeId, type_name};
use std::marker::PhantomData;
use std::sync::Arc;

use crate::engine::state::double::{Double, Role};
use crate::engine::state::slot::Slot;
use crate::typed::driver::typed_call::TypedCall;
use crate::typed::failing::answers::as_original;
use crate::typed::mock::doubles::Mock;
use crate::typed::mock::handle::{Handle, Purpose, Twin};
use crate::value::arity::for_each_arity;
use crate::value::store::Store;
use crate::value::store::arena::Arena;

/// The context of one call, for [`answers_with`](crate::Recorder::answers_with).
///
/// `this()` is the mock, or on a spy the real receiver. `original(a, ..)` runs a spied function's own body. On an
/// async function it gives the output, and fails if the body has to wait.
///
/// ```
/// struct Greeter(&'static str);
///
/// #[mocky::spy]
/// impl Greeter {
///     fn greet(&self, name: &str) -> String {
///         format!("{} {name}", self.0)
///     }
/// }
///
/// let greet = Greeter::spy_greet();
/// greet.answers_with(|cx, name| format!("{}: {}", cx.this().0.len(), cx.original(&name.to_uppercase())));
/// assert_eq!(Greeter("hi").greet("ada"), "2: hi ADA");
/// ```
pub struct Cx<'s, This, Original = ()> {
    slot: Slot,
    index: usize,
    arena: Option<&'s Arena>,
    twin: Option<&'s Twin>,
    this: This,
    original: Original,
}

/// A mock as the receiver. It is rebuilt on demand, whatever form `self` took.
pub struct Mocked<M>(PhantomData<M>);

/// A spied receiver that the original consumes.
pub struct Moved<T>(pub Option<T>);

/// A function pointer to a spied body. `Arity` is a tuple of one `()` per parameter.
pub struct Body<F, Arity>(pub F, pub PhantomData<Arity>);

impl<'s, M> Cx<'s, Mocked<M>> {
    /// For a result that cannot borrow from the mock.
    #[doc(hidden)]
    pub fn __mocked(call: &'s TypedCall, twin: &'s Twin) -> Self {
        Self { twin: Some(twin), ..Self::__new(call, Some(call.slot()), Mocked(PhantomData), ()) }
    }

    /// For a result that may borrow from `handle`, the receiver's.
    #[doc(hidden)]
    pub fn __borrowed(call: &TypedCall, handle: &'s Handle) -> Self {
        let arena = arena_of(&handle.double);
        let twin = Some(&handle.twin);
        Self { arena, twin, ..Self::__new(call, None, Mocked(PhantomData), ()) }
    }
}

fn arena_of(double: &Double) -> Option<&Arena> {
    (double.role == Role::Mock).then_some(double.arena())
}

impl<'s, This, Original> Cx<'s, This, Original> {
    #[doc(hidden)]
    pub fn __new(call: &TypedCall, owner: Option<&'s Slot>, this: This, original: Original) -> Self {
        let arena = owner.and_then(|owner| arena_of(&owner.double));
        Self { slot: call.slot().clone(), index: call.invocation.index, arena, twin: None, this, original }
    }

    /// How many calls this recorder had before this one, since its log was last cleared.
    ///
    /// ```
    /// let next = mocky::function!(fn() -> usize);
    /// next.answers_with(|cx| cx.index() * 10);
    /// assert_eq!([next.as_fn()(), next.as_fn()()], [0, 10]);
    /// ```
    pub fn index(&self) -> usize {
        self.index
    }

    /// Works on the recorder's one value of type `T`, which starts as its default and is dropped by `reset`.
    ///
    /// ```
    /// let add = mocky::function!(fn(n: u32) -> u32);
    /// add.answers_with(|cx, n| cx.state(|sum: &mut u32| { *sum += n; *sum }));
    /// assert_eq!([add.as_fn()(2), add.as_fn()(3)], [2, 5]);
    /// ```
    #[track_caller]
    pub fn state<T: Default + Send + 'static, R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let store = self.slot.state(TypeId::of::<T>(), || Store::exclusive(Box::new(T::default())));
        let Ok(mut lease) = store.lease() else {
            let problem =
                "is needed by a call that its own closure is waiting for: make that call after `cx.state` returns";
            fail(&self.slot, &format!("its `cx.state` of type `{}` {problem}", type_name::<T>()))
        };
        work(lease.get_mut())
    }

    /// Gives the mock a value to own, and borrows it for as long as the call borrows the mock.
    ///
    /// A spy or a static method has no such borrow, so there the value is never freed.
    ///
    /// ```
    /// #[mocky::mocky]
    /// trait Labels {
    ///     fn label(&self, id: u8) -> &str;
    /// }
    ///
    /// let labels = MockLabels::new();
    /// labels.label.answers_with(|cx, id| cx.lend(format!("#{id}")));
    /// assert_eq!(labels.label(7), "#7");
    /// ```
    pub fn lend<T: Send + Sync + 'static>(&self, value: T) -> &'s T {
        match self.arena {
            Some(arena) => arena.get(arena.push(Box::new(value))).expect("the arena keeps what it was given"),
            None => Box::leak(Box::new(value)),
        }
    }
}

#[track_caller]
fn fail(slot: &Slot, problem: &str) -> ! {
    slot.double.abandon_call(&format!("{}: {problem}", slot.name()))
}

impl<'s, M: Mock + Send + Sync> Cx<'s, Mocked<M>> {
    /// The mock that was called. A result that borrows from `self` may be this, also as a `&dyn Trait`.
    ///
    /// ```
    /// #[mocky::mocky]
    /// trait Sums {
    ///     fn up_to(&self, n: u32) -> u32;
    /// }
    ///
    /// let sums = MockSums::new();
    /// sums.up_to.answers_with(|cx, n| if n == 0 { 0 } else { n + cx.this().up_to(n - 1) });
    /// assert_eq!(sums.up_to(3), 6);
    /// ```
    pub fn this(&self) -> &'s M {
        let assemble = || M::__assemble(Handle::of(Arc::clone(&self.slot.double), Purpose::Internal));
        let twin = self.twin.and_then(|twin| twin.0.get_or_init(|| Box::new(Box::new(assemble()))).downcast_ref());
        twin.expect("a handle belongs to one type of mock")
    }
}

impl<'s, T: ?Sized, Original> Cx<'s, &'s T, Original> {
    /// The receiver of a spied `&self` method.
    pub fn this(&self) -> &'s T {
        self.this
    }
}

impl<'s, T: ?Sized, Original> Cx<'s, &'s mut T, Original> {
    /// The receiver of a spied `&mut self` method.
    pub fn this(&mut self) -> &mut T {
        self.this
    }
}

const CONSUMED: &str = "`cx.original` already consumed the receiver: use it once, and `cx.this()` before that";

impl<T, Original> Cx<'_, Moved<T>, Original> {
    /// The receiver of a spied method that takes `self` by value or in a smart pointer.
    #[track_caller]
    pub fn this(&self) -> &T {
        match &self.this.0 {
            Some(this) => this,
            None => fail(&self.slot, CONSUMED),
        }
    }
}

macro_rules! unit {
    ($_:ident) => {
        ()
    };
}

macro_rules! originals {
    ($(($arg:ident $_matcher:ident $name:ident $_how:ident))*) => {
        originals!(@impl [$($arg $name)*] [] () [&self] [] |cx|);
        originals!(@impl [$($arg $name)*] [T: ?Sized,] &'s T [&self] [&'s T,] |cx| this = cx.this);
        originals!(@impl [$($arg $name)*] [T: ?Sized,] &'s mut T [&'c mut self] [&'c mut T,] |cx| this = &mut *cx.this);
        originals!(@impl [$($arg $name)*] [T,] Moved<T> [&mut self] [T,] |cx| this = match cx.this.0.take() {
            Some(this) => this,
            None => fail(&cx.slot, CONSUMED),
        });
    };
    (@impl [$($arg:ident $name:ident)*] [$($generics:tt)*] $this:ty [$($receiver:tt)*] [$($passed:tt)*] |$cx:ident| $($receiver_name:ident = $value:expr)?) => {
        impl<'s, $($generics)* F> Cx<'s, $this, Body<F, ($(unit!($arg),)*)>> {
            #[doc(hidden)]
            #[track_caller]
            #[allow(clippy::too_many_arguments, clippy::extra_unused_lifetimes, reason = "one shape for every receiver")]
            pub fn original<'c, $($arg,)* R>($($receiver)*, $($name: $arg),*) -> R
            where
                F: Fn($($passed)* $($arg),*) -> R,
            {
                let $cx = originals!(@last $($receiver)*);
                let original = &$cx.original.0;
                $(let $receiver_name = $value;)?
                as_original(move || original($($receiver_name,)? $($name),*))
            }
        }
    };
    (@last $last:tt) => { $last };
    (@last $_first:tt $($rest:tt)+) => { originals!(@last $($rest)+) };
}

for_each_arity!(originals);
