//! `capture` hands the test the very arguments, and the call goes on as usual.

use std::borrow::Cow;
use std::rc::Rc;
use std::time::Duration;

use expect_test::expect;
use futures::FutureExt;
use futures::executor::block_on;
use futures::future::BoxFuture;
use mocky::matchers::any;
use mocky::{Outcome, mocky};

use crate::support::{assert_call_fails, assert_panics, check, elsewhere, failure_of, panic_of};

/// It has no trait at all.
struct Job(u8);
struct Borrowing<'a>(#[allow(dead_code)] &'a u8);

#[mocky]
#[allow(elided_lifetimes_in_paths)]
trait Queue: Send + Sync {
    fn push(&self, name: &str, job: Job) -> u8;
    fn mixed(&self, note: Option<&str>, text: Cow<'_, str>, label: &'static str, count: u8);
    fn local(&self, shared: Rc<u8>);
    fn hidden(&self, value: Borrowing);
    fn peek(&self, job: Job) -> &str;
    fn later(&self, hook: impl FnOnce(u8) -> u8 + Send + 'static);
    fn typed<T: 'static>(&self, value: T);
    fn many(&self, a: u8, b: u8, c: u8, d: u8, e: u8, job: Job);
    fn with_job(self, job: Job) -> Self;
    async fn send(&self, name: &str, job: Job) -> u8;
    fn detached(&self, buffer: &mut [u8], job: Job) -> BoxFuture<'static, u8>;
    fn provided(&self, job: Job) -> u8 {
        job.0
    }
}

const LONG: Duration = Duration::from_secs(60);

#[test]
fn a_value_is_moved_and_a_borrow_is_copied() {
    let queue = MockQueue::new();
    let jobs = queue.push.capture();
    queue.push.times(2).returns(9);
    assert_eq!([queue.push("a", Job(1)), queue.push("b", Job(2))], [9, 9]);

    let call = jobs.take();
    assert_eq!((call.name.as_str(), call.job.0), ("a", 1));
    assert_eq!((call.index(), call.outcome(), *call.returned()), (0, Outcome::Returned, 9));
    assert_eq!(jobs.take_all().into_iter().map(|call| call.job.0).collect::<Vec<_>>(), [2]);
    assert!(jobs.take_all().is_empty());
    assert_eq!(mocky::explain(&queue).to_string().lines().count(), 2);
}

#[test]
fn a_value_with_borrows_inside_is_copied() {
    let queue = MockQueue::new();
    let calls = queue.mixed.capture();
    queue.mixed(Some("note"), "text".into(), "label", 3);
    let call = calls.take();
    assert_eq!(*call.note, Some("note".to_owned()));
    assert_eq!((call.text.as_str(), call.label.as_str(), call.count), ("text", "label", 3));
}

#[test]
fn only_matching_calls_are_captured_while_the_guard_lives() {
    let queue = MockQueue::new();
    queue.push.returns(0);
    queue.push.with("other", any()).answers(|_, job| job.0);
    let big = queue.push.when(|_, job| job.0 > 5).capture();
    assert_eq!([queue.push("other", Job(1)), queue.push("x", Job(7))], [1, 0]);
    assert_eq!(big.take_all().iter().map(|call| call.job.0).collect::<Vec<_>>(), [7]);
    drop(big);
    assert_eq!(queue.push("other", Job(8)), 8);
}

#[test]
fn a_stub_still_judges_the_live_arguments() {
    let queue = MockQueue::new();
    let jobs = queue.push.capture();
    queue.push.returns(0);
    queue.push.when(|_, job| job.0 == 2).returns(20);
    assert_eq!([queue.push("", Job(1)), queue.push("", Job(2))], [0, 20]);
    assert_eq!(jobs.take_all().len(), 2);
}

#[test]
fn every_kind_of_method_hands_over() {
    let queue = MockQueue::new();
    let peeks = queue.peek.capture();
    queue.peek.lends(String::from("lent"));
    assert_eq!((queue.peek(Job(1)), peeks.take().job.0), ("lent", 1));

    let hooks = queue.later.capture();
    queue.later(|n| n + 1);
    assert_eq!((hooks.take().hook)(1), 2);

    let jobs = queue.typed.of::<Job>().capture();
    queue.typed(1_u8);
    queue.typed(Job(3));
    assert_eq!(jobs.take().value.0, 3);

    let long = queue.many.capture();
    queue.many(1, 2, 3, 4, 5, Job(6));
    assert_eq!(long.take().job.0, 6);

    let built = queue.with_job.capture();
    let queue = queue.with_job(Job(4));
    assert_eq!(built.take().job.0, 4);
    queue.with_job.assert_once();
}

struct Worker;

#[mocky]
#[allow(dead_code)]
impl Worker {
    fn start(job: Job) -> Self {
        let _ = job;
        Self
    }
}

#[mocky::spy]
fn submit(job: Job) -> u8 {
    job.0
}

#[test]
fn classes_spies_and_functions_hand_over() {
    let workers = mocky::class::<MockWorker>();
    let starts = workers.start.capture();
    MockWorker::start(Job(1));
    assert_eq!((starts.take().job.0, workers.count()), (1, 1));

    let spy = spy_submit();
    let submitted = spy.capture();
    spy.returns(0);
    assert_eq!((submit(Job(2)), submitted.take().job.0), (0, 2));

    let lone = mocky::function!(fn(job: Job));
    let jobs = lone.capture();
    lone.as_fn()(Job(3));
    assert_eq!(jobs.take().job.0, 3);
}

#[test]
fn an_async_call_is_captured_at_its_first_poll() {
    let queue = MockQueue::new();
    let sent = queue.send.capture();
    let detached = queue.detached.capture();
    queue.send.returns(1);
    queue.detached.returns(2);
    let futures = (queue.send("a", Job(3)), queue.detached(&mut [0], Job(4)));
    drop(queue.detached(&mut [0], Job(5)));
    assert!(sent.take_all().is_empty() && detached.take_all().is_empty());

    assert_eq!((block_on(futures.0), block_on(futures.1)), (1, 2));
    assert_eq!((sent.take().job.0, detached.take().job.0), (3, 4));
    assert!(detached.take_all().is_empty());
}

#[test]
fn a_held_call_can_be_taken_and_then_stubbed() {
    let queue = MockQueue::new();
    let jobs = queue.push.capture();
    let gate = queue.push.hold();
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| queue.push("a", Job(4)));
        queue.push.wait_for(1, LONG);
        let call = jobs.take();
        assert_eq!(call.outcome(), Outcome::Running);
        queue.push.returns(call.job.0 * 2);
        gate.release();
        assert_eq!(worker.join().unwrap(), 8);
    });
}

#[test]
fn racing_calls_are_all_taken() {
    let queue = MockQueue::new();
    let jobs = queue.push.capture();
    queue.push.returns(0);
    let mut taken: Vec<_> = std::thread::scope(|scope| {
        for number in 0..20 {
            let queue = &queue;
            scope.spawn(move || queue.push("", Job(number)));
        }
        (0..20).map(|_| block_on(jobs.take_async()).job.0).collect()
    });
    taken.sort_unstable();
    assert_eq!(taken, Vec::from_iter(0..20));
}

#[test]
fn a_log_that_keeps_no_values_does_not_matter() {
    let queue = MockQueue::new();
    queue.push.record_values(false).returns(0);
    queue.push.record(false);
    let jobs = queue.push.capture();
    queue.push("a", Job(1));
    let call = jobs.take();
    assert_eq!((call.name.as_str(), call.job.0), ("a", 1));
}

#[test]
fn a_value_that_is_not_send_stays_on_its_thread() {
    let queue = MockQueue::new();
    let calls = queue.local.capture();
    queue.local(Rc::new(7));
    assert_eq!(*calls.take().shared, 7);

    elsewhere(|| queue.local(Rc::new(8)));
    let expected = expect![
        "MockQueue.local was called on another thread, with an argument that is not `Send`: take the call on that thread"
    ];
    check(&panic_of(|| calls.take()), &expected);
}

#[test]
fn taking_what_is_not_there_fails() {
    let queue = MockQueue::new();
    queue.later(|n| n);
    let expected = expect![[r#"
        MockQueue.later has no call to take: make the guard before the call; for one from another thread or task, use `take_async` or `wait_for` first

        recent calls:
            MockQueue.later(hook: <impl FnOnce(u8) -> u8 + Send + 'static>)"#]];
    check(&panic_of(|| queue.later.capture().take()), &expected);
}

#[test]
fn a_take_that_can_never_come_does_not_hang() {
    let queue = MockQueue::new();
    let first = queue.later.nth(0).capture();
    queue.later(|n| n);
    block_on(first.take_async());
    assert_panics("all those that its `nth` or `next` picks have", || block_on(first.take_async()));

    let hooks = queue.later.capture();
    elsewhere(|| queue.push("unanswered", Job(0)));
    assert_panics("has no answer", || block_on(hooks.take_async()));
    mocky::take_failures(&queue);

    let mut waiting = Box::pin(hooks.take_async());
    assert!((&mut waiting).now_or_never().is_none());
    drop(queue);
    assert_panics("the mock and all its clones have dropped", || block_on(waiting));
}

#[test]
fn an_answer_that_needs_the_arguments_fails() {
    let queue = MockQueue::new();
    let _guards = (queue.push.capture(), queue.provided.capture(), queue.send.capture());
    queue.push.answers(|_, job| job.0);
    let expected = expect![[r#"
        MockQueue.push(name: "a", job: <Job>) is captured, but its answer needs the arguments too, as a closure or the original does: answer it with a value, as `returns(..)` does, or use `intercept()` and reply once the test has them
            called at HERE"#]];
    check(&failure_of(&queue, || queue.push("a", Job(1))), &expected);

    assert_call_fails(&queue, "its answer needs the arguments", || queue.provided(Job(1)));
    queue.send.answers_async(async |_: &str, job: Job| job.0);
    assert_call_fails(&queue, "its answer needs the arguments", || block_on(queue.send("a", Job(1))));
}

#[test]
fn what_cannot_be_handed_over_fails() {
    let queue = MockQueue::new();
    let _hidden = queue.hidden.capture();
    let expected = expect![[r#"
        MockQueue.hidden(value: <Borrowing>) cannot hand `value` to the test, because its type borrows: spell the lifetime in the signature, as in `Name<'_>`, and the test gets what the log has of it
            called at HERE"#]];
    // Rust 1.88 leaves the lifetimes out of a type's name.
    check(&failure_of(&queue, || queue.hidden(Borrowing(&1))).replace("Borrowing<'_>", "Borrowing"), &expected);

    queue.detached.returns(0);
    let future = queue.detached(&mut [0], Job(1));
    let _late = queue.detached.capture();
    assert_call_fails(&queue, "make the guard before the call", || block_on(future));
}

#[test]
fn a_value_that_was_not_copied_offers_capture_only_where_that_works() {
    let owned = mocky::function!(fn(job: Job));
    let borrowed = mocky::function!(fn(job: &Job));
    owned.as_fn()(Job(1));
    borrowed.as_fn()(&Job(1));
    assert_panics("recorder.capture()", || owned.last().job.0);
    assert_panics("recorder.capture()", || owned.when(|job| job.0 == 1).assert_once());
    assert!(!panic_of(|| borrowed.last().job.0).contains("capture"));
}
