//! A getter that follows its setter.

use std::panic::Location;
use std::sync::{Arc, Mutex};

use super::recorder::Recorder;
use crate::engine::stubs::narrowing::Narrowing;
use crate::engine::stubs::ranking::Tier;
use crate::engine::stubs::stub::{Answer, Source, Stub};
use crate::engine::stubs::watcher::Action;
use crate::typed::failing::raise::OrFail;
use crate::typed::signatures::param::Param;
use crate::typed::signatures::signature::{Sig, Signature};
use crate::value::Value;
use crate::value::erased::fill;
use crate::value::store::Store;
use crate::value::sync::lock;

/// A signature with one parameter, which the log owns as `T`.
#[diagnostic::on_unimplemented(
    message = "a property's setter must take one argument, whose owned form is the getter's `{T}`"
)]
pub trait Setter<T> {}

#[diagnostic::do_not_recommend]
impl<T, N, P: Param<Owned = T>, R, This, C> Setter<T> for Sig<N, (P,), R, This, C> {}

/// The current value is swapped whole, so that cloning and dropping it happen outside the lock.
type Current<T> = Arc<Mutex<Arc<T>>>;

/// Makes `getter` return what `setter` was last given, or `initial` at first and after a reset.
///
/// Both are logged as usual, and other stubs on the getter come first. A setter that returns a value needs a stub.
///
/// ```
/// #[mocky::mocky]
/// trait Volume {
///     fn level(&self) -> u8;
///     fn set_level(&mut self, level: u8);
/// }
///
/// let mut volume = MockVolume::new();
/// mocky::property(&volume.level, &volume.set_level, 3);
/// volume.set_level(9);
/// assert_eq!(volume.level(), 9);
/// ```
#[track_caller]
pub fn property<G, S>(getter: &Recorder<G>, setter: &Recorder<S>, initial: G::Output)
where
    G: Signature<Output: Clone + Send + Sync>,
    S: Setter<G::Output>,
{
    let initial = Arc::new(initial);
    let current: Current<G::Output> = Arc::new(Mutex::new(Arc::clone(&initial)));
    let set = {
        let current = Arc::clone(&current);
        move |value| {
            let previous = std::mem::replace(&mut *lock(&current), value);
            drop(previous);
        }
    };

    let assign = {
        let set = set.clone();
        move |argument: &Value<'static>| {
            let mut value = None::<G::Output>;
            argument.copy_into(&mut value).map(|()| value.map(Arc::new).map_or((), &set))
        }
    };
    setter.__slot.watch(Narrowing::EVERYTHING, Action::Assign(Box::new(assign))).or_abandon();

    let answer = Answer::Value(Store::Shared(Box::new(current)), |lease, slot| {
        let value = Arc::clone(&lock(lease.get::<Current<G::Output>>()));
        fill(slot, G::Output::clone(&value));
    });
    let source = Source { verb: "property", location: Location::caller() };
    let stub = Stub::new(Narrowing::EVERYTHING, answer, source, false);
    getter.__slot.with_table(|table| {
        table.stubs.add(Arc::new(stub), Tier::Property, None);
        table.on_reset.push(Arc::new(move || set(Arc::clone(&initial))));
    });
}
