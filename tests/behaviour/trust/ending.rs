//! A test that has failed ends by that failure, and does not hang.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;
use std::time::Duration;

use futures::FutureExt;
use futures::executor::block_on;
use mocky::{checked, function};

use crate::support::*;

const LONG: Duration = Duration::from_secs(600);

#[test]
fn a_failed_assertion_opens_the_gates_of_every_mock() {
    assert_test_fails("expected 1 call", || {
        let [held, idle] = [(); 2].map(|()| MockShop::new());
        held.price.returns(1);
        let _gate = held.price.hold();
        thread::scope(|threads| {
            threads.spawn(|| held.price(1) + held.price(2));
            held.price.wait_for(1, LONG);
            idle.price.assert_once();
        });
    });
}

#[test]
fn a_failed_assertion_ends_a_wait_on_another_thread() {
    let shop = MockShop::new();
    let mut message = String::new();
    panic_of(|| {
        thread::scope(|threads| {
            threads.spawn(|| message = panic_of(|| shop.price.wait_for(1, LONG)));
            shop.stock.assert_once();
        });
    });
    assert_eq!(message, "this wait gives up, because its test has already failed");
}

#[test]
fn a_failed_call_ends_the_waits_on_every_mock() {
    let waits: [fn(&MockShop); 2] =
        [|shop| shop.price.wait_for(1, LONG), |shop| block_on(shop.price.wait_for_async(1))];
    for wait in waits {
        let [failing, awaited] = [(); 2].map(|()| MockShop::new());
        thread::scope(|threads| {
            let worker = threads.spawn(|| awaited.price(failing.price(7)));
            assert_panics("MockShop.price(id: 7) has no answer", || wait(&awaited));
            worker.join().unwrap_err();
        });
        mocky::take_failures(&failing);
    }
}

#[mocky::mocky]
trait Remote {
    async fn ping(&self);
}

#[test]
fn gates_and_waits_hold_again_once_the_failure_is_taken() {
    let remote = MockRemote::new();
    let shop = MockShop::new();
    let _gate = remote.ping.hold();
    panic_of(|| shop.price(1));
    assert_eq!(remote.ping().now_or_never(), Some(()));
    mocky::take_failures(&shop);
    assert_eq!(remote.ping().now_or_never(), None);
    assert_eq!(shop.stock.wait_for_async(1).now_or_never(), None);
}

#[test]
fn a_narrowed_wait_fails_once_a_call_goes_unlogged() {
    let send = function!(fn(to: &str));
    send.record(false);
    let call = send.as_fn();
    let sender = thread::spawn(move || call("ada"));
    assert_panics("left 1 call out of its log", || block_on(send.with("ada").wait_for_async(1)));
    assert_panics("left 1 call out of its log", || send.with("ada").wait_for(1, LONG));
    send.wait_for(1, LONG);
    sender.join().unwrap();
}

#[test]
fn checked_raises_what_a_caught_panic_would_hide() {
    #[checked]
    fn count() {
        let shop = MockShop::new();
        shop.price.times(1);
        _ = catch_unwind(move || {
            let _shop = shop;
            panic!("crash")
        });
    }

    #[checked]
    fn guard() {
        let once = MockShop::new().price.expect_times(1);
        _ = catch_unwind(AssertUnwindSafe(|| drop(once)));
    }

    assert_test_fails("did not get enough calls", count);
    assert_test_fails("the guard dropped after 0", guard);
}

#[test]
fn an_assertion_on_another_thread_is_remembered() {
    let shop = MockShop::new();
    elsewhere(|| shop.price.assert_once());
    assert_panics("expected 1 call, but found 0", || drop(shop));
}
