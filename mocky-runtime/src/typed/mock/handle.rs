//! The part of a generated mock that is not a recorder.

use std::any::Any;
use std::borrow::BorrowMut;
use std::fmt;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

use once_cell::race::OnceBox;

use crate::engine::state::class::is_describing_every;
use crate::engine::state::double::{Copier, Double, Role};
use crate::engine::state::info::Info;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::stub::Stub;
use crate::typed::failing::owner::new_double;
use crate::typed::failing::raise::{abandon, leave_phantom_call};
use crate::value::bookkeeping::Bookkeeping;
use crate::value::store::arena::Arena;
use crate::value::sync::lock;

/// Values lent mutably through one handle, by the stub that lent them.
pub(crate) type Borrowed = Vec<(Arc<Stub>, Box<dyn Any + Send>)>;

/// One owner of a double. Dropping it raises what failed inside calls, and the last one checks the counted stubs.
pub struct Handle {
    pub(crate) double: Arc<Double>,
    /// Only ever reached through `&mut self`; the mutex is there to keep the mock `Sync`. A trait object, for the same
    /// reason as the contents of a [`Double`].
    borrowed: Option<Box<dyn BorrowMut<Mutex<Borrowed>> + Send + Sync>>,
    pub(crate) purpose: Purpose,
    pub(crate) twin: Twin,
    /// It holds [`Loans`], as a trait object for that reason too.
    loans: OnceBox<Box<dyn Any + Send + Sync>>,
}

/// What one handle has lent for `returns_mock`, by the stub that asked for it.
#[derive(Default)]
pub(crate) struct Loans {
    arena: Arena,
    places: Mutex<Vec<(Arc<Stub>, usize)>>,
}

impl Loans {
    pub(crate) fn of(&self, stub: &Arc<Stub>, make: &dyn Fn() -> Box<dyn Any + Send + Sync>) -> Option<&dyn Any> {
        let known = lock(&self.places).iter().find(|(own, _)| Arc::ptr_eq(own, stub)).map(|(_, place)| *place);
        self.arena.any(known.unwrap_or_else(|| {
            let place = self.arena.push(make());
            lock(&self.places).push((Arc::clone(stub), place));
            place
        }))
    }
}

/// Where `cx.this()` keeps the mock that it builds. The double cannot, since the mock would then own itself.
#[derive(Default)]
pub struct Twin(pub(crate) OnceBox<Box<dyn Any + Send + Sync>>);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// The mock itself, or a clone.
    Value,
    /// What a class gives the test to describe and ask with.
    Inspector,
    /// Made and dropped by the runtime, out of the test's sight.
    Internal,
}

impl std::panic::UnwindSafe for Handle {}
impl std::panic::RefUnwindSafe for Handle {}

impl Handle {
    /// A fresh mock.
    pub fn new(info: &'static Info) -> Self {
        Self::of(Arc::new(new_double(info, Role::Mock)), Purpose::Value)
    }

    /// A fresh generic mock that can record values of its type parameters.
    pub fn with_copiers(info: &'static Info, copiers: Box<[Copier]>) -> Self {
        let mut double = new_double(info, Role::Mock);
        double.copiers = copiers;
        Self::of(Arc::new(double), Purpose::Value)
    }

    pub(crate) fn of(double: Arc<Double>, purpose: Purpose) -> Self {
        if purpose == Purpose::Value {
            double.values.fetch_add(1, Ordering::Relaxed);
        }
        Self { double, borrowed: None, purpose, twin: Twin::default(), loans: OnceBox::new() }
    }

    pub(crate) fn loans(&self) -> &Loans {
        let loans = self.loans.get_or_init(|| Box::new(Box::new(Loans::default())));
        loans.downcast_ref().expect("nothing else is kept there")
    }

    pub(crate) fn borrowed(&mut self) -> &mut Borrowed {
        let borrowed = self.borrowed.get_or_insert_with(|| Box::new(Mutex::new(Borrowed::new())));
        (**borrowed).borrow_mut().get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn slot(&self, method: usize) -> Slot {
        Slot { double: Arc::clone(&self.double), method }
    }

    /// The slot of each recorder.
    pub fn slots<const N: usize>(&self) -> [Slot; N] {
        std::array::from_fn(|method| self.slot(method))
    }

    /// Whether dropping this handle stands for dropping the mocked value.
    pub fn is_owner(&self) -> bool {
        self.purpose == Purpose::Value
    }

    /// The mock's `Debug` output. It leaves the log out, because recorded values may hold the mock itself.
    pub fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.double.given_name() {
            Some(name) => f.debug_tuple(self.double.info.name).field(&name).finish(),
            None => f.write_str(self.double.info.name),
        }
    }
}

impl Clone for Handle {
    fn clone(&self) -> Self {
        Self::of(Arc::clone(&self.double), if Bookkeeping::is_copying() { Purpose::Internal } else { Purpose::Value })
    }
}

/// Fails a call to a method that has no recorder, remembering that on the mock if there is a receiver.
#[track_caller]
pub fn refuse<R>(mock: Option<&Handle>, message: &str) -> R {
    match mock {
        Some(mock) => mock.double.abandon_call(message),
        None => {
            leave_phantom_call();
            abandon(message)
        }
    }
}

/// Unwraps a wrapper's exclusive access to a real object that it keeps in an `Arc` or `Rc`.
#[track_caller]
pub fn unshared<T>(real: Option<T>) -> T {
    match real {
        Some(real) => real,
        None => abandon(
            "this call needs the wrapped object to itself, but a clone of the wrapper or an earlier `Arc<Self>` or \
             `Rc<Self>` call still shares it: drop those first, or stub the method",
        ),
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        let double = &self.double;
        let is_last = self.purpose == Purpose::Value && double.values.fetch_sub(1, Ordering::AcqRel) == 1;
        if is_last {
            // A take that waits for a call may now give up.
            double.waiters().wake();
        }
        // It runs also when the line below panics, so that the counts are not reported later as forgotten.
        let _counts = (is_last && double.is_counting.load(Ordering::Acquire)).then(|| JudgeCounts(double));
        if self.purpose != Purpose::Internal {
            double.raise_remembered();
        }
    }
}

/// Counts as one more handle while a call's future waits for its first poll, since the future may outlive the mock.
pub(crate) struct Unpolled(Arc<Double>);

impl Unpolled {
    /// `None` where no handle's drop would check a count.
    pub(crate) fn new(double: &Arc<Double>) -> Option<Self> {
        let another = |handles: usize| (handles > 0).then_some(handles + 1);
        let is_needed = double.is_counting.load(Ordering::Acquire)
            && double.values.fetch_update(Ordering::AcqRel, Ordering::Acquire, another).is_ok();
        is_needed.then(|| Self(Arc::clone(double)))
    }
}

impl Drop for Unpolled {
    fn drop(&mut self) {
        if self.0.values.fetch_sub(1, Ordering::AcqRel) == 1 {
            drop(JudgeCounts(&self.0));
        }
    }
}

struct JudgeCounts<'d>(&'d Arc<Double>);

impl Drop for JudgeCounts<'_> {
    fn drop(&mut self) {
        // A test may clone an instance while it describes it, before the code under test has any handle.
        let is_unbuilt = self.0.membership().is_some_and(|member| member.built.is_none());
        if self.0.role == Role::Mock && !is_unbuilt && !is_describing_every(self.0) {
            self.0.judge_counts();
        }
    }
}
