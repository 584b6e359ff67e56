//! `returns_mock` answers every call with a handle of a mock.

use std::io;
use std::rc::Rc;
use std::sync::Arc;

use expect_test::expect;
use futures::executor::block_on;
use mocky::mocky;

use crate::support::{assert_test_fails, check, failure_of};

#[mocky]
trait Line: Send + Sync {
    fn dial(&self);
    fn boxed(&self) -> Box<dyn Line>;
    fn shared(&self) -> Arc<dyn Line>;
    fn borrowed(&self) -> &dyn Line;
    fn exclusive(&mut self) -> &mut dyn Line;
}

#[mocky]
trait Exchange {
    fn boxed(&self) -> io::Result<Box<dyn Line + Send>>;
    fn counted(&self) -> Result<Option<Rc<dyn Line>>, String>;
    fn borrowed(&self) -> Option<&dyn Line>;
    fn exclusive(&mut self) -> &mut (dyn Line + 'static);
    fn forever(&self) -> &'static dyn Line;
    fn own(&self) -> MockLine;
    fn own_shared(&self) -> Arc<MockLine>;
    fn own_borrowed(&self) -> &MockLine;
    #[mocky(returns = MockLine)]
    fn named(&self) -> impl Line;
    async fn later(&self) -> Option<Arc<dyn Line>>;
}

#[test]
fn every_shape_of_result_is_the_same_mock() {
    let mut exchange = MockExchange::new();
    let line = MockLine::new();
    exchange.boxed.returns_mock(&line);
    exchange.counted.returns_mock(&line);
    exchange.borrowed.returns_mock(&line);
    exchange.exclusive.returns_mock(&line);
    exchange.forever.returns_mock(&line);
    exchange.own.returns_mock(&line);
    exchange.own_shared.returns_mock(&line);
    exchange.own_borrowed.returns_mock(&line);
    exchange.named.returns_mock(&line);
    exchange.later.returns_mock(&line);

    for _ in 0..2 {
        exchange.boxed().unwrap().dial();
        exchange.counted().unwrap().unwrap().dial();
        exchange.borrowed().unwrap().dial();
        exchange.exclusive().dial();
        exchange.clone().exclusive().dial();
        exchange.forever().dial();
        exchange.own().dial();
        exchange.own_shared().dial();
        exchange.own_borrowed().dial();
        exchange.named().dial();
        block_on(exchange.later()).unwrap().dial();
    }
    line.dial.assert_times(22);
    assert_eq!(format!("{:?}", exchange.boxed.last()), "MockExchange.boxed() -> <MockLine>");
}

#[test]
fn a_returned_mock_lives_and_counts_as_long_as_the_stub() {
    fn fixture() -> MockExchange {
        let exchange = MockExchange::new();
        let line = MockLine::new();
        line.dial.times(1);
        exchange.boxed.returns_mock(&line);
        exchange
    }

    fixture().boxed().unwrap().dial();
    assert_test_fails("MockLine.dial expects 1 call", || drop(fixture()));
}

#[test]
fn a_mock_that_returns_itself_makes_no_cycle() {
    assert_test_fails("MockLine.dial expects 5 calls, but had 4", || {
        let mut line = MockLine::new();
        line.boxed.returns_mock(&line);
        line.shared.returns_mock(&line);
        line.borrowed.returns_mock(&line);
        line.exclusive.returns_mock(&line);
        line.dial.times(5);
        line.boxed().boxed().dial();
        line.shared().shared().dial();
        line.borrowed().borrowed().dial();
        line.exclusive().exclusive().dial();
    });
}

struct Wire;

impl Line for Box<dyn Line> {
    fn dial(&self) {
        (**self).dial();
    }

    fn boxed(&self) -> Box<dyn Line> {
        (**self).boxed()
    }

    fn shared(&self) -> Arc<dyn Line> {
        (**self).shared()
    }

    fn borrowed(&self) -> &dyn Line {
        (**self).borrowed()
    }

    fn exclusive(&mut self) -> &mut dyn Line {
        (**self).exclusive()
    }
}

#[mocky]
#[allow(dead_code)]
impl Wire {
    fn any(&self) -> impl Line {
        MockLine::new()
    }

    fn connect() -> Box<dyn Line> {
        Box::new(MockLine::new())
    }
}

#[mocky::spy]
fn connect() -> Box<dyn Line> {
    unreachable!()
}

#[test]
fn opaque_results_statics_and_spies_return_mocks() {
    let wire = MockWire::new();
    let line = MockLine::new();
    let class = mocky::class::<MockWire>();
    let spy = spy_connect();
    wire.any.returns_mock(&line);
    class.connect.returns_mock(&line);
    spy.returns_mock(&line);
    wire.any().dial();
    MockWire::connect().dial();
    connect().dial();
    line.dial.assert_times(3);
}

#[test]
fn a_spent_box_offers_returns_mock() {
    let line = MockLine::new();
    line.boxed.returns(Box::new(MockLine::new()));
    line.boxed();
    let expected = expect![[r#"
        MockLine.boxed() cannot be answered: its `returns` at HERE gave away a value that it could not clone: make a new one for each call with `answers(|| ..)`, or if it is a mock, use `returns_mock(&mock)`
            called at HERE

        recent calls:
            MockLine.boxed() -> <Box<dyn Line>>"#]];
    check(&failure_of(&line, || line.boxed()), &expected);
}

#[mocky]
trait Shelf<T: Clone, const N: usize> {
    fn first(&self) -> T;
}

#[mocky]
trait Cupboard<T: Clone + 'static, const N: usize> {
    fn shelf(&self) -> Box<dyn Shelf<T, N>>;
    fn labels(&self) -> Box<dyn for<'a> PartialEq<&'a T>>;
    fn items(&self) -> Box<dyn Iterator<Item = T>>;
}

#[test]
fn an_object_may_have_generic_arguments() {
    let cupboard = MockCupboard::<u8, 2>::new();
    let shelf = MockShelf::<u8, 2>::new();
    shelf.first.returns(7);
    cupboard.shelf.returns_mock(&shelf);
    assert_eq!(cupboard.shelf().first(), 7);
}

/// Older compilers check the bound of the coercion even under `for<'a>`.
#[rustversion::since(1.94)]
#[test]
fn an_object_need_not_meet_its_traits_bounds() {
    #[mocky]
    trait Pantry<T: 'static> {
        fn shelf(&self) -> Box<dyn Shelf<T, 2>>;
        fn crates(&self) -> Option<Arc<dyn Shelf<Vec<T>, 2>>>;
    }

    let pantry = MockPantry::<u8>::new();
    let shelf = MockShelf::<u8, 2>::new();
    shelf.first.returns(7);
    pantry.shelf.returns_mock(&shelf);
    pantry.crates.returns(None);
    assert_eq!(pantry.shelf().first(), 7);
    assert!(pantry.crates().is_none());
}
