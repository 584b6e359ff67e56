//! `intercept` lets the test receive a call, and decide its answer then.

use std::rc::Rc;
use std::time::Duration;

use expect_test::expect;
use futures::FutureExt;
use futures::executor::block_on;
use futures::future::BoxFuture;
use mocky::{Outcome, mocky};

use crate::support::{check, elsewhere, failure_of};

struct Question(u8);

#[mocky]
trait Peer: Send + Sync {
    fn ask(&self, question: Question) -> u8;
    fn ask_later(&self, question: Question) -> impl Future<Output = u8> + Send;
    fn detached(&self, buffer: &mut [u8], question: Question) -> BoxFuture<'static, u8>;
    fn name(&self) -> impl Future<Output = &str>;
}

struct Real;

impl Peer for Real {
    fn ask(&self, _: Question) -> u8 {
        0
    }

    async fn ask_later(&self, _: Question) -> u8 {
        0
    }

    fn detached(&self, _: &mut [u8], _: Question) -> BoxFuture<'static, u8> {
        Box::pin(async { 0 })
    }

    async fn name(&self) -> &str {
        "real"
    }
}

/// Polls once, and gives the future back unfinished.
fn started<F: Future>(future: F) -> std::pin::Pin<Box<F>> {
    let mut future = Box::pin(future);
    assert!((&mut future).now_or_never().is_none());
    future
}

#[test]
fn replies_come_in_any_order_and_are_logged() {
    let peer = MockPeer::new();
    peer.ask_later.times(2).returns(99);
    let asks = peer.ask_later.intercept();
    let mut first = started(peer.ask_later(Question(1)));
    let second = started(peer.ask_later(Question(2)));
    let (first_call, first_reply) = asks.take();
    let (second_call, second_reply) = asks.take();

    second_reply.send(second_call.question.0 * 10);
    assert_eq!(block_on(second), 20);
    assert!((&mut first).now_or_never().is_none());
    assert_eq!(peer.ask_later.call(0).outcome(), Outcome::Running);
    first_reply.send(first_call.question.0);
    assert_eq!(block_on(first), 1);
    assert_eq!(peer.ask_later.call(1).returned(), 20);
}

#[test]
fn a_sync_call_blocks_until_its_reply() {
    let peer = MockPeer::new();
    mocky::strict(&peer);
    let asks = peer.ask.intercept();
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| peer.ask(Question(4)));
        peer.ask.wait_for(1, Duration::from_secs(60));
        let (call, reply) = asks.take();
        reply.send(call.question.0 + 1);
        assert_eq!(worker.join().unwrap(), 5);
    });
}

#[test]
fn another_thread_may_reply_to_the_tests_own_call() {
    let peer = MockPeer::new();
    let asks = peer.ask.intercept();
    let server = std::thread::spawn(move || block_on(asks.take_async()).1.send(7));
    assert_eq!(peer.ask(Question(0)), 7);
    server.join().unwrap();
}

#[test]
fn it_comes_before_a_wrapped_object() {
    let peer = MockPeer::wrapping(Real);
    let guards = (peer.ask_later.intercept(), peer.detached.intercept(), peer.name.intercept());
    let later = started(peer.ask_later(Question(1)));
    let detached = started(peer.detached(&mut [0], Question(2)));
    let name = started(peer.name());
    guards.0.take().1.send(1);
    let (call, reply) = guards.1.take();
    reply.send(call.question.0);
    guards.2.take_all().into_iter().for_each(|(_, reply)| reply.send("mock"));
    assert_eq!((block_on(later), block_on(detached), block_on(name)), (1, 2, "mock"));
}

#[test]
fn neither_argument_nor_result_need_be_send() {
    #[mocky]
    trait Local {
        async fn both(&self, value: Rc<u8>) -> Rc<u8>;
        async fn argument(&self, value: Rc<u8>) -> u8;
        async fn result(&self, value: u8) -> Rc<u8>;
    }

    let local = MockLocal::new();
    let guards = (local.both.intercept(), local.argument.intercept(), local.result.intercept());
    let futures = (started(local.both(Rc::new(1))), started(local.argument(Rc::new(2))), started(local.result(3)));
    let both = guards.0.take();
    let argument = guards.1.take();
    let result = guards.2.take();
    both.1.send(both.0.value);
    argument.1.send(*argument.0.value);
    result.1.send(Rc::new(result.0.value));
    assert_eq!((*block_on(futures.0), block_on(futures.1), *block_on(futures.2)), (1, 2, 3));
}

#[test]
fn an_async_call_whose_reply_is_dropped_never_finishes() {
    let peer = MockPeer::new();
    let asks = peer.ask_later.intercept();
    let mut future = started(peer.ask_later(Question(1)));
    drop(asks.take());
    assert!((&mut future).now_or_never().is_none());
    drop(future);
    assert_eq!(peer.ask_later.last().outcome(), Outcome::Cancelled);
}

#[test]
fn a_reply_to_a_cancelled_call_is_dropped() {
    let peer = MockPeer::new();
    let asks = peer.ask_later.intercept();
    drop(started(peer.ask_later(Question(1))));
    let (call, reply) = asks.take();
    reply.send(1);
    assert_eq!(call.outcome(), Outcome::Cancelled);
}

#[test]
fn a_sync_call_whose_reply_is_dropped_fails() {
    let peer = MockPeer::new();
    let asks = peer.ask.intercept();
    let server = std::thread::spawn(move || drop(block_on(asks.take_async())));
    let expected = expect![[r#"
        MockPeer.ask(question: <Question>) is intercepted, and its reply was dropped unsent: take the call and use `reply.send(..)`, while the guard lives
            called at HERE"#]];
    check(&failure_of(&peer, || peer.ask(Question(1))), &expected);
    server.join().unwrap();
}

#[test]
fn a_sync_call_that_blocks_its_own_taker_fails() {
    let peer = MockPeer::new();
    let _asks = peer.ask.intercept();
    let expected = expect![[r#"
        MockPeer.ask(question: <Question>) is intercepted, and blocks the thread that would have to reply: make the call on another thread, or use `capture()` and stub it
            called at HERE"#]];
    check(&failure_of(&peer, || peer.ask(Question(1))), &expected);
}

#[test]
fn a_call_gives_up_once_its_test_has_failed() {
    let peer = MockPeer::new();
    let _asks = peer.ask.intercept();
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| peer.ask(Question(1)));
        peer.ask.wait_for(1, Duration::from_secs(60));
        elsewhere(|| block_on(peer.ask_later(Question(2))));
        assert!(worker.join().is_err());
    });
    assert!(mocky::take_failures(&peer)[1].contains("its test failed before it replied"));
}
