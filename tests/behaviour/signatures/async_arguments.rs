//! Streams and async callbacks as arguments.

use std::rc::Rc;

use async_trait::async_trait;
use futures::future::BoxFuture;
use futures::stream::BoxStream;
use futures::{Stream, StreamExt, stream};
use mocky::mocky;
use tokio::task::yield_now;

use crate::support::*;

#[mocky]
trait Uploads {
    async fn sent(&self, chunks: impl Stream<Item = u8> + Send + 'static) -> usize;
    async fn named<S: futures::Stream<Item = Order> + Send + 'static>(&self, orders: S) -> u32;
    async fn borrowed<'a>(&self, words: impl Stream<Item = &'a str> + Send) -> String;
    async fn lent<S: Stream<Item = u8> + Unpin + Send>(&self, bytes: &mut S) -> Option<u8>;
    async fn local(&self, bytes: impl Stream<Item = Rc<u8>>) -> u8;
    fn subscribe(&self, events: impl Stream<Item = u8> + Send + 'static);
    fn through<S: Stream<Item = u8>>(&self, bytes: S) -> S;
}

#[tokio::test]
async fn an_answer_drains_a_stream() {
    let (mock, text, mut bytes) = (MockUploads::new(), String::from("a b"), stream::iter([1, 2]));
    mock.sent.answers_async(|chunks| chunks.count());
    mock.named.answers_async(|orders| orders.fold(0, async |sum, order| sum + order.count));
    mock.borrowed.answers_async_local(async |mut words| words.next().await.unwrap().to_owned());
    mock.lent.answers_async(async |mut bytes: BoxStream<'_, u8>| bytes.next().await);
    mock.local.answers_async_local(async |mut bytes| *bytes.next().await.unwrap());

    assert_eq!(mock.sent(stream::iter([1, 2]).then(async |byte| byte)).await, 2);
    assert_eq!(mock.named(stream::iter([order("a", 2), order("b", 3)])).await, 5);
    assert_eq!(mock.borrowed(stream::iter(text.split(' '))).await, "a");
    assert_eq!((mock.lent(&mut bytes).await, bytes.next().await), (Some(1), Some(2)));
    assert_eq!(mock.local(stream::iter([Rc::new(4)])).await, 4);
}

#[tokio::test]
async fn a_stream_can_be_kept_handed_back_or_named() {
    let (mock, (sender, kept)) = (MockUploads::new(), std::sync::mpsc::channel());
    mock.subscribe.answers(move |events| sender.send(events).unwrap());
    mock.through.answers(|bytes| bytes);
    mock.named.of::<stream::Empty<Order>>().answers(|orders| orders.size_hint().0 as u32 + 7);
    mock.subscribe(stream::iter([1]));
    assert_eq!(kept.recv().unwrap().next().await, Some(1));
    assert_eq!((mock.through(stream::iter([2])).next().await, mock.named(stream::empty()).await), (Some(2), 7));
}

mod parser {
    pub trait Stream: Clone {
        type Item;
    }

    impl Stream for &str {
        type Item = char;
    }

    #[mocky::mocky]
    pub trait Bare {
        fn parse(&self, #[mocky(skip)] input: impl Stream<Item = char>);
    }
}

#[mocky]
trait Qualified {
    fn parse(&self, input: impl parser::Stream<Item = char>);
}

#[test]
fn a_namesake_of_stream_stays_opaque() {
    let (bare, qualified) = (parser::MockBare::new(), MockQualified::new());
    parser::Bare::parse(&bare, "a");
    qualified.parse("b");
    bare.parse.assert_once();
    assert_eq!(format!("{:?}", qualified.parse.last().input), "<&str>");
}

struct Connection<'c>(&'c mut u32);

#[mocky]
trait Database {
    async fn transaction<F, Fut, T, E>(&self, work: F) -> Result<T, E>
    where
        F: FnOnce(u32) -> Fut + Send,
        Fut: Future<Output = Result<T, E>> + Send,
        T: Send,
        E: Send;
    async fn retry<Fut: Future>(&self, attempt: impl FnMut(&str) -> Fut) -> Fut::Output;
    async fn both<Fut: Future<Output = u8>>(&self, each: &impl Fn(u8) -> Fut) -> u8;
    async fn boxed<T: Send, F>(&self, work: F) -> Option<T>
    where
        F: for<'c> FnOnce(&'c mut Connection<'_>) -> BoxFuture<'c, Option<T>> + Send;
    async fn elided<T>(&self, work: impl FnOnce(&str) -> BoxFuture<'_, T>) -> T;
    async fn typed<T: 'static, Fut: Future<Output = T>>(&self, work: impl FnOnce() -> Fut) -> T;
    fn spawn<F: Fn() -> Fut + Send + 'static, Fut: Future<Output = u8> + Send + 'static>(&self, job: F);
    fn wrap<Fut: Future>(&self, make: impl FnOnce() -> Fut) -> Fut;

    async fn once<T>(&self, work: impl AsyncFnOnce(&mut Connection<'_>, Option<&str>) -> T) -> T;
    async fn each(&self, visit: impl AsyncFnMut(&Order));
    async fn shared<F: AsyncFn(u8) -> u8 + 'static>(&self, map: F) -> u8;
}

#[tokio::test(flavor = "multi_thread")]
async fn an_answer_awaits_a_callback_and_hands_back_its_output() {
    let db = MockDatabase::new();
    db.transaction.answers_async(async |work| {
        yield_now().await;
        work(1).await
    });
    let task = tokio::spawn(async move {
        let text = String::from("a");
        let done = db.transaction(async |id| Ok::<_, ()>((id, &text))).await == Ok((1, &text));
        (done, db.transaction(|_| async { Err::<(), _>(2) }).await)
    });
    assert_eq!(task.await.unwrap(), (true, Err(2)));
}

#[tokio::test]
async fn callbacks_that_return_futures() {
    let (db, tries) = (MockDatabase::new(), Rc::new(std::cell::Cell::new(0)));
    db.retry.answers_async(async |mut attempt| {
        attempt("a").await;
        attempt("bc").await
    });
    db.both.answers_async(async |each| {
        let (one, other) = futures::future::join(each(1), each(2)).await;
        one + other
    });
    db.boxed.answers_async(async |work| work(&mut Connection(&mut 4)).await);
    db.elided.answers_async(async |work| work(&String::from("abc")).await);
    db.typed.answers_async(async |work| work().await);
    db.typed.of::<u8>().answers_async(async |work| work().await + 1);

    let attempt = |key: &str| {
        tries.set(tries.get() + key.len());
        async { Rc::clone(&tries) }
    };
    assert_eq!(db.retry(attempt).await.get(), 3);
    assert_eq!(db.both(&|n| async move { n * 2 }).await, 6);
    assert_eq!(db.boxed(|n| Box::pin(async move { Some(*n.0) })).await, Some(4));
    assert_eq!(db.elided(|key| Box::pin(async move { key.len() })).await, 3);
    assert_eq!((db.typed(async || 1_u8).await, db.typed(async || 'a').await), (2, 'a'));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_static_callback_can_be_kept_and_a_future_handed_back() {
    let (db, (sender, jobs)) = (MockDatabase::new(), std::sync::mpsc::channel());
    db.spawn.answers(move |job| sender.send(job).unwrap());
    db.wrap.answers(|make| make());
    db.spawn(async || 1);
    assert_eq!(tokio::spawn(jobs.recv().unwrap()()).await.unwrap(), 1);
    assert_eq!(db.wrap(async || 2).await, 2);
}

#[tokio::test]
async fn async_fn_callbacks() {
    let (db, mut seen) = (MockDatabase::new(), Vec::new());
    db.once.answers_async(async |work| work(&mut Connection(&mut 3), Some(&String::from("ab"))).await);
    db.each.answers_async(async |mut visit| {
        visit(&order("a", 1)).await;
        visit(&order("b", 2)).await;
    });
    db.shared.answers_async(|map| async move { map(map(1).await).await });

    assert_eq!(db.once(async |connection, note| (*connection.0, note.unwrap().len())).await, (3, 2));
    db.each(async |order| seen.push(order.count)).await;
    assert_eq!((seen, db.shared(async |n| n * 3).await), (vec![1, 2], 9));
    db.shared.of::<fn(u8) -> std::future::Ready<u8>>().assert_never();
}

#[test]
fn an_async_fn_mut_cannot_run_twice_at_once() {
    let db = MockDatabase::new();
    db.each.answers_async(async |mut visit| {
        let tea = order("tea", 1);
        futures::future::join(visit(&tea), visit(&tea)).await;
    });
    assert_call_fails(&db, "twice at once", || futures::executor::block_on(db.each(async |_| yield_now().await)));
}

#[mocky]
#[async_trait]
trait Jobs: Sync {
    async fn run<F, Fut, T>(&self, work: F) -> T
    where
        F: FnOnce(u8) -> Fut + Send,
        Fut: Future<Output = T> + Send,
        T: Send;
}

struct Worker;

#[mocky::spy]
#[async_trait]
impl Jobs for Worker {
    async fn run<F, Fut, T>(&self, work: F) -> T
    where
        F: FnOnce(u8) -> Fut + Send,
        Fut: Future<Output = T> + Send,
        T: Send,
    {
        work(0).await
    }
}

#[mocky::spy]
async fn total(numbers: impl Stream<Item = u8> + Send, scale: impl AsyncFn(usize) -> usize) -> usize {
    scale(numbers.count().await).await
}

#[tokio::test]
async fn wrappers_and_spies_take_them_too() {
    let (wrapper, run, spy) = (MockJobs::wrapping(Worker), Worker::spy_run(), spy_total());
    wrapper.run.nth(1).answers_async(async |work| work(1).await);
    run.nth(1).answers_async(async |work| work(2).await);
    spy.nth(1).answers_async(async |mut numbers, scale| scale(numbers.next().await.unwrap().into()).await);
    let mut results = Vec::new();
    for _ in 0..3 {
        results.push(wrapper.run(async |n| n).await);
    }
    assert_eq!(results, [0, 1, 2]);
    for expected in [2, 10] {
        assert_eq!(total(stream::iter([5]), async |n| n * 2).await, expected);
    }
}
