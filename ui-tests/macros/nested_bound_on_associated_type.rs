#[mocky::mocky]
trait Batches {
    type Batch;
    fn count(&self) -> usize
    where
        Self::Batch: IntoIterator<Item: Send>;
}

fn main() {}
