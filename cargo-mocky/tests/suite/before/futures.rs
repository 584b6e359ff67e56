use std::future::{Future, ready};
use std::pin::Pin;

use async_trait::async_trait;
use futures::channel::oneshot;
use futures::executor::block_on;
use mockall::automock;

#[automock]
#[async_trait]
trait Remote {
    async fn size(&self, key: &str) -> usize;
    fn fetch(&self, id: u8) -> Pin<Box<dyn Future<Output = u8> + Send>>;
}

#[async_trait]
#[automock]
trait Boxed {
    async fn get(&self) -> u8;
}

#[test]
fn async_methods_are_answered_with_their_output() {
    let (mut remote, mut boxed) = (MockRemote::new(), MockBoxed::new());
    remote.expect_size().returning(|key| key.len());
    boxed.expect_get().returning(|| Box::pin(async { 2 }));
    assert_eq!((block_on(remote.size("abc")), block_on(boxed.get())), (3, 2));
}

#[test]
fn boxed_futures_are_unwrapped_unless_they_wait() {
    let (sender, receiver) = oneshot::channel();
    let mut remote = MockRemote::new();
    remote.expect_fetch().once().returning(|id| Box::pin(ready(id)));
    remote.expect_fetch().once().returning(|id| {
        let next = id + 1;
        Box::pin(async move { next })
    });
    remote.expect_fetch().once().returning(|id| Box::pin(async move { ready(id).await + 2 }));
    remote.expect_fetch().return_once(|id| Box::pin(async move { id + receiver.await.unwrap_or(0) }));
    sender.send(3).unwrap();
    assert_eq!([1; 4].map(|id| block_on(remote.fetch(id))), [1, 2, 3, 4]);
}

#[automock(target = Pump)]
#[trait_variant::make(Pump: Send)]
#[allow(dead_code)]
trait LocalPump {
    async fn flow(&self) -> u8;
}

#[automock(type Future = Pin<Box<dyn Future<Output = u8> + Send>>;)]
trait Service {
    type Future;
    fn call(&self, request: u8) -> Self::Future;
}

#[test]
fn variants_and_associated_futures() {
    let (mut pump, mut service) = (MockPump::new(), MockService::new());
    pump.expect_flow().return_const(1);
    service.expect_call().returning(|request| Box::pin(async move { request }));
    assert_eq!((block_on(Pump::flow(&pump)), block_on(service.call(2))), (1, 2));
}

#[automock]
trait Worker {
    fn step(&self, id: u8) -> impl Future<Output = u8> + Send;
    fn local(&self, id: u8) -> Pin<Box<dyn Future<Output = u8>>>;
}

#[test]
fn branches_may_box_different_futures() {
    let mut worker = MockWorker::new();
    worker.expect_step().once().returning(|id| if id > 1 { Box::pin(ready(0)) } else { Box::pin(async move { id }) });
    worker.expect_step().return_once(|id| {
        if id > 1 {
            return Box::pin(ready(0));
        }
        Box::pin(async move { id })
    });
    worker.expect_local().returning(|id| match std::rc::Rc::new(id) {
        id if *id > 1 => Box::pin(ready(0)),
        id => Box::pin(async move { *id }),
    });
    assert_eq!([block_on(worker.step(1)), block_on(worker.step(2)), block_on(worker.local(1))], [1, 0, 1]);
}

#[test]
#[should_panic(expected = "step 3")]
fn a_panic_stands_for_any_future() {
    let mut worker = MockWorker::new();
    worker.expect_local().return_once(|_| unreachable!());
    worker.expect_step().returning(|id| {
        let next = id + 1;
        panic!("step {next}");
    });
    block_on(worker.step(2));
}

#[mockall::automock]
trait Courier {
    fn deliver(&self, parcel: u8) -> futures::future::BoxFuture<'static, u8>;
}

#[test]
fn a_future_is_all_of_an_answer() {
    use futures::FutureExt;

    let mut courier = MockCourier::new();
    let late = async { 1 }.boxed();
    courier.expect_deliver().once().return_once(move |_| late);
    courier.expect_deliver().returning(|parcel| {
        async move {
            assert_eq!(parcel, 2);
            parcel + 1
        }
        .boxed()
    });
    assert_eq!([1, 2].map(|parcel| futures::executor::block_on(courier.deliver(parcel))), [1, 3]);
}
