struct First<T>(Option<T>);

trait Take<I> {
    fn take(items: I) -> Self;
}

#[mocky::spy]
impl<I: Iterator> Take<I> for First<I::Item> {
    fn take(mut items: I) -> Self {
        Self(items.next())
    }
}

fn main() {
    assert_eq!(First::take(1..2).0, Some(1));
}
