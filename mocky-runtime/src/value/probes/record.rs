//! Finds the best way to record a type that the macros know only by name.
//!
//! Each rung derefs to the next, so method lookup stops at the first whose bounds hold. `Elided` is
//! `fn(&()) -> *const Owned`: elision ties any hidden lifetime to the argument, and then no single `Owned` fits.
//!
//! There are two lookups, and the first asks only what can be cloned. The compiler tries every bound of a rung even
//! after one has failed, and `Send` and `Sync` make it walk all that a type holds, such as a connection's whole runtime.

use std::any::type_name;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::mem::needs_drop;

use super::ladder::ladder;
use super::lifetimes::Filled;
use super::plan::Own;
use crate::value::Value;
use crate::value::bookkeeping::{Mishap, copying};
use crate::value::erased::{CloneFn, PrintFn, clone_as, print_as};
use crate::value::log::snapshot::{Reason, Snapshot, holds_sender};
use crate::value::store::Store;
use crate::value::text;

/// The `Elided` of a type that hides no lifetime.
pub(crate) type Unborrowed<O> = for<'a> fn(&'a ()) -> *const O;

ladder!(<Plan, Live, Elided> Cloneable CloneableOk Uncloneable);
ladder!(<Plan, Live, Elided>
    Record RecordShared RecordSendData RecordSend RecordLocalData RecordLocal RecordUnprintable RecordUnprintableSend RecordUnprintableLocal
);
ladder!(<Plan, Live, Elided>
    RecordOk RecordUnprintableOk RecordOkLocal RecordNoneOrErr RecordNone RecordErr RecordUnprintableNoneOrErr
    RecordStatic RecordStaticUnprintable RecordText RecordName
);

/// What `new()` asks of a mock's type parameters that appear in arguments.
#[diagnostic::on_unimplemented(
    message = "`new()` records arguments of type `{Self}`, which needs `Clone + Debug + Send`",
    note = "give it whichever of these it lacks, or make the mock with `default()`, which takes any type but cannot copy its values"
)]
pub trait Recordable: Clone + Debug + Send {}

#[diagnostic::do_not_recommend]
impl<T: Clone + Debug + Send> Recordable for T {}

/// Starts the probe, taking the live type from a value because it may have no name.
#[inline(always)]
pub fn probe<Plan, Live: ?Sized, Elided>(_: &Live) -> Cloneable<Plan, Live, Elided> {
    Cloneable::IT
}

/// Starts the probe for a `'static` type parameter, which an `impl Trait` argument gives no name.
#[inline(always)]
pub fn probe_static<Live: ?Sized>(_: &Live) -> Cloneable<Dynamic, Live, Unborrowed<Live>> {
    Cloneable::IT
}

/// Starts the probe's second lookup for a value that is never copied.
#[inline(always)]
pub fn probe_text<Live: ?Sized>(_: &Live) -> RecordText<(), Live, ()> {
    RecordText::IT
}

impl<P: Own<L, O>, L: ?Sized, O: Clone + 'static> Cloneable<P, L, Unborrowed<O>> {
    /// The first rung to try for a value that can be copied whole.
    #[inline(always)]
    pub fn rung(&self) -> Record<P, L, Unborrowed<O>> {
        Record::IT
    }
}

impl<P, L: ?Sized, O: Clone, F> CloneableOk<P, L, Unborrowed<Result<O, F>>> {
    /// The first rung to try for a `Result` whose `Ok` can be copied.
    #[inline(always)]
    pub fn rung(&self) -> RecordOk<P, L, Unborrowed<Result<O, F>>> {
        RecordOk::IT
    }
}

impl<P, L: ?Sized, S> Uncloneable<P, L, S> {
    /// The first rung to try for any other value.
    #[inline(always)]
    pub fn rung(&self) -> RecordNoneOrErr<P, L, S> {
        RecordNoneOrErr::IT
    }
}

// `impl Debug for dyn Trait` is for `dyn Trait + 'static` alone, which the probe would find out too late. `Elided` is
// `fn(&()) -> *const &Live`.
ladder!(<Elided> Printable NotPrintable);

impl<S: for<'a> Filled<'a>> Printable<S>
where
    for<'a> <S as Filled<'a>>::Type: Debug,
{
    /// Starts the probe for a value that is `Debug` whatever it borrows.
    pub fn probe<Live: ?Sized>(&self, live: &Live) -> RecordText<(), Live, ()> {
        probe_text(live)
    }
}

impl<S> NotPrintable<S> {
    /// Ends the probe for any other.
    pub fn probe<Live: ?Sized>(&self, _: &Live) -> RecordName<(), Live, ()> {
        RecordName((PhantomData, PhantomData, PhantomData))
    }
}

fn copy(
    name: &'static str,
    is_data: bool,
    make: &dyn Fn() -> Store,
    clone: CloneFn,
    print: Option<PrintFn>,
) -> Value<'static> {
    let mut store = None;
    let mishap = copying(&mut || store = Some(make())).err();
    let (None, Some(store)) = (mishap, store) else {
        return Snapshot::missing(name, None, Reason::Failed(mishap.unwrap_or(Mishap::Panicked))).into();
    };
    let copy = Snapshot::copy(name, store, clone, print);
    if holds_sender(name) && (!is_data || prints_channel(&copy)) {
        return Snapshot::missing(name, print.is_some().then_some(&copy), Reason::Sender).into();
    }
    copy.into()
}

/// Whether the sender of one of std's, tokio's or futures' channels is inside, as in a newtype with its own `PartialEq`.
fn prints_channel(value: &Snapshot) -> bool {
    const SENDERS: [&str; 4] = ["Sender { .. }", "Sender { chan: Tx", "Sender { closed: ", "broadcast::Sender"];
    text::capture(value).is_some_and(|text| SENDERS.iter().any(|sender| text.contains(sender)))
}

macro_rules! copying_rungs {
    ($($rung:ident [$($bounds:tt)*] $is_data:literal, $store:path, $print:expr;)*) => {$(
        impl<P: Own<L, O>, L: ?Sized, O: Clone + 'static $($bounds)*> $rung<P, L, Unborrowed<O>> {
            /// Copies the value.
            pub fn record(&self, live: &L) -> Value<'static> {
                copy(type_name::<O>(), $is_data || !needs_drop::<O>(), &|| $store(Box::new(P::own(live))), clone_as::<O>, $print)
            }
        }
    )*};
}

// A channel's sender is never `PartialEq` and always has a `Drop`, so any other type is data, whatever its name.
copying_rungs! {
    Record [+ Debug + Send + Sync + PartialEq] true, Store::Shared, Some(print_as::<O>);
    RecordShared [+ Debug + Send + Sync] false, Store::Shared, Some(print_as::<O>);
    RecordSendData [+ Debug + Send + PartialEq] true, Store::exclusive, Some(print_as::<O>);
    RecordSend [+ Debug + Send] false, Store::exclusive, Some(print_as::<O>);
    RecordLocalData [+ Debug + PartialEq] true, Store::local, Some(print_as::<O>);
    RecordLocal [+ Debug] false, Store::local, Some(print_as::<O>);
    RecordUnprintable [+ Send + Sync] false, Store::Shared, None;
    RecordUnprintableSend [+ Send] false, Store::exclusive, None;
    RecordUnprintableLocal [] false, Store::local, None;
}

/// Marks a type parameter that is known to be `'static`, whose values may turn out to be of a common type.
pub struct Dynamic;

impl<L: Debug + 'static, S> RecordStatic<Dynamic, L, S> {
    /// Copies a value of a common type, and keeps the text of any other.
    pub fn record(&self, live: &L) -> Value<'static> {
        Value::recognize(live)
            .unwrap_or_else(|| Snapshot::missing(type_name::<L>(), Some(live), Reason::NotOwnable).into())
    }
}

impl<L: 'static, S> RecordStaticUnprintable<Dynamic, L, S> {
    /// Copies a value of a common type, and keeps the type's name for any other.
    pub fn record(&self, live: &L) -> Value<'static> {
        Value::recognize(live).unwrap_or_else(|| Value::unseen(type_name::<L>()))
    }
}

impl<T: Clone> Own<T, T> for Dynamic {
    fn own(live: &T) -> T {
        live.clone()
    }
}

impl<P, L: Debug + ?Sized, S> RecordText<P, L, S> {
    /// Keeps the `Debug` text.
    pub fn record(&self, live: &L) -> Value<'static> {
        Snapshot::missing(type_name::<L>(), Some(&live), Reason::NotOwnable).into()
    }
}

impl<P, L: ?Sized, S> RecordName<P, L, S> {
    /// Keeps the type's name.
    pub fn record(&self, _: &L) -> Value<'static> {
        Value::unseen(type_name::<L>())
    }
}

/// Records a type that the macros know to be plain data, which spares the compiler the probe.
pub fn record_plain<L: ToOwned + ?Sized>(live: &L) -> Value<'static>
where
    L::Owned: Clone + Debug + Send + Sync + 'static,
{
    let store = Store::Shared(Box::new(live.to_owned()));
    Snapshot::copy(type_name::<L::Owned>(), store, clone_as::<L::Owned>, Some(print_as::<L::Owned>)).into()
}
