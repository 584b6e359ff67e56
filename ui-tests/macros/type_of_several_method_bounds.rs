#[mocky::mocky]
trait Pipe {
    fn pull(&mut self) -> Self::Item
    where
        Self: Iterator + std::ops::Deref;
}

fn main() {}
