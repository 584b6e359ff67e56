//! What happens when a future is made, and what waits for its first poll.

use std::cell::Cell;
use std::fmt::Display;
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use futures::future::BoxFuture;
use futures::poll;
use mocky::mocky;

use crate::support::*;

#[derive(Clone, Default)]
struct Runs(Arc<AtomicU32>);

impl Runs {
    fn note(&self) -> u32 {
        self.0.fetch_add(1, Ordering::SeqCst) + 1
    }

    fn get(&self) -> u32 {
        self.0.load(Ordering::SeqCst)
    }
}

struct Permit(u32);
#[derive(Clone, Debug)]
struct Token<'t>(&'t str);
#[derive(Clone)]
struct Undebuggable(u32);

#[mocky]
trait Orders {
    fn save(&self, order: &Order) -> BoxFuture<'_, u32>;
    fn give(
        &mut self,
        permit: Permit,
        path: &Path,
        label: impl Display,
        mute: &Undebuggable,
    ) -> BoxFuture<'static, u32>;
    fn label(&mut self, order: &Order) -> BoxFuture<'_, &str>;
    fn hidden(&self, token: Token, other: &Token) -> BoxFuture<'static, usize>;
    fn bump(&self, cell: &Cell<u32>) -> BoxFuture<'static, ()>;
}

#[tokio::test]
async fn a_closure_waits_for_the_first_poll_and_the_gate() {
    let (mock, runs) = (MockOrders::new(), Runs::default());
    let seen = runs.clone();
    mock.save.answers(move |order| order.count + seen.note());
    drop(mock.save(&order("a", 1)));
    mock.save.assert_never();

    let gate = mock.save.hold();
    let mut future = mock.save(&order("a", 10));
    assert!(poll!(&mut future).is_pending());
    assert_eq!((mock.save.count(), runs.get()), (1, 0));
    gate.release();
    assert_eq!(future.await, 11);
}

#[tokio::test]
async fn owned_and_converted_arguments_wait_too() {
    let (mut mock, runs) = (MockOrders::new(), Runs::default());
    let seen = runs.clone();
    mock.give.answers_async(move |permit, path, label, mute| {
        std::future::ready(permit.0 + (path.components().count() + label.len()) as u32 + mute.0 + seen.note())
    });
    let future = mock.give(Permit(10), &Path::new("a").join("b"), format_args!("{}", 100), &Undebuggable(20));
    assert_eq!(runs.get(), 0);
    assert_eq!(tokio::spawn(future).await.unwrap(), 36);

    let seen = runs.clone();
    mock.label.answers_with(move |cx, order| cx.lend(format!("{}{}", order.item, seen.note())));
    drop(mock.label(&order("a", 1)));
    assert_eq!(mock.label(&order("b", 1)).await, "b2");
}

#[tokio::test]
async fn a_closure_runs_at_the_call_where_no_copy_would_be_faithful() {
    let (mock, cell, text) = (MockOrders::new(), Cell::new(0), String::from("ab"));
    mock.bump.answers(|cell| cell.set(1));
    mock.hidden.answers(|token, other| token.0.len() + other.0.len());
    mock.save.record_values(false).answers(|order| order.count);
    let futures = (mock.bump(&cell), mock.hidden(Token(&text), &Token(&text)), mock.save(&order("a", 3)));
    drop(text);
    assert_eq!((cell.get(), mock.bump.count()), (1, 0));
    assert_eq!(futures::join!(futures.0, futures.1, futures.2), ((), 4, 3));
}

#[mocky]
trait Producer {
    fn send(&self, message: u32) -> impl Future<Output = u32> + Send;
    fn boxed<'a>(&'a mut self, message: &'a u32) -> BoxFuture<'a, u32>;
    fn detached(&self, order: &Order) -> BoxFuture<'static, u32>;
    fn fork(&self, message: u32) -> impl Future<Output = Self>;
    fn twice(&self, message: u32) -> impl Future<Output = u32> + Send {
        drop(self.send(message));
        self.send(message)
    }
}

#[derive(Clone, Default)]
struct Queue(Arc<Mutex<Vec<u32>>>);

impl Queue {
    fn push(&self, message: u32) -> BoxFuture<'static, u32> {
        self.0.lock().unwrap().push(message);
        Box::pin(async move { message })
    }

    fn take(&self) -> Vec<u32> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

#[mocky::spy]
impl Producer for Queue {
    fn send(&self, message: u32) -> impl Future<Output = u32> + Send {
        self.push(message)
    }

    fn boxed<'a>(&'a mut self, message: &'a u32) -> BoxFuture<'a, u32> {
        self.push(*message)
    }

    fn detached(&self, order: &Order) -> BoxFuture<'static, u32> {
        self.push(order.count)
    }

    #[mocky(skip)]
    fn fork(&self, message: u32) -> impl Future<Output = Self> {
        drop(self.push(message));
        std::future::ready(self.clone())
    }
}

#[tokio::test]
async fn a_wrapper_forwards_at_the_call() {
    let queue = Queue::default();
    let mut wrapper = MockProducer::wrapping(queue.clone());
    drop(wrapper.send(1));
    drop(wrapper.boxed(&2));
    drop(wrapper.detached(&order("a", 3)));
    drop(wrapper.fork(4));
    assert_eq!(queue.take(), [1, 2, 3, 4]);
    wrapper.send.assert_never();

    wrapper.send.with(6).returns_once(0);
    let (first, stubbed, last) = (wrapper.send(5), wrapper.send(6), wrapper.send(6));
    assert_eq!(queue.take(), [5, 6]);
    assert_eq!([last.await, stubbed.await, first.await], [6, 0, 5]);
    assert_eq!(wrapper.send.last().returned(), 5);
}

#[tokio::test]
async fn a_gate_holds_back_the_real_work() {
    let queue = Queue::default();
    let wrapper = MockProducer::wrapping(queue.clone());
    let gate = wrapper.send.with(1).hold();
    let (mut held, free) = (Box::pin(wrapper.send(1)), wrapper.send(2));
    assert!(poll!(&mut held).is_pending());
    assert_eq!(queue.take(), [2]);
    gate.release();
    assert_eq!((held.await, free.await, queue.take()), (1, 2, vec![1]));
}

#[tokio::test]
async fn a_provided_body_runs_at_the_call() {
    let (mock, runs) = (MockProducer::new(), Runs::default());
    let seen = runs.clone();
    mock.send.when(move |_| seen.note() > 0).returns(1);
    mock.twice.with(0).returns(0);
    assert_eq!((mock.twice(0).await, mock.twice(2).await, runs.get()), (0, 1, 1));
    mock.twice.assert_times(2);
}

#[tokio::test]
async fn the_closures_of_wrappers_spies_and_functions_wait() {
    let (mut queue, runs) = (Queue::default(), Runs::default());
    let wrapper = MockProducer::wrapping(queue.clone());
    let (detached, boxed, send) = (Queue::spy_detached(), Queue::spy_boxed(), Queue::spy_send());
    let lone = mocky::function!(fn(order: &Order) -> BoxFuture<'static, u32>);
    let answer = |runs: Runs| move |order: &Order| order.count + runs.note();
    wrapper.detached.answers(answer(runs.clone()));
    detached.answers(answer(runs.clone()));
    lone.answers(answer(runs.clone()));
    let (seen, also) = (runs.clone(), runs.clone());
    send.answers(move |message| message + seen.note());
    boxed.answers_async(move |message| std::future::ready(message + also.note()));

    let (tea, other) = (order("tea", 10), queue.clone());
    let futures =
        [wrapper.detached(&tea), other.detached(&tea), lone.as_fn()(&tea), Box::pin(other.send(10)), queue.boxed(&10)];
    assert_eq!(runs.get(), 0);
    assert_eq!(futures::future::join_all(futures).await, [11, 12, 13, 14, 15]);
}

#[mocky]
trait Session: Sized {
    async fn close(self) -> u8;
    fn call(&self) -> BoxFuture<'static, u8>;
}

#[tokio::test]
async fn a_count_waits_for_a_future_that_outlives_the_mock() {
    let (closed, called) = (MockSession::new(), MockSession::new());
    closed.close.times(1).returns(1);
    called.call.times(1).returns(2);
    let future = called.call();
    drop(called);
    assert_eq!((closed.close().await, future.await), (1, 2));

    let forgotten = MockSession::new();
    forgotten.close.times(1).returns(1);
    assert_panics("close", || drop(forgotten.close()));
}

#[mocky]
trait Reports {
    fn report(&self, order: &Order, error: impl std::fmt::Debug + Send + 'static) -> BoxFuture<'static, String>;
}

#[tokio::test]
async fn a_stand_in_waits_too() {
    let mock = MockReports::new();
    mock.report.answers(|order, error| format!("{} {error:?}", order.item));
    assert_eq!(mock.report(&order("a", 1), 2).await, "a 2");
}
