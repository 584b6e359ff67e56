//! What the future of an async answer may borrow and hold.

use std::cell::{Cell, RefCell};
use std::future::{Ready, ready};
use std::rc::Rc;
use std::sync::Arc;

use async_trait::async_trait;
use futures::executor::block_on;
use futures::future::{BoxFuture, LocalBoxFuture};
use futures::poll;
use mocky::mocky;
use tokio::sync::Barrier;
use tokio::task::yield_now;

use crate::support::*;

struct Token<'t>(&'t str);

#[mocky]
trait Port {
    async fn read(&mut self, buffer: &mut [u8]) -> usize;
    async fn sum(&self, order: &Order, token: Token<'_>, hidden: &Token, notes: &[&str]) -> usize;
    async fn amend(&self, order: &mut Order, out: &mut (dyn std::fmt::Write + Send));
    async fn name(&self, id: u8) -> String;
    fn sent(&self, key: &str) -> impl Future<Output = usize> + Send;
    fn tied<'a>(&'a self, buffer: &'a mut [u8]) -> BoxFuture<'a, usize>;
    fn copied(&self, key: &str) -> BoxFuture<'static, usize>;
    fn local(&self, order: &mut Order) -> LocalBoxFuture<'_, u32>;
}

async fn fill(buffer: &mut [u8]) -> usize {
    yield_now().await;
    buffer.fill(7);
    buffer.len()
}

#[tokio::test]
async fn an_async_closure_uses_its_arguments_after_an_await() {
    let (mut port, mut buffer, mut tea, mut out) = (MockPort::new(), [0; 2], order("tea", 1), String::new());
    port.read.answers_async(async |buffer: &mut [u8]| fill(&mut buffer[1..]).await);
    port.tied.answers_async(fill);
    port.sum.answers_async(async |order: &Order, token: Token, hidden: &Token, notes: &[&str]| {
        yield_now().await;
        order.item.len() + token.0.len() + hidden.0.len() + notes[0].len()
    });
    port.amend.answers_async(async |order: &mut Order, out: &mut (dyn std::fmt::Write + Send)| {
        yield_now().await;
        order.count += 1;
        out.write_str(&order.item).unwrap();
    });

    assert_eq!((port.read(&mut buffer).await, buffer), (1, [0, 7]));
    assert_eq!((port.tied(&mut buffer).await, buffer), (2, [7, 7]));
    let text = String::from("ab");
    assert_eq!(port.sum(&tea, Token(&text), &Token(&text), &[&text]).await, 9);
    port.amend(&mut tea, &mut out).await;
    assert_eq!((tea.count, out.as_str()), (2, "tea"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_borrowing_answer_moves_between_threads() {
    let port = MockPort::new();
    let length = async |key: &str| {
        futures::pending!();
        key.len()
    };
    port.sent.answers_async(length);
    port.copied.answers_async(length);
    let (mut sent, mut copied) = (Box::pin(port.sent("abc")), port.copied(&String::from("de")));
    assert!(poll!(&mut sent).is_pending() && poll!(&mut copied).is_pending());
    let lengths = std::thread::scope(|scope| scope.spawn(|| (block_on(sent), block_on(copied))).join().unwrap());
    assert_eq!(lengths, (3, 2));
}

#[tokio::test]
async fn any_closure_that_makes_a_future_still_answers() {
    fn constant() -> impl FnMut(&str) -> Ready<usize> {
        |_| ready(9)
    }
    let (port, barrier, mut calls) = (MockPort::new(), Arc::new(Barrier::new(2)), 0);
    port.sent.answers_async(constant());
    port.name.answers_async(async |id| id.pow(2).to_string());
    assert_eq!((port.sent("").await, port.name(3).await), (9, "9".to_owned()));

    // Each call waits for the other, so neither may keep the closure to itself.
    port.sent.answers_async(move |key| {
        calls += key.len();
        let barrier = Arc::clone(&barrier);
        async move {
            barrier.wait().await;
            calls
        }
    });
    assert_eq!(tokio::join!(port.sent("a"), port.sent("bc")), (1, 3));
}

#[mocky]
#[async_trait]
trait Boxed: Send + Sync {
    async fn read(&self, order: &Order, buffer: &mut [u8]) -> Result<Box<dyn ToString + Send>, String>;
    async fn head(&self, buffer: &mut [u8]) -> &str;
}

#[mocky]
#[async_trait(?Send)]
trait Unsent {
    async fn load(&self, key: &str) -> Rc<str>;
    async fn first<'a>(&self, key: &'a str) -> &'a str;
}

#[tokio::test]
async fn under_async_trait() {
    let (mock, mut buffer) = (MockBoxed::new(), [0]);
    mock.read.answers_async(async |order: &Order, buffer: &mut [u8]| {
        buffer[0] = order.item.parse().map_err(|_| "no number")?;
        Ok(Box::new(fill(&mut []).await) as _)
    });
    mock.head.answers_async(async |buffer: &mut [u8]| if fill(buffer).await == 1 { "one" } else { "many" });
    assert_eq!((mock.read(&order("4", 1), &mut buffer).await.unwrap().to_string(), buffer), ("0".into(), [4]));
    assert_eq!((mock.head(&mut buffer).await, buffer), ("one", [7]));
}

#[tokio::test]
async fn a_future_that_is_not_send_answers_where_the_methods_is_not() {
    let (mock, port) = (MockUnsent::new(), MockPort::new());
    mock.load.answers_async(async |key: &str| {
        let text = Rc::from(key);
        yield_now().await;
        text
    });
    mock.first.answers_async(|_| {
        let local = Rc::new("b");
        async move { *local }
    });
    port.local.answers_async(|order| {
        let count = Rc::new(order.count);
        async move { *count }
    });
    assert_eq!((&*mock.load("a").await, mock.first("").await), ("a", "b"));
    assert_eq!(port.local(&mut order("c", 3)).await, 3);
}

#[tokio::test]
async fn a_local_closure_borrows_its_captures_in_overlapping_calls() {
    let (port, seen, barrier) = (MockPort::new(), Rc::new(RefCell::new(String::new())), Barrier::new(2));
    let log = Rc::clone(&seen);
    port.sent.answers_async_local(async move |key| {
        barrier.wait().await;
        log.borrow_mut().push_str(key);
        key.len()
    });
    let other = port.clone();
    let task = tokio::spawn(async move { other.sent("a").await });
    assert_eq!((port.sent("aa").await, task.await.unwrap()), (2, 1));
    assert_eq!(*seen.borrow(), "aaa");
}

#[tokio::test]
async fn a_local_answer_fails_on_another_thread() {
    let port = MockPort::new();
    port.sent.answers_async_local(async |_| {
        futures::pending!();
        1
    });
    let (mut begun, fresh) = (Box::pin(port.sent("a")), port.sent("b"));
    assert!(poll!(&mut begun).is_pending());
    std::thread::scope(|scope| {
        assert!(scope.spawn(|| block_on(begun)).join().is_err());
        assert!(scope.spawn(|| block_on(fresh)).join().is_err());
    });
    let failures = mocky::take_failures(&port);
    assert!(failures[0].contains("MockPort.sent: its answer moved to another thread"), "{failures:?}");
    assert!(failures[1].contains("answers_async_local"), "{failures:?}");
}

#[mocky]
trait Source {
    async fn read(&self, buffer: &mut [u8]) -> usize;
}

struct Empty;

#[mocky::spy]
impl Source for Empty {
    async fn read(&self, _buffer: &mut [u8]) -> usize {
        0
    }
}

#[mocky::spy]
async fn receive(_from: Token<'_>, _order: &Order, _buffer: &mut [u8]) -> usize {
    0
}

#[tokio::test]
async fn wrappers_spies_and_functions_take_the_same_answers() {
    let (wrapper, lone) =
        (MockSource::wrapping(Empty), mocky::function!(fn(buffer: &mut [u8]) -> BoxFuture<'_, usize>));
    let (method, function, mut buffer) = (Empty::spy_read(), spy_receive(), [0; 4]);
    wrapper.read.answers_async(async |buffer: &mut [u8]| fill(buffer).await);
    lone.answers_async(async |buffer: &mut [u8]| fill(buffer).await);
    method.answers_async(async |buffer: &mut [u8]| fill(buffer).await);
    function.answers_async(async |from: Token, order: &Order, buffer: &mut [u8]| {
        fill(buffer).await + from.0.len() + order.item.len()
    });
    assert_eq!(wrapper.read(&mut buffer[..1]).await + lone.as_fn()(&mut buffer[1..2]).await, 2);
    assert_eq!(Empty.read(&mut buffer[2..3]).await + receive(Token("a"), &order("b", 1), &mut buffer[3..]).await, 4);
    assert_eq!(buffer, [7; 4]);

    let next = Cell::new(1);
    method.answers_async_local(async move |buffer| {
        buffer[0] = next.replace(2);
        1
    });
    Empty.read(&mut buffer).await;
    Empty.read(&mut buffer[1..]).await;
    assert_eq!(buffer, [1, 2, 7, 7]);
}

#[mocky]
trait Ordinary {
    async fn pair(&self, key: &str, order: &Order, token: Token<'_>) -> Result<Order, String>;
    async fn hidden(&self, token: &Token<'_>) -> Option<Token<'static>>;
    async fn provided(&self, key: &str, order: Order) -> Rc<str> {
        (order.item + key).into()
    }
}

#[mocky]
trait Promised {
    fn local(&self, local: Rc<u8>, order: &Order) -> impl Future<Output = u8> + Send;
}

struct Echo;

impl Ordinary for Echo {
    async fn pair(&self, key: &str, order: &Order, token: Token<'_>) -> Result<Order, String> {
        yield_now().await;
        Ok(Order { item: [key, token.0].concat(), ..*order })
    }

    async fn hidden(&self, _: &Token<'_>) -> Option<Token<'static>> {
        None
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_common_future_is_send_inside_a_task() {
    let (mock, wrapper, promised) = (MockOrdinary::new(), MockOrdinary::wrapping(Echo), MockPromised::new());
    mock.pair.answers_async(async |key: &str, _: &Order, _: Token| Err(key.to_owned()));
    mock.hidden.answers(|_| None);
    promised.local.answers(|local, _| *local);
    let task = tokio::spawn(async move {
        let (key, tea) = (String::from("a"), order("tea", 2));
        assert_eq!(mock.pair(&key, &tea, Token(&key)).await, Err(key.clone()));
        assert_eq!(wrapper.pair(&key, &tea, Token(&key)).await, Ok(order("aa", 2)));
        assert!(mock.hidden(&Token(&key)).await.is_none() && wrapper.hidden(&Token(&key)).await.is_none());
        let length = mock.provided(&key, tea.clone()).await.len();
        let future = promised.local(Rc::new(1), &tea);
        (length, future.await)
    });
    assert_eq!(task.await.unwrap(), (4, 1));
}
