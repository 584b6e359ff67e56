//! Holding, waiting and cancelling, on tokio's two flavours and on another executor.

use std::pin::pin;
use std::thread;
use std::time::Duration;

use futures::future::join;
use futures::poll;
use mocky::{Outcome, mocky};

use crate::support::*;

const LONG: Duration = Duration::from_secs(60);

#[mocky]
trait Remote {
    async fn fetch(&self, key: &str) -> usize;
}

macro_rules! on_each_executor {
    ($(async fn $name:ident() $body:block)*) => {$(
        mod $name {
            use super::*;

            #[tokio::test]
            async fn current_thread() $body

            #[tokio::test(flavor = "multi_thread")]
            async fn multi_thread() $body

            #[test]
            fn futures_executor() {
                futures::executor::block_on(async $body);
            }
        }
    )*};
}

on_each_executor! {
    async fn a_call_begins_at_its_first_poll() {
        let remote = MockRemote::new();
        remote.fetch.returns_once(1);
        drop(remote.fetch("dropped"));
        let line = line!() + 1;
        let future = remote.fetch("kept");
        remote.fetch.assert_never();
        assert_eq!(future.await, 1);
        assert_eq!(remote.fetch.last().location().line(), line);
    }

    async fn a_pending_call_runs_until_it_is_dropped() {
        let remote = MockRemote::new();
        remote.fetch.pending();
        let mut future = Box::pin(remote.fetch("a"));
        assert!(poll!(&mut future).is_pending());
        assert_eq!(remote.fetch.last().outcome(), Outcome::Running);
        drop(future);
        assert_eq!(remote.fetch.last().outcome(), Outcome::Cancelled);
    }

    async fn an_async_answer_finishes_when_its_future_does() {
        let (remote, (sender, receiver)) = (MockRemote::new(), futures::channel::oneshot::channel());
        let mut receiver = Some(receiver);
        remote.fetch.answers_async(move |key| {
            let (length, receiver) = (key.len(), receiver.take().unwrap());
            async move { length + receiver.await.unwrap() }
        });
        let (length, _) = join(remote.fetch("ab"), async { sender.send(10) }).await;
        assert_eq!((length, *remote.fetch.last().returned()), (12, 12));
    }

    async fn a_gate_holds_matching_calls_which_are_answered_afterwards() {
        let remote = MockRemote::new();
        remote.fetch.returns(1);
        let gate = remote.fetch.with("held").hold();
        let release = async {
            remote.fetch.with("held").wait_for_async(1).await;
            assert_eq!(remote.fetch("free").await, 1);
            remote.fetch.returns(2);
            drop(gate);
        };
        assert_eq!(join(release, remote.fetch("held")).await.1, 2);
    }

    async fn a_call_cancelled_at_a_gate_uses_up_no_answer() {
        let remote = MockRemote::new();
        remote.fetch.returns_once(1);
        let _gate = remote.fetch.nth(0).hold();
        assert!(poll!(pin!(remote.fetch("a"))).is_pending());
        assert_eq!(remote.fetch("b").await, 1);
        assert_eq!(remote.fetch.first().outcome(), Outcome::Cancelled);
    }

    async fn a_wait_is_woken_from_another_thread() {
        let shop = MockShop::new();
        let mut wait = pin!(shop.place.wait_for_async(2));
        assert!(poll!(&mut wait).is_pending());
        let elsewhere = shop.clone();
        thread::spawn(move || (0..2).for_each(|count| elsewhere.place("a", &order("b", count))));
        wait.await;
        shop.place.assert_times(2);
    }
}

#[test]
fn a_panic_in_an_async_answer_is_its_outcome() {
    let remote = MockRemote::new();
    remote.fetch.answers_async(|_| async { panic!("lost") });
    assert_panics("lost", || futures::executor::block_on(remote.fetch("a")));
    assert_eq!(remote.fetch.last().outcome(), Outcome::Panicked);
}

#[test]
fn a_gate_blocks_a_sync_call() {
    let shop = MockShop::new();
    shop.price.returns(1);
    let gate = shop.price.hold();
    thread::scope(|scope| {
        let held = scope.spawn(|| shop.price(1));
        shop.price.with(1).wait_for(1, LONG);
        assert_eq!(shop.price.last().outcome(), Outcome::Running);
        gate.release();
        assert_eq!(held.join().unwrap(), 1);
    });
    assert_eq!(shop.price(2), 1);
}

#[test]
fn a_wait_fails_on_its_timeout() {
    let shop = MockShop::new();
    shop.place("a", &order("b", 1));
    shop.place.wait_for(1, Duration::ZERO);
    assert_panics("but only 1 began", || shop.place.wait_for(2, Duration::from_millis(5)));
}
