use std::future::{Future, ready};
use std::pin::Pin;

use async_trait::async_trait;
use futures::channel::oneshot;
use futures::executor::block_on;
use mocky::mocky;

#[mocky(strict)]
#[async_trait]
trait Remote {
    async fn size(&self, key: &str) -> usize;
    fn fetch(&self, id: u8) -> Pin<Box<dyn Future<Output = u8> + Send>>;
}

#[async_trait]
#[mocky(strict)]
trait Boxed {
    async fn get(&self) -> u8;
}

#[test]
fn async_methods_are_answered_with_their_output() {
    let (remote, boxed) = (MockRemote::new(), MockBoxed::new());
    remote.size.answers(|key| key.len());
    boxed.get.returns(2);
    assert_eq!((block_on(remote.size("abc")), block_on(boxed.get())), (3, 2));
}

#[test]
fn boxed_futures_are_unwrapped_unless_they_wait() {
    let (sender, receiver) = oneshot::channel();
    let remote = MockRemote::new();
    remote.fetch.times(1).answers(|id| id);
    remote.fetch.times(1).answers(|id| {
        let next = id + 1;
        next
    });
    remote.fetch.times(1).answers_async(|id| Box::pin(async move { ready(id).await + 2 }));
    remote.fetch.times(..).answers_async({ let mut once = Some(move |id: u8| Box::pin(async move { id + receiver.await.unwrap_or(0) })); move |arg0| once.take().expect("this answers one call")(arg0) });
    sender.send(3).unwrap();
    assert_eq!([1; 4].map(|id| block_on(remote.fetch(id))), [1, 2, 3, 4]);
}

#[mocky(strict, name = MockPump)]
#[trait_variant::make(Pump: Send)]
#[allow(dead_code)]
trait LocalPump {
    async fn flow(&self) -> u8;
}

#[mocky(strict, types(Future = Pin<Box<dyn Future<Output = u8> + Send>>))]
trait Service {
    type Future;
    fn call(&self, request: u8) -> Self::Future;
}

#[test]
fn variants_and_associated_futures() {
    let (pump, service) = (MockPump::new(), MockService::new());
    pump.flow.returns(1);
    service.call.answers(|request| Box::pin(async move { request }));
    assert_eq!((block_on(Pump::flow(&pump)), block_on(service.call(2))), (1, 2));
}

#[mocky(strict)]
trait Worker {
    fn step(&self, id: u8) -> impl Future<Output = u8> + Send;
    fn local(&self, id: u8) -> Pin<Box<dyn Future<Output = u8>>>;
}

#[test]
fn branches_may_box_different_futures() {
    let worker = MockWorker::new();
    worker.step.times(1).answers_async(|id| -> std::pin::Pin<Box<dyn std::future::Future<Output = _> + Send>> { if id > 1 { Box::pin(ready(0)) } else { Box::pin(async move { id }) } });
    worker.step.times(..).answers_async({ let mut once = Some(move |id: u8| -> std::pin::Pin<Box<dyn std::future::Future<Output = _> + Send>> {
        if id > 1 {
            return Box::pin(ready(0));
        }
        Box::pin(async move { id })
    }); move |arg0| once.take().expect("this answers one call")(arg0) });
    worker.local.answers_async(|id| -> std::pin::Pin<Box<dyn std::future::Future<Output = _>>> { match std::rc::Rc::new(id) {
        id if *id > 1 => Box::pin(ready(0)),
        id => Box::pin(async move { *id }),
    } });
    assert_eq!([block_on(worker.step(1)), block_on(worker.step(2)), block_on(worker.local(1))], [1, 0, 1]);
}

#[test]
#[should_panic(expected = "step 3")]
fn a_panic_stands_for_any_future() {
    let worker = MockWorker::new();
    worker.local.answers_once(|_| unreachable!());
    worker.step.answers(|id| {
        let next = id + 1;
        panic!("step {next}");
    });
    block_on(worker.step(2));
}

#[mocky::mocky(strict)]
trait Courier {
    fn deliver(&self, parcel: u8) -> futures::future::BoxFuture<'static, u8>;
}

#[test]
fn a_future_is_all_of_an_answer() {
    use futures::FutureExt;

    let courier = MockCourier::new();
    let late = async { 1 }.boxed();
    courier.deliver.times(1).answers_async({ let mut once = Some(late); move |_| once.take().expect("this answers one call") });
    courier.deliver.times(..).answers(|parcel| {
            assert_eq!(parcel, 2);
            parcel + 1
        });
    assert_eq!([1, 2].map(|parcel| futures::executor::block_on(courier.deliver(parcel))), [1, 3]);
}
