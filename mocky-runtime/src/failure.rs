//! Raising failures, and remembering those that the code under test could swallow.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::double::Double;
use crate::report::text;
use crate::seen::Seen;

/// A failure inside a call. The mock, its class and a checked test all hold the same one.
pub(crate) struct Failure {
    message: String,
    taken: AtomicBool,
}

impl Failure {
    /// The message, unless it was taken before.
    pub(crate) fn take(&self) -> Option<String> {
        (!self.taken.swap(true, Ordering::AcqRel)).then(|| self.message.clone())
    }
}

/// Fails the test, unless a panic is already doing so: a second one would abort every test in the process.
#[track_caller]
pub(crate) fn raise(message: &str) {
    if std::thread::panicking() {
        eprintln!("mocky, while the thread was already panicking: {}", text::message(message));
    } else {
        abandon(message);
    }
}

/// Fails where there is no value to go on with.
#[track_caller]
pub(crate) fn abandon(message: &str) -> ! {
    panic!("{}", text::message(message))
}

/// Raises again whichever of `failures` nobody took.
#[track_caller]
pub(crate) fn raise_again(failures: &[Arc<Failure>]) {
    const SHOWN: usize = 3;
    if std::thread::panicking() {
        return;
    }
    let (mut seen, mut open, mut shown) = (Seen::default(), 0, String::new());
    for failure in failures {
        if !failure.taken.load(Ordering::Acquire) && seen.is_new(failure) {
            open += 1;
            if open <= SHOWN {
                shown.push_str("\n\n");
                shown.push_str(&failure.message);
            }
        }
    }
    if open == 0 {
        return;
    }
    abandon(&format!(
        "{} failed earlier, and the panic was caught or happened on another thread \
         (if the test means that, call `mocky::take_failures`):{shown}",
        text::counted(open, "call")
    ));
}

impl Double {
    pub(crate) fn remember(&self, message: &str) {
        let failure = Arc::new(Failure { message: text::message(message), taken: AtomicBool::new(false) });
        if let Some(watch) = &self.watch {
            watch.note(&failure);
        }
        self.note(&failure);
        if let Some(class) = self.class() {
            class.note(&failure);
        }
    }

    fn note(&self, failure: &Arc<Failure>) {
        self.lock().rare().failures.push(Arc::clone(failure));
        self.failed.store(true, Ordering::Release);
    }

    pub(crate) fn failures(&self) -> Vec<Arc<Failure>> {
        self.lock().rare.as_ref().map(|rare| rare.failures.clone()).unwrap_or_default()
    }

    #[track_caller]
    pub(crate) fn raise_remembered(&self) {
        if self.failed.load(Ordering::Acquire) && !std::thread::panicking() {
            raise_again(&self.failures());
        }
    }
}
