//! A snapshot of each failure of counts, sequences and strict doubles.

use expect_test::expect;
use mocky::Sequence;
use mocky::matchers::any;

use crate::support::*;

#[test]
fn one_unmet_stub() {
    let shop = MockShop::new();
    shop.place.with("ada", any()).times(2);
    shop.place("ada", &order("tea", 1));
    shop.place("bob", &order("tea", 2));
    check(
        &panic_of(|| drop(shop)),
        &expect![[r#"
        1 counted stub did not get enough calls

        unmet:
            HERE: MockShop.place.with("ada", any()) expects 2 calls, but had 1

        matching calls:
            [0] MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 }) at HERE

        nearest misses:
            [1] MockShop.place(customer: "bob", order: Order { item: "tea", count: 2 }) at HERE
                customer: expected "ada", got "bob""#]],
    );
}

#[test]
fn several_unmet_stubs() {
    let shop = MockShop::new();
    shop.price.times(1..).returns(1);
    shop.place.when(|_, order| order.count > 5).times(1);
    shop.place("ada", &order("tea", 1));
    check(
        &panic_of(|| drop(shop)),
        &expect![[r#"
        2 counted stubs did not get enough calls

        unmet:
            HERE: MockShop.price expects at least 1 call, but had 0
            HERE: MockShop.place.when(..) expects 1 call, but had 0

        nearest misses for MockShop.place.when(..):
            [0] MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 }) at HERE
                the `when` closure at HERE gave false

        recent calls:
            MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 })"#]],
    );
}

#[test]
fn one_call_too_many() {
    let shop = MockShop::new();
    shop.price.with(1).times(1).returns(10);
    shop.price.with(2).times(..3).returns(20);
    shop.price(1);
    check(
        &failure_of(&shop, || shop.price(1)),
        &expect![[r#"
        MockShop.price(id: 1) is one call too many: MockShop.price.with(1) expects 1 call (at HERE), and has had 1
            called at HERE

        other counted stubs:
            HERE: .with(2).times(..) expects at most 2 calls, and has had 0
                id: expected 2, got 1

        recent calls:
            MockShop.price(id: 1) -> 10"#]],
    );
}

#[test]
fn a_forbidden_call() {
    let shop = MockShop::new();
    shop.stock.with("tea").times(0);
    check(
        &failure_of(&shop, || shop.stock("tea")),
        &expect![[r#"
        MockShop.stock(item: "tea") is forbidden: MockShop.stock.with("tea") expects no calls (at HERE)
            called at HERE"#]],
    );
}

#[test]
fn a_call_out_of_turn() {
    let (near, far, steps) = (MockShop::new(), MockShop::new(), Sequence::new());
    mocky::named(&near, "near");
    mocky::named(&far, "far");
    near.price.times(1..).in_sequence(&steps).returns(1);
    far.price.with(2).times(1).in_sequence(&steps).returns(2);
    near.place.times(..).in_sequence(&steps);
    near.price(1);
    check(
        &failure_of(&near, || near.place("ada", &order("tea", 1))),
        &expect![[r#"
        near.place(customer: "ada", order: Order { item: "tea", count: 1 }) is too early for its sequence: it is step 3, and step 2, far.price.with(2), has not had its calls
            called at HERE

        steps:
            1. HERE: near.price expects at least 1 call, and has had 1
            2. HERE: far.price.with(2) expects 1 call, and has had 0
            3. HERE: near.place expects any number of calls, and has had 0  <- this call

        timeline:
            near.price(id: 1) -> 1"#]],
    );
    far.price(2);
    check(
        &failure_of(&near, || near.price(1)),
        &expect![[r#"
        near.price(id: 1) is too late for its sequence: it is step 1, and step 2, far.price.with(2), has begun
            called at HERE

        steps:
            1. HERE: near.price expects at least 1 call, and has had 1  <- this call
            2. HERE: far.price.with(2) expects 1 call, and has had 1
            3. HERE: near.place expects any number of calls, and has had 0

        timeline:
            near.price(id: 1) -> 1
            near.place(customer: "ada", order: Order { item: "tea", count: 1 }) -> (panicked)
            far.price(id: 2) -> 2"#]],
    );
}

#[derive(Debug, PartialEq)]
struct Permit(u8);

#[mocky::mocky(strict)]
trait Door {
    fn open(&self, permit: Permit, floor: u8);
}

#[test]
fn a_strict_double_blames_the_argument_that_differs() {
    let door = MockDoor::new();
    door.open.with(Permit(1), 2).times(..);
    door.open.with(Permit(2), 1).returns(());
    check(
        &failure_of(&door, || door.open(Permit(1), 1)),
        &expect![[r#"
        MockDoor.open(permit: Permit(1), floor: 1) has no answer, and a strict double gives none that the test did not stub
            called at HERE

        stubs that did not apply:
            HERE: .with(Permit(1), 2).times(..) expects any number of calls, and has had 0
                floor: expected 2, got 1
            HERE: .with(Permit(2), 1).returns(..)
                permit: expected Permit(2), got Permit(1)

        to answer it, add:
            door.open.returns(());"#]],
    );
}
