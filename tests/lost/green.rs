//! Tests that expect, take or never cause a failure.

use std::cell::RefCell;
use std::panic::catch_unwind;
use std::thread;

use crate::{Mailer, MockMailer, expecting};

thread_local!(static KEPT: RefCell<Option<MockMailer>> = const { RefCell::new(None) });

#[tokio::test]
#[ignore = "run in a child process"]
#[should_panic]
async fn expected_call() {
    expecting().queued();
}

#[test]
#[ignore = "run in a child process"]
#[should_panic]
fn expected_count() {
    expecting();
}

#[test]
#[ignore = "run in a child process"]
#[should_panic]
fn expected_of_a_leaked_mock() {
    Box::leak(Box::new(expecting())).queued();
}

#[test]
#[ignore = "run in a child process"]
#[should_panic]
fn expected_from_a_thread() {
    let mailer = expecting();
    thread::spawn(move || mailer.queued()).join().unwrap();
}

#[tokio::test]
#[ignore = "run in a child process"]
#[should_panic]
async fn expected_from_a_task() {
    let mailer = expecting();
    tokio::spawn(async move { mailer.queued() }).await.unwrap();
}

#[test]
#[ignore = "run in a child process"]
#[should_panic]
fn expected_without_a_guard() {
    MockMailer::limit();
}

#[test]
#[ignore = "run in a child process"]
#[should_panic]
fn own_panic_before_a_count_is_met() {
    let mailer = expecting();
    let _once = mailer.queued.expect_times(1);
    panic!("expected");
}

#[test]
#[ignore = "run in a child process"]
#[should_panic]
fn own_panic_with_a_count_in_a_thread_local() {
    KEPT.set(Some(expecting()));
    panic!("expected");
}

#[tokio::test]
#[ignore = "run in a child process"]
#[should_panic]
async fn own_panic_with_a_count_in_a_task() {
    let mailer = expecting();
    tokio::spawn(async move {
        std::future::pending::<()>().await;
        mailer.send()
    });
    tokio::task::yield_now().await;
    panic!("expected");
}

#[test]
#[ignore = "run in a child process"]
#[should_panic]
fn resumed_panic() {
    let _mailer = expecting();
    std::panic::resume_unwind(Box::new("expected"));
}

#[test]
#[ignore = "run in a child process"]
fn caught_by_the_test() {
    assert!(catch_unwind(|| drop(expecting())).is_err());
    assert!(catch_unwind(|| expecting().queued()).is_err());
    MockMailer::new().send();
}

#[test]
#[ignore = "run in a child process"]
fn ends_the_thread_that_made_the_mock() {
    assert!(thread::spawn(|| expecting().queued()).join().is_err());
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn taken() {
    let mailer = MockMailer::new();
    let worker = mailer.clone();
    assert!(tokio::spawn(async move { worker.queued() }).await.is_err());
    assert_eq!(mocky::take_failures(&mailer).len(), 1);
}

#[tokio::test]
#[ignore = "run in a child process"]
async fn scripted_crash() {
    let mailer = MockMailer::new();
    mailer.send.times(1).panics("crash");
    assert!(tokio::spawn(async move { mailer.send() }).await.is_err());
}

#[test]
#[ignore = "run in a child process"]
fn reset_and_leaked() {
    mocky::reset(Box::leak(Box::new(expecting())));
}
