//! A `when` closure asks the log, on arguments that are rebuilt from their copies.

use std::path::Path;

use expect_test::expect;
use futures::executor::block_on;
use mocky::matchers::any;
use mocky::mocky;

use crate::support::{MockShop, Order, Shop, assert_panics, check, order, panic_of};

#[test]
fn one_closure_serves_before_and_after_the_call() {
    let shop = MockShop::new();
    let large = shop.place.when(|_, order| order.count > 5);
    large.times(1);
    shop.place("ada", &order("tea", 9));
    large.assert_once();
    assert_eq!(large.last().customer, "ada");
}

#[test]
fn it_combines_with_every_query_and_narrowing() {
    let shop = MockShop::new();
    for (customer, count) in [("ada", 1), ("bob", 2), ("ada", 3)] {
        shop.place(customer, &order("tea", count));
    }
    let by_ada = shop.place.when(|customer, _| *customer == "ada");
    assert_eq!(by_ada.count(), 2);
    assert_eq!(by_ada.nth(1).last().order.count, 3);
    by_ada.when(|_, order| order.count == 2).assert_never();
    shop.place.with("ada", any()).when(|_, order| order.count == 1).assert_once();
    block_on(shop.place.when(|_, order| order.count == 2).wait_for_async(1));
    mocky::assert_order!(by_ada, shop.place.when(|customer, _| *customer == "bob"), by_ada);
}

#[mocky]
#[allow(clippy::too_many_arguments)]
trait Shapes {
    fn owned(&self, order: Order, count: u8, name: String, bytes: &[u8], path: &Path);
    fn borrowed(&self, note: Option<&str>, names: &[&str], order: Option<&Order>, pair: (&str, u8));
    fn changed(&self, order: &mut Order, buffer: &mut [u8], count: &mut u8);
    fn first<'a>(&self, text: &'a str, other: &'a str) -> &'a str;
    fn many(&self, a: u8, b: u8, c: u8, d: u8, e: u8, order: &Order);
    fn converted(&self, path: impl AsRef<Path>, name: impl Into<String>);
    fn typed<T: Clone + Send + 'static>(&self, value: T);
    fn object(&self, text: &dyn std::fmt::Debug);
    async fn later(&self, order: &Order);
}

#[test]
fn every_shape_of_argument_is_rebuilt() {
    let shapes = MockShapes::new();
    let tea = order("tea", 1);
    shapes.owned(tea.clone(), 2, "n".into(), &[3], Path::new("p"));
    let owned = shapes.owned.when(|order, count, name, bytes, path| {
        order.count == 1 && *count == 2 && name == "n" && *bytes == [3] && path.ends_with("p")
    });
    owned.assert_once();

    shapes.borrowed(Some("x"), &["y"], Some(&tea), ("z", 1));
    let borrowed = shapes.borrowed.when(|note, names, order, pair| {
        *note == Some("x") && *names == ["y"] && order.is_some_and(|order| order.count == 1) && *pair == ("z", 1)
    });
    borrowed.assert_once();

    shapes.changed(&mut tea.clone(), &mut [4], &mut 5);
    shapes.changed.when(|order, buffer, count| order.count == 1 && buffer[0] == 4 && **count == 5).assert_once();

    shapes.first.returns("");
    shapes.first("a", "b");
    shapes.first.when(|text, other| text < other).assert_once();

    shapes.many(1, 2, 3, 4, 5, &tea);
    shapes.many.when(|a, _, _, _, e, order| u32::from(a + e) == order.count + 5).assert_once();

    shapes.converted("a/b", "n");
    shapes.converted.when(|path, name| path.ends_with("b") && name == "n").assert_once();

    shapes.typed(1_u8);
    shapes.typed(tea.clone());
    shapes.typed.of::<Order>().when(|order| order.count == 1).assert_once();

    block_on(shapes.later(&tea));
    shapes.later.when(|order| order.count == 2).assert_never();
}

struct Till(u8);

#[mocky::spy]
impl Till {
    fn ring(&self, order: &Order) -> u8 {
        self.0 + order.count as u8
    }
}

#[test]
fn a_spy_is_asked_about_its_arguments_but_not_its_receiver() {
    let ring = Till::spy_ring();
    Till(1).ring(&order("tea", 2));
    ring.when(|order| order.count == 2).assert_once();
    assert_panics("no copy of a receiver", || ring.on_where(|till| till.0 == 1).assert_once());
}

#[test]
fn a_call_that_the_closure_refuses_is_shown() {
    let shop = MockShop::new();
    shop.place("ada", &order("tea", 1));
    let expected = expect![[r#"
        MockShop.place.when(..): expected 1 call, but found 0

        nearest misses:
            [0] MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 }) at HERE
                the `when` closure at HERE gave false"#]];
    check(&panic_of(|| shop.place.when(|_, order| order.count == 2).assert_once()), &expected);
}

#[test]
fn an_argument_with_no_copy_fails_the_query() {
    struct Job(u8);

    let run = mocky::function!(fn(job: Job));
    run.as_fn()(Job(1));
    let expected = expect![
        "function.when(..) cannot be matched on `job`: `Job` was not copied, because it borrows or is not known to be `Clone`; match it with `any()`, or look at the live value in `when(..)` or `answers(..)`. To require the call, write `when(..).times(1)` before it. To get the argument itself, write `let calls = recorder.capture();` before the call, and `calls.take()` after it"
    ];
    check(&panic_of(|| run.when(|job| job.0 == 2).assert_never()), &expected);

    let shapes = MockShapes::new();
    shapes.object(&1);
    assert_panics("cannot be matched on `text`", || shapes.object.when(|_| false).assert_never());
}
