use std::thread;

use mocky::{checked, mocky};

use crate::support::*;

/// A mock with one failure that the code under test swallowed.
fn failed() -> MockShop {
    let shop = MockShop::new();
    panic_of(|| shop.price(1));
    shop
}

#[test]
fn any_handle_raises_it_when_it_drops() {
    let shop = failed();
    assert_panics("MockShop.price(id: 1) has no answer", || drop(shop.clone()));
    assert_panics("failed earlier", || drop(shop));
}

#[test]
fn verify_and_every_assertion_raise_it() {
    let shop = failed();
    let assertions: [&dyn Fn(); 7] = [
        &|| mocky::verify(&shop),
        &|| shop.stock.assert_never(),
        &|| shop.price.assert_called(),
        &|| shop.price.assert_once(),
        &|| mocky::assert_order!(shop.price),
        &|| mocky::assert_no_other_calls(&shop),
        &|| mocky::assert_stubs_used(&shop),
    ];
    for assertion in assertions {
        assert_panics("failed earlier", assertion);
    }
    assert_eq!(mocky::take_failures(&shop).len(), 1);
    mocky::verify(&shop);
}

#[test]
fn reset_does_not_clear_it() {
    let shop = failed();
    mocky::reset(&shop);
    assert_panics("failed earlier", || drop(shop));
}

#[test]
fn a_handle_on_another_thread_drops_quietly() {
    let shop = failed();
    let elsewhere = shop.clone();
    thread::spawn(move || drop(elsewhere)).join().unwrap();
    assert_eq!(mocky::take_failures(&shop).len(), 1);
}

#[test]
fn a_thread_that_is_panicking_raises_nothing_more() {
    assert_panics("the first", || {
        let shop = failed();
        let (_unmet, _unused) = (shop.stock.expect_times(1), shop.clone());
        panic!("the first");
    });
}

#[mocky]
trait Resource {
    fn open() -> Self;
    fn count(&self) -> u8;
    fn close(&self) -> std::io::Result<()>;
    fn log(&self);
}

#[test]
fn calls_and_assertions_in_a_drop_do_not_abort_a_panic() {
    struct Cleanup(MockResource);

    impl Drop for Cleanup {
        fn drop(&mut self) {
            _ = (self.0.count(), self.0.close(), self.0.log());
            self.0.count.assert_never();
        }
    }

    let resource = MockResource::new();
    let _never = resource.log.expect_times(0);
    assert_panics("the first", || {
        let _cleanup = Cleanup(resource.clone());
        panic!("the first");
    });
    assert_eq!(mocky::take_failures(&resource).len(), 3);
}

#[test]
fn a_class_raises_what_failed_in_an_instance_on_any_thread() {
    let resources = mocky::class::<MockResource>();
    let resource = MockResource::open();
    assert!(thread::spawn(move || resource.count()).join().is_err());
    mocky::reset(&resources);
    assert_panics("MockResource[0].count() has no answer", || drop(resources));
}

#[mocky::spy]
fn ring() {}

#[test]
fn a_spy_guard_raises_it_and_is_uninstalled() {
    let spy = spy_ring();
    let never = spy.expect_times(0);
    panic_of(ring);
    drop(never);
    assert_panics("one call too many", || drop(spy));
    ring();
}

#[test]
fn an_expectation_that_drops_short_on_another_thread_is_remembered() {
    let shop = MockShop::new();
    let once = shop.price.expect_times(1);
    assert!(thread::spawn(move || drop(once)).join().is_err());
    assert_panics("the guard dropped after 0", || drop(shop));
}

#[checked]
#[test]
#[should_panic(expected = "has no answer")]
fn checked_raises_it_when_every_handle_has_left() {
    let shop = MockShop::new();
    _ = thread::spawn(move || shop.price(1)).join();
}

#[checked]
#[tokio::test(flavor = "multi_thread")]
#[should_panic(expected = "has no answer")]
async fn checked_covers_tasks() {
    let shop = MockShop::new();
    _ = tokio::spawn(async move { shop.price(1) }).await;
}

#[test]
#[checked]
fn checked_passes_what_was_taken_and_keeps_the_result() -> Result<(), String> {
    let shop = failed();
    assert_eq!(mocky::take_failures(&shop).len(), 1);
    Ok(())
}
