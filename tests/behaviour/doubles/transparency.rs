//! What a spy attribute compiles on, and that it changes nothing by itself.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::panic::Location;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::{Mutex, MutexGuard};

use mocky::spy;

/// Declares the items twice: as written in `bare`, and under the attribute in `spied`.
macro_rules! both {
    ($($item:item)*) => {
        mod bare {
            use super::*;
            $($item)*
        }

        #[spy]
        mod spied {
            use super::*;
            $($item)*
        }
    };
}

struct Noisy<'l>(u8, &'l RefCell<Vec<u8>>);

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

both! {
    pub(super) fn patterns(_first: Noisy<'_>, _: Noisy<'_>, (_third, _): (Noisy<'_>, Noisy<'_>), lock: Mutex<u8>, last: Noisy<'_>) -> u8 {
        let _local = Noisy(0, last.1);
        *lock.lock().unwrap()
    }

    pub(super) async fn later(_: Noisy<'_>, _second: Noisy<'_>, (third, _): (Noisy<'_>, Noisy<'_>)) {
        let _local = Noisy(0, third.1);
    }

    pub(super) fn opaque(_first: Noisy<'_>, second: Noisy<'_>, _third: Noisy<'_>) -> impl Iterator<Item = u8> + use<> {
        let _local = Noisy(0, second.1);
        0..second.0
    }
}

#[test]
fn the_order_of_drops_is_unchanged_with_or_without_a_spy() {
    macro_rules! order_in {
        ($module:ident) => {{
            let log = RefCell::new(Vec::new());
            let noisy = |id| Noisy(id, &log);
            $module::patterns(noisy(1), noisy(2), (noisy(3), noisy(4)), Mutex::new(0), noisy(5));
            futures::executor::block_on($module::later(noisy(1), noisy(2), (noisy(3), noisy(4))));
            drop($module::opaque(noisy(1), noisy(2), noisy(3)));
            log.take()
        }};
    }
    assert_eq!(order_in!(spied), order_in!(bare));
    let spies = (spied::spy_patterns(), spied::spy_later(), spied::spy_opaque());
    assert_eq!(order_in!(spied), order_in!(bare));
    mocky::assert_order!(spies.0, spies.1, spies.2);
}

#[spy]
#[track_caller]
fn caller() -> u32 {
    Location::caller().line()
}

#[spy]
const fn constant() -> u8 {
    3
}

#[test]
fn track_caller_and_const_are_kept() {
    assert_eq!(caller(), line!());
    assert_eq!(const { constant() }, 3);
    let spy = spy_caller();
    let (line, _) = (line!(), caller());
    assert_eq!(spy.last().location().line(), line);
}

#[spy]
async fn makes_local<T: Debug>(value: T, each: impl Fn(&T)) -> Rc<u8> {
    std::future::ready(()).await;
    each(&value);
    Rc::new(1)
}

#[spy]
fn eager(log: &RefCell<Vec<u8>>) -> impl Future<Output = u8> + use<> {
    log.borrow_mut().push(1);
    async { 2 }
}

#[spy]
fn boxed(text: &str) -> Pin<Box<dyn Future<Output = usize> + Send + '_>> {
    Box::pin(async move { text.len() })
}

#[tokio::test]
async fn futures_stay_send_sync_and_as_eager_as_they_were() {
    fn shareable<F: Send + Sync>(future: F) -> F {
        future
    }
    assert_eq!(*shareable(makes_local(1, |_| {})).await, 1);

    let log = RefCell::new(Vec::new());
    let future = shareable(eager(&log));
    assert_eq!((log.take(), future.await), (vec![1], 2));

    let (eager_spy, boxed_spy) = (spy_eager(), spy_boxed());
    eager_spy.nth(1).returns(3);
    boxed_spy.with("stubbed").returns(0);
    assert_eq!([eager(&log).await, eager(&log).await], [2, 3]);
    assert_eq!([boxed("ab").await, boxed("stubbed").await], [2, 0]);
    assert_eq!(eager_spy.first().returned(), 2);
}

trait Fetch {
    async fn native(&self, key: &str) -> usize;
}

#[async_trait::async_trait]
trait Store {
    async fn get(&self, key: &str) -> usize;
}

struct Above;
struct Below;

#[spy]
impl Fetch for Above {
    async fn native(&self, key: &str) -> usize {
        key.len()
    }
}

#[spy]
#[async_trait::async_trait]
impl Store for Above {
    async fn get(&self, key: &str) -> usize {
        key.len()
    }
}

#[async_trait::async_trait]
#[spy]
impl Store for Below {
    async fn get(&self, key: &str) -> usize {
        key.len()
    }
}

#[tokio::test]
async fn async_trait_impls_in_either_order() {
    let (native, above, below) = (Above::spy_native(), Above::spy_get(), Below::spy_get());
    above.with("x").returns(7);
    below.with("x").answers_with(|cx, _| cx.original("12345678"));
    assert_eq!([Above.native("a").await, Above.get("ab").await, Below.get("abc").await], [1, 2, 3]);
    assert_eq!([Above.get("x").await, Below.get("x").await], [7, 8]);
    native.assert_once();
}

#[derive(Debug)]
struct Word<'t>(&'t str);

struct Index<'t, K, const N: usize> {
    text: &'t str,
    entries: HashMap<K, u8>,
    lock: Mutex<u8>,
}

#[spy]
impl<'t, K: std::hash::Hash + Eq, const N: usize> Index<'t, K, N> {
    fn new(text: &'t str) -> Self {
        Self { text, entries: HashMap::new(), lock: Mutex::new(0) }
    }
    fn with(mut self, key: K) -> Self {
        self.entries.insert(key, 1);
        self
    }
    fn entry(&mut self, key: K) -> &mut u8 {
        self.entries.entry(key).or_default()
    }
    fn get<Q: std::hash::Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&u8>
    where
        K: std::borrow::Borrow<Q>,
    {
        self.entries.get(key)
    }
    fn keys(&self) -> impl Iterator<Item = &K> {
        self.entries.keys()
    }
    fn words(&self) -> impl Iterator<Item = Word<'t>> + Clone {
        self.text.split(' ').map(Word)
    }
    fn title(&self) -> Option<impl Display> {
        Some(self.text.get(..1)?.to_uppercase())
    }
    fn matcher(&self) -> impl Fn(&str) -> bool {
        move |other| other == self.text
    }
    fn lock(&self) -> MutexGuard<'_, u8> {
        self.lock.lock().unwrap()
    }
    fn halt(&self) -> ! {
        panic!("halted")
    }
}

struct Parser<'t>(&'t str);

#[spy]
impl Parser<'_> {
    #[allow(unknown_lints, mismatched_lifetime_syntaxes)]
    fn word(&mut self, skip: usize) -> Word {
        Word(&self.0[skip..])
    }
    #[allow(unknown_lints, mismatched_lifetime_syntaxes)]
    fn inner(word: Word) -> &str {
        word.0
    }
}

#[test]
fn borrows_and_parameters_that_are_not_static_call_through() {
    type Borrowing<'t> = Index<'t, &'t str, 1>;
    let text = String::from("a b");
    let (entry, keys, title, matcher) =
        (Borrowing::spy_entry(), Borrowing::spy_keys(), Borrowing::spy_title(), Borrowing::spy_matcher());
    let others = (
        Borrowing::spy_new(),
        Borrowing::spy_with(),
        Borrowing::spy_get(),
        Borrowing::spy_words(),
        Borrowing::spy_lock(),
    );

    let mut index = Borrowing::new(&text).with(&text);
    *index.entry(&text) += 1;
    assert_eq!(
        (index.get(&text.as_str()), index.keys().count(), index.words().count(), *index.lock()),
        (Some(&2), 1, 2, 0)
    );
    assert!(index.matcher()("a b"));
    title.nth(1).answers(|| Some(Box::new("stubbed")));
    assert_eq!([(); 2].map(|()| index.title().unwrap().to_string()), ["A", "stubbed"]);
    mocky::assert_order!(others.0, others.1, entry, others.2, keys, others.3, others.4, matcher, title);

    let halt = Borrowing::spy_halt();
    crate::support::assert_panics("halted", || index.halt());
    halt.assert_once();
}

#[test]
fn hidden_lifetimes_reach_the_original() {
    let (word, inner, text) = (Parser::spy_word(), Parser::spy_inner(), String::from("abc"));
    word.with(0).answers_with(|cx, _| Word(["a", "b"][cx.this().0.len() % 2]));
    let mut parser = Parser(&text);
    assert_eq!(Parser::inner(parser.word(1)), "bc");
    assert_eq!(parser.word(0).0, "b");
    assert_eq!(inner.last().returned(), "bc");
}

#[spy]
async fn digits(
    bytes: &mut [u8],
    limit: &str,
) -> Result<impl Iterator<Item = u8>, Box<dyn std::error::Error + Send + Sync>> {
    let limit: u8 = limit.parse()?;
    tokio::task::yield_now().await;
    Ok(bytes.iter().copied().filter(move |byte| *byte < limit))
}

#[tokio::test]
async fn an_async_function_with_borrows_and_an_impl_trait_result_is_watched() {
    let spy = spy_digits();
    assert_eq!(digits(&mut [1, 5], "3").await.unwrap().count(), 1);
    assert!(digits(&mut [], "x").await.is_err());
    assert!(futures::poll!(Box::pin(digits(&mut [], "1"))).is_pending());
    let outcomes = Vec::from_iter(spy.calls().iter().map(|call| call.outcome()));
    assert_eq!(outcomes, [mocky::Outcome::Returned, mocky::Outcome::Returned, mocky::Outcome::Cancelled]);
    spy.with([1, 5], "3").assert_once();
}

#[deny(unused_braces)]
#[rustfmt::skip]
mod one_line {
    #[mocky::spy]
    pub fn named(value: u8) -> u8 { value }

    #[mocky::spy]
    pub fn rebound((value, _): (u8, u8)) -> u8 { value }
}

#[test]
fn a_body_on_one_line_raises_no_warning() {
    let spies = (one_line::spy_named(), one_line::spy_rebound());
    assert_eq!(one_line::named(1) + one_line::rebound((2, 0)), 3);
    mocky::assert_order!(spies.0, spies.1);
}
