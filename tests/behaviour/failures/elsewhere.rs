//! Failures on other threads and in tasks, which must still fail the test.

use std::thread;
use std::time::Duration;

use futures::executor::block_on;
use mocky::matchers::is;
use mocky::{function, mocky};

use crate::support::*;

#[test]
fn an_expectation_raises_an_excess_when_its_mock_has_left() {
    let shop = MockShop::new();
    let never = shop.place.expect_times(0);
    elsewhere(move || shop.place("ada", &order("tea", 1)));
    assert_panics("one call too many", || drop(never));
}

#[test]
fn a_wait_ends_only_after_its_call_is_judged() {
    for _ in 0..200 {
        let shop = MockShop::new();
        shop.price.when(|_| (thread::yield_now(), false).1).returns(1);
        thread::scope(|scope| {
            let worker = scope.spawn(|| shop.price(1));
            shop.price.wait_for(1, Duration::from_secs(60));
            assert_eq!(mocky::take_failures(&shop).len(), 1);
            worker.join().unwrap_err();
        });
    }
}

#[test]
fn a_wait_does_not_wait_for_the_answer() {
    let (work, (release, released)) = (function!(fn()), std::sync::mpsc::channel());
    work.answers(move || released.recv().unwrap());
    let worker = thread::spawn(work.as_fn());
    block_on(work.wait_for_async(1));
    release.send(()).unwrap();
    worker.join().unwrap();
}

#[tokio::test]
#[should_panic = "MockShop.price(id: 1) has no answer"]
async fn an_async_wait_fails_when_a_failure_ends_its_task() {
    let shop = MockShop::new();
    let worker = shop.clone();
    tokio::spawn(async move { (worker.price(1), worker.stock("tea")) });
    _ = tokio::time::timeout(Duration::from_secs(60), shop.stock.wait_for_async(1)).await;
    mocky::take_failures(&shop);
}

#[mocky]
trait Pool {
    fn connect() -> Self;
    fn shop(&self) -> Box<dyn Shop>;
    fn label<'a>(&self, text: &'a str) -> &'a str;
    async fn size(&self) -> u8;
    fn check(&self) -> Result<(), String>;
}

#[track_caller]
fn assert_remembered(expected: &str, stub: fn(&MockPool), call: fn(&MockPool)) {
    let pool = MockPool::new();
    stub(&pool);
    elsewhere(|| call(&pool));
    assert_panics(expected, || mocky::verify(&pool));
    assert_eq!(mocky::take_failures(&pool).len(), 1);
}

fn failed_assertion<R: Default>() -> R {
    assert_eq!(1, 2);
    R::default()
}

#[test]
fn an_assertion_in_any_kind_of_answer_is_remembered() {
    const FAILED: &str = "an assertion failed inside an answer";
    assert_remembered(FAILED, |pool| _ = pool.label.answers(|_| failed_assertion()), |pool| _ = pool.label(""));
    assert_remembered(FAILED, |pool| _ = pool.label.answers_with(|_, _| failed_assertion()), |pool| _ = pool.label(""));
    assert_remembered(FAILED, |pool| _ = pool.size.answers_once(failed_assertion), |pool| _ = block_on(pool.size()));
    assert_remembered(FAILED, |pool| _ = pool.check.returns_err_with(failed_assertion), |pool| _ = pool.check());
    assert_remembered(
        FAILED,
        |pool| _ = pool.size.answers_async(|| async { failed_assertion() }),
        |pool| _ = block_on(pool.size()),
    );
    assert_remembered(
        "MockPool.shop: expected 1 call",
        |pool| {
            _ = pool.check.answers_with(|cx| {
                cx.this().shop.assert_once();
                Ok(())
            })
        },
        |pool| _ = pool.check(),
    );
}

#[test]
fn any_panic_in_a_matcher_or_predicate_is_remembered() {
    assert_remembered("oops", |pool| _ = pool.label.when(|_| panic!("oops")).times(..), |pool| _ = pool.label(""));
    assert_remembered(
        "oops",
        |pool| _ = pool.label.with(is(|_: &str| panic!("oops"))).returns(""),
        |pool| _ = pool.label(""),
    );
}

#[test]
fn any_other_panic_in_an_answer_is_a_scripted_crash() {
    let pool = MockPool::new();
    pool.check.answers(|| panic!("disk on fire"));
    elsewhere(|| pool.check());
    assert_eq!(mocky::take_failures(&pool), [""; 0]);
}

#[test]
fn a_mock_that_an_answer_makes_fails_the_answering_one() {
    assert_remembered(
        "MockShop.price(id: 1) has no answer",
        |pool| _ = pool.shop.answers(|| Box::new(MockShop::new())),
        |pool| _ = pool.shop().price(1),
    );
}

#[test]
fn its_counts_belong_to_the_checked_test() {
    #[mocky::checked]
    fn test() {
        let pool = MockPool::new();
        pool.shop.answers(|| {
            let shop = MockShop::new();
            shop.price.times(1);
            Box::new(shop)
        });
        elsewhere(|| std::mem::forget(pool.shop()));
    }
    assert_test_fails("did not get enough calls", test);
}

#[test]
fn a_description_of_instances_that_were_never_built_is_unused() {
    let pools = mocky::class::<MockPool>();
    pools.every(|pool| _ = pool.check.returns_ok(()));
    assert_panics("which built no instance", || mocky::assert_stubs_used(&pools));
    MockPool::connect().check().unwrap();
    mocky::assert_stubs_used(&pools);
}
