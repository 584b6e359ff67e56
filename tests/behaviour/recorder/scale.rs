//! Sizes at which quadratic work would not finish, and recursion would overflow a small stack.

use crate::support::*;

fn drop_on_a_small_stack(value: impl Send + 'static) {
    std::thread::Builder::new().stack_size(128 * 1024).spawn(move || drop(value)).unwrap().join().unwrap();
}

#[test]
fn a_million_calls() {
    let shop = MockShop::new();
    shop.price.returns(1);
    assert_eq!((0..1_000_000).map(|id| shop.price(id)).sum::<u32>(), 1_000_000);
    shop.price.with(999_999).assert_once();
    assert_eq!(shop.price.last().index(), 999_999);
    drop_on_a_small_stack(shop);
}

#[test]
fn two_hundred_thousand_queued_values() {
    let shop = MockShop::new();
    shop.price.returns(0);
    (0..200_000).for_each(|value| _ = shop.price.returns_once(value));
    (0..200_000).for_each(|value| _ = shop.stock.with("a").returns_once(Ok(value)));
    assert!((0..100_000).all(|value| shop.price(0) == value && shop.stock("a") == Ok(value)));
    drop_on_a_small_stack(shop);
}

#[mocky::mocky]
trait Connection {
    fn open(id: u32) -> Self;
    fn label(&self, id: u32) -> &str;
}

#[test]
fn a_hundred_thousand_instances() {
    let connections = mocky::class::<MockConnection>();
    connections.every(|connection| _ = connection.label.returns("open"));
    assert!((0..100_000).all(|id| MockConnection::open(id).label(id) == "open"));
    assert_eq!(connections.instance(99_999).open.first().id, 99_999);
    drop_on_a_small_stack(connections);
}

#[test]
fn a_hundred_thousand_lent_values() {
    let connection = MockConnection::new();
    connection.label.answers_with(|cx, id| cx.lend(id.to_string()));
    let labels: Vec<&str> = (0..100_000).map(|id| connection.label(id)).collect();
    assert_eq!((labels[0], labels[99_999]), ("0", "99999"));
    drop_on_a_small_stack(connection);
}
