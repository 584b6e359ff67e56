use std::process::Command;
use std::thread;

use mocky::{isolated, spy};

use crate::support::*;

#[spy]
fn now() -> u8 {
    0
}

#[isolated]
#[test]
fn spies_hold_on_every_thread() {
    let clock = spy_now();
    clock.returns(1);
    assert_eq!(thread::spawn(now).join().unwrap(), 1);
}

mod nested {
    use super::*;

    #[test]
    #[isolated]
    fn r#in() -> Result<(), std::num::ParseIntError> {
        assert!(std::env::args().any(|argument| argument == "--exact"));
        "1".parse::<u8>().map(drop)
    }
}

#[isolated]
#[tokio::test(flavor = "multi_thread")]
async fn above_tokio() {
    let clock = spy_now();
    clock.returns(2);
    assert_eq!(tokio::spawn(async { now() }).await.unwrap(), 2);
}

#[tokio::test(flavor = "multi_thread")]
#[isolated]
async fn below_tokio() {
    let clock = spy_now();
    clock.returns(3);
    assert_eq!(tokio::task::spawn_blocking(now).await.unwrap(), 3);
}

#[test]
#[should_panic(expected = "two\nlines")]
#[isolated]
fn a_panic_keeps_its_message() {
    panic!("two\nlines");
}

#[isolated]
#[test]
#[should_panic(expected = "has no answer")]
fn it_is_checked_on_every_thread() {
    _ = thread::spawn(|| MockShop::new().price(1)).join();
}

/// Tests that must fail, which the ones below run and look at.
mod failing {
    use super::*;

    #[isolated]
    #[test]
    #[ignore = "fails on purpose"]
    fn prints_and_panics() {
        println!("to stdout");
        eprintln!("to stderr");
        panic!("the reason");
    }

    #[isolated]
    #[test]
    #[ignore = "fails on purpose"]
    fn returns_an_error() -> Result<(), String> {
        Err("the error".into())
    }

    #[test]
    #[should_panic]
    #[isolated]
    #[ignore = "fails on purpose"]
    fn exits_instead_of_panicking() {
        std::process::exit(0);
    }
}

#[track_caller]
fn assert_fails_showing(test: &str, expected: &[&str]) {
    let name = format!("doubles::isolated::failing::{test}");
    let output = Command::new(std::env::current_exe().unwrap()).args([&name, "--exact", "--ignored"]).output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(text.contains("1 failed") && expected.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn a_failure_shows_the_childs_output() {
    assert_fails_showing("prints_and_panics", &["to stdout", "to stderr", "the reason"]);
    assert_fails_showing("returns_an_error", &["the error"]);
}

#[test]
fn a_child_that_ends_otherwise_does_not_count_as_a_panic() {
    assert_fails_showing("exits_instead_of_panicking", &["ended badly"]);
}

#[test]
fn a_child_that_runs_no_test_fails() {
    #[isolated]
    fn not_a_test() {}

    let message = thread::Builder::new().name("unknown".into()).spawn(|| panic_of(not_a_test)).unwrap().join().unwrap();
    assert!(message.contains("ran no test"), "{message}");
}
