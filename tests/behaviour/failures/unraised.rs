//! What nothing can raise is written to the real stderr, and never aborts.

use std::cell::RefCell;
use std::process::Command;
use std::sync::Mutex;

use crate::support::*;

const WARNING: &str = "no handle was left to raise this failure";

/// The stderr of a process that runs one of the `cases`, which must pass.
fn stderr_of(case: &str) -> String {
    let name = format!("failures::unraised::cases::{case}");
    let output = Command::new(std::env::current_exe().unwrap()).args([&name, "--exact", "--ignored"]).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(stdout.contains("1 passed"), "{stdout}{stderr}");
    stderr
}

#[test]
fn each_is_written_once() {
    let (unmet, unanswered) = ("did not get enough calls", "has no answer");
    let cases = [
        ("leaked", unmet),
        ("in_a_cycle", unmet),
        ("in_a_task_that_outlives_the_test", unmet),
        ("unmet_in_a_thread_local", unmet),
        ("failed_in_a_thread_local", unanswered),
        ("called_by_a_thread_local", unanswered),
        ("failed_on_a_thread_that_owns_it", unanswered),
        ("failed_after_the_test", unanswered),
    ];
    for (case, expected) in cases {
        let stderr = stderr_of(case);
        assert!(stderr.matches(WARNING).count() == 1 && stderr.contains(expected), "{case}: {stderr}");
    }
}

#[test]
fn what_was_raised_or_taken_is_not() {
    for case in ["raised_at_the_call", "raised_at_the_drop", "raised_by_checked", "taken"] {
        assert_eq!(stderr_of(case), "", "{case}");
    }
}

mod cases {
    use super::*;

    thread_local!(static KEPT: RefCell<Option<MockShop>> = const { RefCell::new(None) });

    fn expecting() -> MockShop {
        let shop = MockShop::new();
        shop.price.times(1).returns(1);
        shop
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn leaked() {
        std::mem::forget(expecting());
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn in_a_cycle() {
        let shop = expecting();
        let own = Mutex::new(shop.clone());
        shop.total.answers(move |id, _| own.lock().unwrap().price(id));
    }

    #[tokio::test]
    #[ignore = "run in a process of its own"]
    async fn in_a_task_that_outlives_the_test() {
        let shop = expecting();
        tokio::spawn(async move { shop.price(std::future::pending().await) });
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn unmet_in_a_thread_local() {
        KEPT.set(Some(expecting()));
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn failed_in_a_thread_local() {
        KEPT.set(None);
        KEPT.set(Some(MockShop::new()));
        assert_panics("has no answer", || KEPT.with_borrow(|shop| shop.as_ref().map(|shop| shop.price(1))));
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn called_by_a_thread_local() {
        struct Customer(MockShop);

        impl Drop for Customer {
            fn drop(&mut self) {
                self.0.price(1);
            }
        }

        thread_local!(static CUSTOMER: Customer = Customer(MockShop::new()));
        CUSTOMER.with(|_| ());
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn failed_on_a_thread_that_owns_it() {
        let shop = MockShop::new();
        elsewhere(move || shop.price(1));
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn failed_after_the_test() {
        let shop = std::thread::spawn(MockShop::new).join().unwrap();
        elsewhere(move || shop.price(1));
    }

    #[test]
    #[ignore = "run in a process of its own"]
    #[should_panic = "has no answer"]
    fn raised_at_the_call() {
        expecting().stock("tea").unwrap();
    }

    #[test]
    #[ignore = "run in a process of its own"]
    #[should_panic = "did not get enough calls"]
    fn raised_at_the_drop() {
        expecting();
    }

    #[mocky::checked]
    #[test]
    #[ignore = "run in a process of its own"]
    #[should_panic = "has no answer"]
    fn raised_by_checked() {
        let shop = Box::leak(Box::new(expecting()));
        elsewhere(|| shop.stock("tea"));
    }

    #[test]
    #[ignore = "run in a process of its own"]
    fn taken() {
        let shop = MockShop::new();
        assert_call_fails(&shop, "has no answer", || shop.price(1));
    }
}
