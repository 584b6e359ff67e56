trait Holds<T> {}

#[mocky::mocky]
trait Store {
    type Slot<T>: Holds<T>;
}

fn main() {}
