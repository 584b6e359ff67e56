//! Takes a value into a future that must be `Send`, whether or not the value is.

use send_wrapper::SendWrapper;

use super::ladder::ladder;

/// A value on its way into a future that must be `Send`. Each method gives `None` on a thread that may not touch it.
pub trait Carrier: Sized {
    /// The value's type.
    type Cargo;
    /// Borrows the value.
    fn peek(&self) -> Option<&Self::Cargo>;
    /// Borrows the value mutably.
    fn peek_mut(&mut self) -> Option<&mut Self::Cargo>;
    /// Gives the value back.
    fn unload(self) -> Option<Self::Cargo>;
}

/// Borrows the value, unless its carrier is gone.
#[inline(always)]
pub(crate) fn peek<C: Carrier>(carrier: &Option<C>) -> Option<&C::Cargo> {
    match carrier {
        Some(carrier) => carrier.peek(),
        None => None,
    }
}

/// Carries a value that is `Send`, or that may make its future what it is itself.
pub struct Free<T>(pub T);

/// Carries any other value, for its own thread only.
pub struct Tethered<T>(Option<SendWrapper<T>>);

impl<T> Tethered<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Some(SendWrapper::new(value)))
    }
}

impl<T> Carrier for Free<T> {
    type Cargo = T;

    #[inline(always)]
    fn peek(&self) -> Option<&T> {
        Some(&self.0)
    }

    fn peek_mut(&mut self) -> Option<&mut T> {
        Some(&mut self.0)
    }

    #[inline(always)]
    fn unload(self) -> Option<T> {
        Some(self.0)
    }
}

impl<T> Carrier for Tethered<T> {
    type Cargo = T;

    fn peek(&self) -> Option<&T> {
        self.0.as_ref().filter(|value| value.valid()).map(|value| &**value)
    }

    fn peek_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut().filter(|value| value.valid()).map(|value| &mut **value)
    }

    fn unload(mut self) -> Option<T> {
        self.0.take_if(|value| value.valid()).map(SendWrapper::take)
    }
}

impl<T> Drop for Tethered<T> {
    fn drop(&mut self) {
        // It may borrow, so it cannot wait for its thread, and no other may drop it.
        std::mem::forget(self.0.take_if(|value| !value.valid()));
    }
}

ladder!(<T> Carry CarryTethered);

/// Starts the probe for a carrier.
pub fn carry<T>(_: &T) -> Carry<T> {
    Carry::IT
}

impl<T: Send> Carry<T> {
    /// Picks [`Free`].
    pub fn load(&self, value: T) -> Free<T> {
        Free(value)
    }
}

impl<T> CarryTethered<T> {
    /// Picks [`Tethered`].
    pub fn load(&self, value: T) -> Tethered<T> {
        Tethered::new(value)
    }
}
