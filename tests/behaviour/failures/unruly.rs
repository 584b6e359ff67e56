//! Users' code that panics, or calls back into the mock, at every point where the runtime runs it.

use std::fmt;
use std::sync::Arc;

use mocky::matchers::is;
use mocky::mocky;

use crate::support::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Moment {
    Clone,
    Debug,
    Drop,
    Compare,
}

/// Runs `hook` at each moment.
struct Hooked(Arc<dyn Fn(Moment) + Send + Sync>);

impl Clone for Hooked {
    fn clone(&self) -> Self {
        self.0(Moment::Clone);
        Self(Arc::clone(&self.0))
    }
}

impl fmt::Debug for Hooked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(Moment::Debug);
        f.write_str("Hooked")
    }
}

impl Drop for Hooked {
    fn drop(&mut self) {
        self.0(Moment::Drop);
    }
}

impl PartialEq for Hooked {
    fn eq(&self, _: &Self) -> bool {
        self.0(Moment::Compare);
        true
    }
}

#[mocky]
trait Target {
    fn pass(&self, value: &Hooked) -> Hooked;
    fn count(&self, value: u8) -> u8;
}

/// Takes a hooked value through a stub, a matcher, the log, a report and a reset. Each step may panic.
fn exercise(target: &MockTarget, hooked: &Hooked) {
    let attempt = |step: &dyn Fn()| _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(step));
    let copy = || Hooked(Arc::clone(&hooked.0));
    attempt(&|| _ = target.pass.with(copy()).returns(copy()));
    attempt(&|| std::mem::forget(target.pass(hooked)));
    attempt(&|| target.pass.assert_never());
    attempt(&|| _ = mocky::explain(target).to_string());
    attempt(&|| target.pass.clear_calls());
    attempt(&|| target.pass.reset());
}

#[test]
fn each_hook_may_call_back_into_the_mock() {
    let target = MockTarget::new();
    target.count.returns(1);
    let (own, moments) = (target.clone(), Arc::new(std::sync::Mutex::new(Vec::new())));
    let seen = Arc::clone(&moments);
    let hooked = Hooked(Arc::new(move |moment| {
        own.count(own.pass.count() as u8);
        seen.lock().unwrap().push(moment);
    }));
    exercise(&target, &hooked);
    let moments = moments.lock().unwrap().clone();
    assert!(
        [Moment::Clone, Moment::Debug, Moment::Drop, Moment::Compare].iter().all(|moment| moments.contains(moment))
    );
}

#[test]
fn the_mock_works_after_any_hook_panics() {
    for faulty in [Moment::Clone, Moment::Debug, Moment::Drop, Moment::Compare] {
        let target = MockTarget::new();
        let hooked = std::mem::ManuallyDrop::new(Hooked(Arc::new(move |moment| {
            assert!(moment != faulty || std::thread::panicking())
        })));
        exercise(&target, &hooked);
        assert_eq!(mocky::take_failures(&target).len(), usize::from(faulty == Moment::Compare), "{faulty:?}");
        target.count.returns(2);
        assert_eq!((target.count(0), target.pass.count()), (2, 0), "{faulty:?}");
    }
}

#[test]
fn an_answer_or_matcher_that_panicked_runs_again() {
    let target = MockTarget::new();
    target.count.with(is(|value: &u8| 10 / value > 0)).answers(|value| 10 / (value - 1));
    assert_panics("divide by zero", || target.count(0));
    assert_panics("divide by zero", || target.count(1));
    assert_eq!(target.count(3), 5);
    let failures = mocky::take_failures(&target);
    assert!(matches!(&failures[..], [only] if only.contains("count(value: 0) made a matcher")), "{failures:?}");
}

#[test]
fn a_report_survives_a_debug_impl_that_panics() {
    let (target, hooked) = (MockTarget::new(), Hooked(Arc::new(|moment| assert_ne!(moment, Moment::Debug))));
    assert_call_fails(&target, "<its Debug impl panicked>", || target.pass(&hooked));
}
