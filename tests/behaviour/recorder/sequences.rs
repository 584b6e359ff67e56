use mocky::{Sequence, function};

use crate::support::*;

/// Two mocks that expect `first.price`, any number of `second.stock`, then `second.price`.
fn scripted() -> (MockShop, MockShop) {
    let (first, second, order) = (MockShop::new(), MockShop::new(), Sequence::new());
    first.price.times(1..).in_sequence(&order).returns(1);
    second.stock.times(..).in_sequence(&order).returns_ok(2);
    second.price.times(1).returns(3).in_sequence(&order);
    (first, second)
}

#[test]
fn steps_span_mocks_and_threads() {
    let (first, second) = scripted();
    assert_eq!(first.price(0), 1);
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| second.stock("tea")).join().unwrap()), Ok(2));
    assert_eq!(second.price(0), 3);
}

#[test]
fn a_call_fails_before_an_earlier_step_has_its_minimum_and_does_not_count() {
    let (first, second) = scripted();
    assert_call_fails(&second, "too early", || second.price(0));
    assert_eq!([first.price(0), second.price(0)], [1, 3]);
}

#[test]
fn a_call_fails_once_a_later_step_has_begun() {
    let (first, second) = scripted();
    assert_eq!([first.price(0), second.price(0)], [1, 3]);
    assert_call_fails(&first, "too late", || first.price(0));
    assert_call_fails(&second, "too late", || second.stock("tea"));
}

#[test]
fn a_step_that_was_passed_gives_way_to_the_oldest_other_stub_with_room() {
    let (write, flush, order) = (function!(fn() -> u8), function!(fn()), Sequence::new());
    write.times(1..).in_sequence(&order).returns(1);
    flush.times(1).in_sequence(&order);
    write.times(1).in_sequence(&order).returns(2);
    write.times(1).returns(3);
    assert_eq!((write.as_fn()(), write.as_fn()(), flush.as_fn()(), write.as_fn()()), (1, 1, (), 2));
    assert_eq!(write.as_fn()(), 3);
    assert_call_fails(&write, "too late", write.as_fn());
}

#[test]
fn a_stub_may_stand_in_two_sequences_but_once_in_each() {
    let (shop, left, right) = (MockShop::new(), Sequence::new(), Sequence::new());
    shop.price.with(1).times(1).in_sequence(&left).returns(1);
    shop.price.with(2).times(1).in_sequence(&right).returns(2);
    let last = shop.price.with(3).times(1).in_sequence(&left).in_sequence(&right);
    last.returns(3);
    assert_panics("a step of this sequence already", || last.in_sequence(&left));
    shop.price(2);
    assert_call_fails(&shop, "too early", || shop.price(3));
    assert_eq!([shop.price(1), shop.price(3)], [1, 3]);
}

#[test]
fn a_reset_takes_its_steps_out() {
    let (first, second) = scripted();
    mocky::reset(&first);
    assert_eq!(second.price(0), 3);
}
