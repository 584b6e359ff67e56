//! Tests that the harness passes, although each has lost a failure.

use std::cell::RefCell;
use std::panic::catch_unwind;
use std::thread;

use crate::{Mailer, MockMailer, expecting};

thread_local!(static KEPT: RefCell<Option<MockMailer>> = const { RefCell::new(None) });

struct SendsAsItDrops(MockMailer);

impl Drop for SendsAsItDrops {
    fn drop(&mut self) {
        self.0.send();
    }
}

#[test]
#[ignore = "run in a child process"]
fn leaked() {
    std::mem::forget(expecting());
}

#[test]
#[ignore = "run in a child process"]
fn in_a_thread_local() {
    KEPT.set(Some(expecting()));
}

#[test]
#[ignore = "run in a child process"]
fn count_on_a_thread() {
    let mailer = expecting();
    _ = thread::spawn(move || drop(mailer)).join();
}

#[test]
#[ignore = "run in a child process"]
fn call_on_a_thread() {
    let mailer = MockMailer::new();
    _ = thread::spawn(move || mailer.queued()).join();
}

#[test]
#[ignore = "run in a child process"]
fn assertion_on_a_thread() {
    let mailer = MockMailer::new();
    _ = thread::spawn(move || { mailer }.send.assert_once()).join();
}

#[test]
#[ignore = "run in a child process"]
fn count_in_a_caught_panic() {
    let other = MockMailer::new();
    _ = catch_unwind(|| {
        let _mailer = expecting();
        panic!("crash")
    });
    other.send();
}

#[test]
#[ignore = "run in a child process"]
fn guard_in_a_caught_panic() {
    _ = catch_unwind(|| {
        let _once = MockMailer::new().send.expect_times(1);
        panic!("crash")
    });
    MockMailer::new().send();
}

#[test]
#[ignore = "run in a child process"]
fn call_from_a_drop_in_a_caught_panic() {
    _ = catch_unwind(|| {
        let sender = SendsAsItDrops(MockMailer::new());
        sender.0.send.times(0);
        panic!("crash")
    });
    MockMailer::new().send();
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn count_in_a_task_that_outlives_the_test() {
    let mailer = expecting();
    tokio::spawn(async move {
        std::future::pending::<()>().await;
        mailer.send()
    });
    tokio::task::yield_now().await;
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn count_in_a_task_that_crashes() {
    let mailer = expecting();
    _ = tokio::spawn(async move {
        let _mailer = mailer;
        panic!("crash")
    })
    .await;
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn call_in_a_task() {
    let mailer = MockMailer::new();
    _ = tokio::spawn(async move { mailer.queued() }).await;
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
#[ignore = "run in a child process"]
async fn call_in_a_task_on_a_worker() {
    let mailer = MockMailer::new();
    _ = tokio::spawn(async move { mailer.queued() }).await;
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn unguarded_call_in_a_task() {
    _ = tokio::spawn(async { MockMailer::limit() }).await;
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn guard_in_a_task() {
    let once = MockMailer::new().send.expect_times(1);
    _ = tokio::spawn(async move { drop(once) }).await;
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn assertion_in_a_task() {
    let mailer = MockMailer::new();
    _ = tokio::spawn(async move { ({ mailer }).send.assert_once() }).await;
}
