//! A value that one thread at a time may use, with waits that never deadlock.

use std::any::Any;
use std::sync::{Condvar, Mutex, PoisonError};

use crate::value::sync::{Thread, lock};

/// Why a stored value cannot be reached right now.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Denied {
    OtherThread,
    Reentered,
    Deadlock,
}

pub(crate) struct Exclusive(Mutex<Home>);

struct Home {
    value: Option<Box<dyn Any + Send>>,
    holder: Option<Thread>,
    wanted: bool,
}

struct Wait {
    waiter: Thread,
    holder: Thread,
    address: usize,
}

/// Every blocked thread in the process, since a cycle may span mocks. Locked only under contention, before any `Home`.
static WAITS: Mutex<Vec<Wait>> = Mutex::new(Vec::new());
static RETURNED: Condvar = Condvar::new();

impl Exclusive {
    pub(super) fn new(value: Box<dyn Any + Send>) -> Self {
        Self(Mutex::new(Home { value: Some(value), holder: None, wanted: false }))
    }

    pub(super) fn take(&self) -> Result<Box<dyn Any + Send>, Denied> {
        let me = Thread::current();
        if let Ok(value) = self.try_take(me) {
            return Ok(value);
        }
        let mut waits = lock(&WAITS);
        loop {
            let holder = match self.try_take(me) {
                Ok(value) => return Ok(value),
                Err(holder) if holder == me => return Err(Denied::Reentered),
                Err(holder) => holder,
            };
            let mut awaited = holder;
            while let Some(wait) = waits.iter().find(|wait| wait.waiter == awaited) {
                awaited = wait.holder;
                if awaited == me {
                    return Err(Denied::Deadlock);
                }
            }
            waits.push(Wait { waiter: me, holder, address: self.address() });
            waits = RETURNED.wait(waits).unwrap_or_else(PoisonError::into_inner);
            waits.retain(|wait| wait.waiter != me);
        }
    }

    fn try_take(&self, me: Thread) -> Result<Box<dyn Any + Send>, Thread> {
        let mut home = lock(&self.0);
        if let Some(value) = home.value.take() {
            home.holder = Some(me);
            return Ok(value);
        }
        home.wanted = true;
        Err(home.holder.unwrap_or(me))
    }

    pub(super) fn put_back(&self, value: Option<Box<dyn Any + Send>>) {
        let mut home = lock(&self.0);
        home.value = value;
        let wanted = home.wanted;
        home.wanted = false;
        drop(home);
        if wanted {
            // Left in place, these waits could look like a cycle before their threads wake.
            lock(&WAITS).retain(|wait| wait.address != self.address());
            RETURNED.notify_all();
        }
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}
