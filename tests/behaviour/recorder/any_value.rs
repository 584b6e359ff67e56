//! The `returns` family on results that are not `Clone`, or not `Send`.

use std::error::Error;
use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::thread;

use mocky::{Recorder, Signature};

use crate::support::{assert_call_fails, failure_of};

#[derive(Debug, PartialEq)]
struct Permit(u8);

struct Mute;

#[mocky::mocky]
trait Source {
    fn read(&self) -> io::Result<u8>;
    fn parse(&self) -> Result<u8, Box<dyn Error>>;
    fn acquire(&self, who: &str) -> Permit;
    fn spare(&self) -> Option<Permit>;
    fn mute(&self) -> Option<Mute>;
    fn lease(&self) -> Result<Permit, String>;
    fn find(&self) -> io::Result<Option<Permit>>;
    fn lookup(&self) -> Result<Option<Box<dyn Fn()>>, String>;
    fn shared(&self) -> Rc<u8>;
    fn try_shared(&self) -> io::Result<Rc<u8>>;
    fn callback(&self) -> Box<dyn Fn() -> u8>;
    fn any<T: 'static>(&self) -> io::Result<T>;
    async fn fetch(&self) -> io::Result<u8>;
}

fn elsewhere<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    thread::scope(|scope| scope.spawn(work).join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}

#[test]
fn a_variant_that_can_be_cloned_answers_every_call_from_any_thread() {
    let source = MockSource::new();
    source.read.returns(Ok(1));
    source.parse.returns(Ok(2));
    source.spare.returns(None);
    source.lease.returns(Err("busy".into()));
    source.find.returns(Ok(None));
    source.lookup.returns_ok(None);
    source.any.of::<u8>().returns(Ok(3));
    source.fetch.returns(Ok(4));

    for _ in 0..2 {
        elsewhere(|| {
            assert_eq!([source.read().unwrap(), source.parse().unwrap(), source.any().unwrap()], [1, 2, 3]);
            assert_eq!((source.spare(), source.find().unwrap()), (None, None));
            assert_eq!(source.lease(), Err("busy".into()));
            assert!(source.lookup().unwrap().is_none());
            assert_eq!(futures::executor::block_on(source.fetch()).unwrap(), 4);
        });
    }
}

#[test]
fn any_other_value_answers_once_and_then_names_the_answer_to_use() {
    let source = MockSource::new();
    source.acquire.returns(Permit(1));
    source.spare.returns(Some(Permit(2)));
    source.lease.returns_ok(Permit(3));
    source.read.returns(Err(io::Error::other("down")));

    elsewhere(|| {
        assert_eq!([source.acquire("a"), source.spare().unwrap(), source.lease().unwrap()], [1, 2, 3].map(Permit));
        assert_eq!(source.read().unwrap_err().to_string(), "down");
    });
    assert_call_fails(&source, "`answers(|who| ..)`", || source.acquire("a"));
    assert_call_fails(&source, "`answers(|| ..)`", || source.spare());
    assert_call_fails(&source, "its `returns_ok` at", || source.lease());
    assert_call_fails(&source, "`returns_err_with(|| ..)`", || source.read());
}

#[test]
fn a_spent_stub_does_not_pass_its_calls_to_an_older_one() {
    let source = MockSource::new();
    source.acquire.answers(|_| Permit(0));
    source.acquire.with("a").returns(Permit(1));

    assert_eq!([source.acquire("a"), source.acquire("b")], [Permit(1), Permit(0)]);
    assert_call_fails(&source, "could not clone", || source.acquire("a"));
}

#[test]
fn a_value_that_is_not_send_stays_with_its_thread() {
    let source = MockSource::new();
    source.shared.returns(Rc::new(1));
    source.try_shared.returns_ok(Rc::new(2));
    source.callback.returns(Box::new(|| 3));
    source.parse.returns_once(Err("busy".into())).returns_once(Ok(4));

    assert_eq!([*source.shared(), *source.shared(), *source.try_shared().unwrap()], [1, 1, 2]);
    assert_call_fails(&source, "is not `Send`", || elsewhere(|| drop(source.shared())));
    assert_call_fails(&source, "is not `Send`", || elsewhere(|| drop(source.callback())));
    assert_eq!(source.callback()(), 3);
    assert_eq!([(); 2].map(|()| source.parse().ok()), [None, Some(4)]);
}

#[test]
fn a_series_repeats_its_last_value_only_if_that_can_be() {
    let source = MockSource::new();
    source.read.returns_each([Err(io::Error::other("busy")), Ok(2)]);
    source.spare.returns_each([None, Some(Permit(1))]);

    assert_eq!([(); 3].map(|()| source.read().ok()), [None, Some(2), Some(2)]);
    assert_eq!([source.spare(), source.spare()], [None, Some(Permit(1))]);
    assert_call_fails(&source, "its `returns_each` at", || source.spare());
}

#[test]
fn a_series_gives_away_all_but_its_last_value() {
    let (next, first) = (mocky::function!(fn() -> Arc<u8>), Arc::new(1));
    next.record(false);
    next.returns_each([Arc::clone(&first), Arc::new(2)]);

    drop(next.as_fn()());
    assert_eq!(Arc::strong_count(&first), 1);
}

#[test]
fn a_counted_stub_takes_any_value() {
    let source = MockSource::new();
    source.read.times(2).returns(Ok(1));
    assert_eq!([source.read().unwrap(), source.read().unwrap()], [1, 1]);
}

#[test]
fn generic_helpers_keep_values_by_their_own_bounds() {
    fn always<S: Signature<Output: Clone + Send>>(recorder: &Recorder<S>, value: S::Output) {
        recorder.returns(value.clone()).returns_once(value.clone()).next(1).returns_each([value]);
    }
    fn ok<S: Signature<Output = Result<T, E>>, T: Clone + Send + 'static, E>(recorder: &Recorder<S>, value: T) {
        recorder.returns_ok(value);
    }
    fn one<S: Signature<Output = io::Result<u8>> + 'static>(recorder: &Recorder<S>) {
        recorder.returns(Ok(1));
    }

    let (size, source) = (mocky::function!(fn() -> u8), MockSource::new());
    always(&size, 7);
    ok(&source.parse, 2);
    one(&source.read);
    for _ in 0..4 {
        assert_eq!(elsewhere(|| [size.as_fn()(), source.parse().unwrap(), source.read().unwrap()]), [7, 2, 1]);
    }
}

#[test]
fn returned_reads_a_variant_that_can_be_cloned() {
    let source = MockSource::new();
    source.read.answers(|| Ok(1));
    source.parse.returns_once(Ok(2));
    source.spare.answers(|| None);
    source.mute.answers(|| None);
    source.lease.answers(|| Err("busy".into()));
    source.find.answers(|| Ok(None));
    source.try_shared.answers(|| Ok(Rc::new(3)));
    elsewhere(|| drop((source.read(), source.parse(), source.spare(), source.mute(), source.lease(), source.find())));
    drop(source.try_shared());

    assert_eq!(source.read.last().returned().as_ref().ok(), Some(&1));
    assert_eq!(source.parse.last().returned().as_ref().ok(), Some(&2));
    assert_eq!(source.spare.last().returned(), None);
    assert!(source.mute.last().returned().is_none());
    assert_eq!(source.lease.last().returned(), Err("busy".into()));
    assert!(matches!(*source.find.last().returned(), Ok(None)));
    assert_eq!(**source.try_shared.last().returned().as_ref().unwrap(), 3);
    assert_eq!(format!("{:?}", source.read.last().returned()), "Ok(1)");
}

#[test]
#[should_panic = "was not copied"]
fn returned_fails_for_any_other_variant() {
    let source = MockSource::new();
    source.spare.returns(Some(Permit(1)));
    source.spare();
    _ = source.spare.last().returned().is_some();
}

#[test]
fn a_lenient_mock_answers_a_result_with_ok_of_the_default() {
    let source = MockSource::new();
    mocky::lenient(&source);

    assert_eq!((source.read().unwrap(), source.find().unwrap()), (0, None));
    assert_eq!(futures::executor::block_on(source.fetch()).unwrap(), 0);
    assert!(failure_of(&source, || source.lease()).contains("no `Default`"));
}

#[test]
fn local_closures_run_on_their_own_thread_only() {
    let (source, name) = (MockSource::new(), Rc::<str>::from("ada"));
    let (wanted, size) = (Rc::clone(&name), Rc::clone(&name));
    source.acquire.when_local(move |who| **who == *wanted).answers(|_| Permit(1));
    source.read.answers_once_local(move || Ok(name.len() as u8)).answers_once_local(move || Ok(size.len() as u8));

    assert_eq!((source.acquire("ada"), source.read().unwrap()), (Permit(1), 3));
    assert_call_fails(&source, "the `when_local` closure", || source.acquire("bob"));
    assert_call_fails(&source, "is not `Send`", || elsewhere(|| source.read()));
    crate::support::panic_of(|| elsewhere(|| source.acquire("ada")));
    assert!(mocky::take_failures(&source)[0].contains("runs only on the thread that wrote it"));
}

#[test]
fn a_local_predicate_fits_a_signature_that_borrows() {
    let (trim, limit) = (mocky::function!(for<'a> fn(text: &'a str) -> &'a str), Rc::new(3));
    trim.returns("long");
    trim.when_local(move |text| text.len() <= *limit).answers(|text| text);
    assert_eq!([trim.as_fn()("abc"), trim.as_fn()("abcd")], ["abc", "long"]);
}
