//! Methods whose own bounds on `Self` change what `Self::Name` means, and types that hide several lifetimes.

use std::cell::Cell;

use mocky::{Opaque, mocky};

trait Draw {
    type Error;
    fn draw(&mut self) -> Result<u8, Self::Error>;
}

trait Label {}

#[mocky]
trait Seeded: Sized {
    type Seed;
    fn seed(&self) -> Self::Seed;

    fn roll(&mut self) -> Result<u8, Self::Error>
    where
        Self: Draw,
    {
        self.draw()
    }

    fn either(&mut self) -> Result<u8, Self::Error>
    where
        Self: Draw + Label,
    {
        self.draw()
    }
}

impl Draw for MockSeeded<u8> {
    type Error = String;

    fn draw(&mut self) -> Result<u8, String> {
        Ok(self.seed())
    }
}

impl Label for MockSeeded<u8> {}

#[test]
fn a_type_may_come_from_the_methods_own_bound() {
    let mut seeded = MockSeeded::<u8>::new();
    seeded.seed.returns(4);
    assert_eq!((seeded.roll(), seeded.either()), (Ok(4), Ok(4)));
    seeded.roll.returns_ok(6);
    assert_eq!(seeded.roll(), Ok(6));
    seeded.roll.assert_times(2);
}

#[mocky]
trait Source {
    type Item;
    type Error;
    fn next(&mut self) -> Result<Self::Item, Self::Error>;

    fn left<A: Default, B>(&mut self) -> Result<A, Self::Error>
    where
        Self: Source<Item = (A, B)>,
    {
        self.next().map(|(left, _)| left)
    }
}

#[test]
fn a_method_may_restate_its_own_trait() {
    let mut source = MockSource::<(u8, char), String>::new();
    source.next.returns_ok((1, 'a'));
    assert_eq!(source.left(), Ok(1));
    source.left.returns_ok(Opaque::default());
    assert_eq!(source.left(), Ok(0));
}

#[mocky]
trait Batches {
    type Batch: Send;
    fn batch(&self) -> Self::Batch;

    fn count(&self) -> usize
    where
        Self::Batch: IntoIterator<Item: Send>,
    {
        self.batch().into_iter().count()
    }

    fn shown(&self) -> String
    where
        Self::Batch: IntoIterator,
        <Self::Batch as IntoIterator>::Item: ToString,
    {
        self.batch().into_iter().map(|item| item.to_string()).collect()
    }
}

#[test]
fn a_method_that_no_generic_impl_can_override_keeps_its_body() {
    let batches = MockBatches::<Vec<u8>>::new();
    batches.batch.returns(vec![4, 2]);
    assert_eq!((batches.count(), batches.shown()), (2, "42".into()));
    batches.batch.assert_times(2);
}

struct Transfer<'bus, 'call, Word>(&'call Cell<&'bus Word>);

#[mocky]
trait Device<Word> {
    #[allow(elided_lifetimes_in_paths)]
    fn take(&self, transfer: Transfer<Word>) -> Word;
}

#[test]
fn a_generic_argument_may_hide_two_lifetimes() {
    let (device, word) = (MockDevice::<u8>::new(), 5);
    device.take.answers(|transfer| *transfer.0.get());
    assert_eq!(device.take(Transfer(&Cell::new(&word))), 5);
}
