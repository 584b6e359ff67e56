//! One type for an `impl Trait` result that may come from a stub or from the original.

use std::{fmt, io};

/// Forwards the traits that the macros know it to have.
#[derive(Clone)]
pub enum Either<Stubbed, Real> {
    /// From a stub.
    Stubbed(Stubbed),
    /// From the original.
    Real(Real),
}

macro_rules! forward {
    ($(fn $name:ident($this:ty $(, $argument:ident: $ty:ty)*) -> $result:ty;)*) => {$(
        fn $name(self: $this $(, $argument: $ty)*) -> $result {
            match self {
                Self::Stubbed(inner) => inner.$name($($argument),*),
                Self::Real(inner) => inner.$name($($argument),*),
            }
        }
    )*};
}

impl<S: Iterator, R: Iterator<Item = S::Item>> Iterator for Either<S, R> {
    type Item = S::Item;

    forward! {
        fn next(&mut Self) -> Option<S::Item>;
        fn size_hint(&Self) -> (usize, Option<usize>);
        fn nth(&mut Self, n: usize) -> Option<S::Item>;
        fn count(Self) -> usize;
        fn last(Self) -> Option<S::Item>;
    }
}

impl<S: DoubleEndedIterator, R: DoubleEndedIterator<Item = S::Item>> DoubleEndedIterator for Either<S, R> {
    forward! {
        fn next_back(&mut Self) -> Option<S::Item>;
        fn nth_back(&mut Self, n: usize) -> Option<S::Item>;
    }
}

impl<S: ExactSizeIterator, R: ExactSizeIterator<Item = S::Item>> ExactSizeIterator for Either<S, R> {}

impl<S: fmt::Display, R: fmt::Display> fmt::Display for Either<S, R> {
    forward! { fn fmt(&Self, f: &mut fmt::Formatter<'_>) -> fmt::Result; }
}

impl<S: fmt::Debug, R: fmt::Debug> fmt::Debug for Either<S, R> {
    forward! { fn fmt(&Self, f: &mut fmt::Formatter<'_>) -> fmt::Result; }
}

impl<T: ?Sized, S: AsRef<T>, R: AsRef<T>> AsRef<T> for Either<S, R> {
    forward! { fn as_ref(&Self) -> &T; }
}

impl<S: io::Read, R: io::Read> io::Read for Either<S, R> {
    forward! {
        fn read(&mut Self, buffer: &mut [u8]) -> io::Result<usize>;
        fn read_exact(&mut Self, buffer: &mut [u8]) -> io::Result<()>;
    }
}

impl<S: io::Write, R: io::Write> io::Write for Either<S, R> {
    forward! {
        fn write(&mut Self, buffer: &[u8]) -> io::Result<usize>;
        fn write_all(&mut Self, buffer: &[u8]) -> io::Result<()>;
        fn flush(&mut Self) -> io::Result<()>;
    }
}

/// Awaits whichever future this is. Pinning it in place any other way would take `unsafe`.
pub async fn await_either<S: Future, R: Future<Output = S::Output>>(either: Either<S, R>) -> S::Output {
    match either {
        Either::Stubbed(future) => future.await,
        Either::Real(future) => future.await,
    }
}

/// Runs a spied body whose result must be wrapped. `FnOnce` lets the body return what it borrows from its captures.
#[inline(always)]
pub fn run_body<R>(body: impl FnOnce() -> R) -> R {
    body()
}
