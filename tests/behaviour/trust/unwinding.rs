//! A call that fails in a `Drop` during a panic is remembered, and does not abort the process.

use std::io;
use std::rc::Rc;

use futures::executor::block_on;
use mocky::matchers::is;
use mocky::mocky;

use crate::support::*;

/// Runs `work` in a `Drop` while another panic unwinds, and catches that.
fn while_unwinding(work: impl FnMut()) {
    struct OnDrop<F: FnMut()>(F);

    impl<F: FnMut()> Drop for OnDrop<F> {
        fn drop(&mut self) {
            self.0();
        }
    }

    assert_panics("the first", || {
        let _on_drop = OnDrop(work);
        panic!("the first");
    });
}

#[mocky]
trait Disk {
    fn write(&self, byte: u8) -> io::Result<u8>;
    fn label<T: 'static>(&self, prefix: &str, kind: T) -> String;
    async fn sync(&self) -> u8;
    fn close(&self) {}
}

#[track_caller]
fn assert_remembered(expected: &str, stub: fn(&MockDisk), call: fn(&MockDisk)) {
    let disk = MockDisk::new();
    stub(&disk);
    while_unwinding(|| call(&disk));
    let failures = mocky::take_failures(&disk);
    assert!(matches!(&failures[..], [only] if only.contains(expected)), "{failures:?}");
}

fn failed_assertion<R>() -> R {
    assert_eq!(1, 2);
    unreachable!()
}

#[test]
fn each_kind_of_failure_gives_the_default() {
    const ASSERTION: &str = "an assertion failed inside an answer";
    let write = |disk: &MockDisk| assert_eq!(disk.write(1).unwrap(), 0);
    let spend = |disk: &MockDisk| {
        disk.write.returns_err(io::Error::other("full"));
        disk.write(1).unwrap_err();
    };
    assert_remembered("has no answer", |_| (), write);
    assert_remembered("gave away a value", spend, write);
    assert_remembered("has no original", |disk| _ = disk.write.calls_original(), write);
    assert_remembered(ASSERTION, |disk| _ = disk.write.answers(|_| failed_assertion()), write);
    assert_remembered(ASSERTION, |disk| _ = disk.write.answers_with(|_, _| failed_assertion()), write);
    assert_remembered(ASSERTION, |disk| _ = disk.write.returns_err_with(failed_assertion), write);
    assert_remembered(
        ASSERTION,
        |disk| _ = disk.label.answers(|_, _| failed_assertion()),
        |disk| assert_eq!(disk.label("a", 1), ""),
    );
    assert_remembered(
        ASSERTION,
        |disk| _ = disk.sync.answers(failed_assertion),
        |disk| assert_eq!(block_on(disk.sync()), 0),
    );
    assert_remembered(
        "made a matcher",
        |disk| _ = disk.write.returns_ok(0).with(is(|_: &u8| panic!("unruly"))).returns_ok(1),
        write,
    );
    assert_remembered(
        "is not `Send`",
        |disk| {
            let byte = Rc::new(1);
            disk.write.answers_local(move |_| Ok(*byte));
        },
        |disk| elsewhere(|| while_unwinding(|| assert_eq!(disk.write(1).unwrap(), 0))),
    );
}

#[test]
fn a_call_too_many_still_gets_its_stub_s_answer() {
    assert_remembered(
        "is forbidden",
        |disk| _ = disk.write.times(0).returns_ok(7),
        |disk| {
            assert_eq!(disk.write(1).unwrap(), 7);
        },
    );
}

#[test]
fn a_strict_double_remembers_the_call_that_it_could_not_refuse() {
    assert_remembered("a strict double", |disk| mocky::strict(disk), |disk| disk.close());
}
