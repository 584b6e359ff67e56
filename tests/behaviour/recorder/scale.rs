//! Sizes at which quadratic work would not finish, and recursion would overflow a small stack.

use mocky::matchers::{any, within};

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

#[test]
fn fifty_thousand_stubs_and_queries_by_value() {
    let shop = MockShop::new();
    for id in 0..50_000 {
        shop.price.with(id).times(1).returns(id);
        shop.total.with(7, id).returns(id);
        shop.stock.nth(id as usize).returns_ok(id);
    }
    for id in 0..50_000 {
        assert_eq!((shop.price(id), shop.total(7, id), shop.stock(&id.to_string())), (id, id, Ok(id)));
        shop.stock.assert_times(id as usize + 1);
        shop.stock.with(id.to_string()).assert_once();
    }
    drop_on_a_small_stack(shop);
}

#[test]
fn a_long_log_still_shows_a_query_every_call_that_could_match() {
    let shop = MockShop::new();
    shop.total.returns(0);
    (0..1_000).for_each(|id| _ = shop.total(id % 10, id));
    for _ in 0..10 {
        shop.total.with(3, any()).assert_times(100);
        shop.total.with(any(), 999).assert_once();
        assert_eq!(shop.total.with(3, within(500..)).nth(1).first().count, 513);
    }
    shop.total.record_values(false);
    shop.total(4, 0);
    assert_panics("record_values(false)", || shop.total.with(3, any()).count());
}

#[test]
fn many_stubs_keep_their_order_whatever_they_match_on() {
    let shop = MockShop::new();
    (0..100).for_each(|id| _ = shop.total.with(id, any()).returns(id));
    shop.total.with(any(), 5).returns(500);
    shop.total.when(|id, _| *id == 9).returns(900);
    shop.total.with(9, 5).returns_once(905);
    assert_eq!([(9, 5), (9, 5), (8, 5), (8, 4)].map(|(id, count)| shop.total(id, count)), [905, 900, 500, 8]);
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
