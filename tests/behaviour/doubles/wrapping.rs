use std::pin::Pin;
use std::sync::Arc;

use mocky::mocky;

use crate::support::*;

#[mocky]
trait Counter: Clone {
    type Step;
    const NAME: &'static str;
    const LIMIT: u8 = 0;
    fn zero() -> Self;
    fn add(&mut self, step: Self::Step) -> &mut Self;
    fn get(&self) -> u8;
    fn label(&self) -> &str;
    fn exceeds(&self, other: &Self) -> bool;
    fn split(self) -> Option<(Self, u8)>;
    fn digits(&self) -> impl Iterator<Item = u8>;
    fn format<T: std::fmt::Display>(&self, unit: T) -> String;
    fn poll(self: Pin<&mut Self>) -> u8;
    fn among(&self, others: &[Self]) -> bool;
    async fn later(&self) -> u8;
    fn doubled(&self) -> u8 {
        self.get() * 2
    }
}

#[derive(Clone)]
struct Real(u8);

impl Counter for Real {
    type Step = u8;
    const NAME: &'static str = "real";
    const LIMIT: u8 = 9;
    fn zero() -> Self {
        Self(0)
    }
    fn add(&mut self, step: u8) -> &mut Self {
        self.0 += step;
        self
    }
    fn get(&self) -> u8 {
        self.0
    }
    fn label(&self) -> &str {
        "real"
    }
    fn exceeds(&self, other: &Self) -> bool {
        self.0 > other.0
    }
    fn split(self) -> Option<(Self, u8)> {
        Some((Self(self.0 / 2), self.0))
    }
    fn digits(&self) -> impl Iterator<Item = u8> {
        std::iter::once(self.0)
    }
    fn format<T: std::fmt::Display>(&self, unit: T) -> String {
        format!("{}{unit}", self.0)
    }
    fn poll(self: Pin<&mut Self>) -> u8 {
        self.0
    }
    fn among(&self, others: &[Self]) -> bool {
        others.iter().any(|other| other.0 == self.0)
    }
    async fn later(&self) -> u8 {
        self.0
    }
    fn doubled(&self) -> u8 {
        100
    }
}

#[tokio::test]
async fn unstubbed_calls_go_to_the_real_object_of_a_trait_that_is_not_dyn_compatible() {
    let mut counter = MockCounter::wrapping(Real(1));
    counter.add(2).add(3);
    assert_eq!((counter.get(), counter.label(), counter.format("m"), counter.doubled()), (6, "real", "6m".into(), 100));
    assert_eq!((counter.digits().next(), counter.later().await), (Some(6), 6));
    assert_eq!(Pin::new(&mut counter).poll(), 6);
    assert_eq!((counter.add.count(), *counter.get.last().returned()), (2, 6));
}

#[tokio::test]
async fn stubs_come_first() {
    let counter = MockCounter::wrapping(Real(1));
    counter.get.returns_once(7);
    counter.label.lends(String::from("lent"));
    counter.digits.answers(|| Box::new(8..9));
    counter.later.answers_async(|| async { 9 });
    assert_eq!(
        (counter.get(), counter.get(), counter.label(), counter.digits().next(), counter.later().await),
        (7, 1, "lent", Some(8), 9)
    );
    mocky::assert_stubs_used(&counter);
}

#[test]
fn self_is_unwrapped_and_wrapped_again() {
    fn facts<C: Counter>(counter: &C) -> (&str, u8, bool) {
        (C::NAME, C::LIMIT, counter.exceeds(&C::zero()))
    }
    let counter = MockCounter::wrapping(Real(4));
    assert_eq!(facts(&counter), ("real", 9, true));
    assert_eq!(counter.clone().split().unwrap().0.get(), 2);
    mocky::assert_order!(counter.exceeds, counter.split, counter.get);
}

#[test]
fn what_a_wrapper_cannot_do_fails_with_the_reason() {
    let counter = MockCounter::wrapping(Real(4));
    assert_call_fails(&counter, "cannot forward `among`", || counter.among(&[]));
    counter.split.returns(None);
    assert_call_fails(&counter, "not overridden", || counter.clone().split().is_some());
}

#[mocky]
#[async_trait::async_trait]
trait Worker: Send + Sync {
    async fn run(self: Arc<Self>, job: &Order) -> u32;
    fn tune(&mut self, speed: u32);
}

struct Steady(u32);

#[async_trait::async_trait]
impl Worker for Steady {
    async fn run(self: Arc<Self>, job: &Order) -> u32 {
        self.0 * job.count
    }
    fn tune(&mut self, speed: u32) {
        self.0 = speed;
    }
}

#[tokio::test]
async fn a_wrapper_is_injected_and_its_mock_kept() {
    let mut wrapper = MockWorker::wrapping(Steady(1));
    wrapper.tune(3);
    let mock = MockWorker::clone(&wrapper);
    let injected: Arc<dyn Worker> = Arc::new(wrapper);
    assert_eq!(tokio::spawn(async move { injected.run(&order("a", 2)).await }).await.unwrap(), 6);
    mock.run.with(order("a", 2)).assert_once();
}
