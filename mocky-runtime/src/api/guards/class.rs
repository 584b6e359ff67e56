//! Constructors, static methods and the instances they build.

use std::any::TypeId;
use std::fmt;
use std::ops::Deref;
use std::panic::Location;
use std::sync::Arc;

use super::installed::Installed;
use crate::engine::state::double::{Description, Double};
use crate::engine::state::slot::Slot;
use crate::typed::failing::owner::Answering;
use crate::typed::mock::doubles::{Doubles, Gathered, Mock};
use crate::typed::mock::handle::{Handle, Purpose};

/// A guard over a mock type's constructors, static methods and instances, from [`class`].
///
/// It derefs to the mock type, so `class.connect` is the recorder of that constructor or static method.
#[must_use = "a class is uninstalled as soon as its guard drops; bind it with `let class = ..`"]
pub struct Class<M> {
    // An editor leaves out any recorder that has the name of one of these.
    __installed: Installed,
    __statics: M,
}

/// Takes over the constructors and static methods of `M` on this thread, until the guard drops.
///
/// With no guard, a constructor still builds a fresh mock.
///
/// ```
/// struct Client;
///
/// #[mocky::mocky]
/// impl Client {
///     fn connect(host: &str) -> Self {
///         Client
///     }
///     fn ping(&self) -> u32 {
///         0
///     }
/// }
///
/// let clients = mocky::class::<MockClient>();
/// clients.every(|client| {
///     client.ping.returns(20);
/// });
/// clients.instance(1).ping.returns(900);
///
/// assert_eq!(["near", "far"].map(|host| MockClient::connect(host).ping()), [20, 900]);
/// assert_eq!(clients.count(), 2);
/// assert_eq!(clients.instance(1).connect.call(0).host, "far");
/// ```
#[track_caller]
pub fn class<M: Mock>() -> Class<M> {
    let installed = Installed::class(M::__INFO, TypeId::of::<M>());
    Class {
        __statics: M::__assemble(Handle::of(Arc::clone(installed.double()), Purpose::Internal)),
        __installed: installed,
    }
}

impl<M: Mock> Class<M> {
    /// The instance with this index, to describe or ask about, before or after it is built. Its stubs outrank those of
    /// the same kind from [`every`](Self::every). A query on it fails unless it was built. See [`class`].
    #[must_use]
    pub fn instance(&self, index: usize) -> M {
        M::__assemble(Handle::of(self.__installed.double().instance(index), Purpose::Inspector))
    }

    /// Describes all instances, built or not. It runs once for each, so each has a queue of its own. See [`class`].
    #[track_caller]
    pub fn every(&self, describe: impl Fn(&M) + Send + Sync + 'static) {
        let describe = Arc::new(move |instance: &Arc<Double>| {
            let mock = M::__assemble(Handle::of(Arc::clone(instance), Purpose::Internal));
            // It runs on whichever thread builds the instance, and the mocks that it makes are still the test's.
            let _owned = Answering::begin(&Slot { double: Arc::clone(instance), method: 0 });
            describe(&mock);
        });
        self.__installed.double().describe_every(Description { describe, location: Location::caller() });
    }

    /// How many instances were built. A constructor that fails builds none. See [`class`].
    #[must_use]
    pub fn count(&self) -> usize {
        self.__installed.double().notice();
        self.__installed.double().built()
    }
}

impl<M> Deref for Class<M> {
    type Target = M;

    fn deref(&self) -> &M {
        &self.__statics
    }
}

impl<M> Doubles for Class<M> {
    fn __gather(&self, into: &mut Gathered) {
        into.add(&self.__installed.handle);
    }
}

impl<M> fmt::Debug for Class<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "class::<{}>()", self.__installed.double().info.name)
    }
}
