//! Methods of `async_trait`, whose futures the runtime boxes, on a mock and on its wrapper.

use std::rc::Rc;

use async_trait::async_trait;
use futures::executor::block_on;
use mocky::mocky;
use tokio::task::yield_now;

use crate::support::*;

#[derive(Clone, Debug, PartialEq)]
struct Label<'t>(&'t str);

#[mocky]
#[async_trait]
trait Shelf {
    async fn find(&self, item: &str, least: u32) -> Result<Order, String>;
    async fn fill(&mut self, order: &mut Order, extra: Order);
    async fn label(&self) -> Label<'_>;
    async fn longer<'a, 'b: 'a>(&self, left: &'a str, right: &'b str) -> bool;
    async fn shared(&self, label: Label<'_>) -> Rc<str>;
    async fn close(self) -> u32;
    async fn count(&self, item: &str) -> u32 {
        self.find(item, 0).await.map_or(0, |order| order.count)
    }
}

struct Pantry(String);

#[async_trait]
impl Shelf for Pantry {
    async fn find(&self, item: &str, least: u32) -> Result<Order, String> {
        yield_now().await;
        if item == self.0 { Ok(order(item, least + 1)) } else { Err(item.to_owned()) }
    }
    async fn fill(&mut self, order: &mut Order, extra: Order) {
        (self.0, order.count) = (extra.item, order.count + extra.count);
    }
    async fn label(&self) -> Label<'_> {
        Label(&self.0)
    }
    async fn longer<'a, 'b: 'a>(&self, left: &'a str, right: &'b str) -> bool {
        left.len() > right.len()
    }
    async fn shared(&self, label: Label<'_>) -> Rc<str> {
        label.0.into()
    }
    async fn close(self) -> u32 {
        9
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_wrapper_forwards_and_records_inside_a_task() {
    let mut wrapper = MockShelf::wrapping(Pantry("tea".into()));
    let mock = MockShelf::clone(&wrapper);
    let task = tokio::spawn(async move {
        let (key, mut tea) = (String::from("tea"), order("tea", 1));
        assert_eq!(wrapper.find(&key, 2).await, Ok(order("tea", 3)));
        wrapper.fill(&mut tea, order("jam", 2)).await;
        assert_eq!((tea.count, wrapper.label().await), (3, Label("jam")));
        assert!(wrapper.longer(&key, "a").await);
        assert_eq!(wrapper.shared(Label(&key)).await.len(), 3);
        wrapper.close().await
    });
    assert_eq!(task.await.unwrap(), 9);
    mock.find.with("tea", 2).assert_once();
    mock.fill.with(order("tea", 1), order("jam", 2)).assert_once();
    mocky::assert_order!(mock.find, mock.fill, mock.label, mock.longer, mock.shared, mock.close);
}

#[tokio::test]
async fn a_stub_comes_before_the_wrapped_object() {
    let wrapper = MockShelf::wrapping(Pantry("tea".into()));
    wrapper.find.with("jam", 0).answers_async(async |item: &str, _| Ok(order(item, 7)));
    wrapper.label.returns_once(Label("stubbed"));
    assert_eq!((wrapper.find("jam", 0).await, wrapper.find("jam", 1).await), (Ok(order("jam", 7)), Err("jam".into())));
    assert_eq!((wrapper.label().await, wrapper.label().await), (Label("stubbed"), Label("tea")));
}

#[tokio::test]
async fn a_provided_method_runs_its_body_until_it_is_stubbed() {
    let mock = MockShelf::new();
    mock.find.returns(Ok(order("tea", 4)));
    mock.count.with("jam").returns(1);
    assert_eq!((mock.count("tea").await, mock.count("jam").await), (4, 1));
    mock.find.assert_once();
    mock.count.assert_times(2);
}

#[test]
fn a_future_that_is_never_polled_reaches_neither_the_log_nor_the_object() {
    let (mut wrapper, mut tea) = (MockShelf::wrapping(Pantry("tea".into())), order("tea", 1));
    drop(wrapper.fill(&mut tea, order("jam", 2)));
    wrapper.fill.assert_times(0);
    assert_eq!((tea.count, block_on(wrapper.label())), (1, Label("tea")));
}

#[mocky]
#[async_trait]
trait Sink<T: Send + 'static> {
    async fn send(&self, value: T) -> bool;
    async fn local(&self, value: Rc<u8>) -> u8;
    async fn flush(&self) -> u8;
}

#[test]
fn a_generic_trait_takes_an_argument_that_is_not_send() {
    let mock = MockSink::<u8>::new();
    mock.send.with(1).returns(true);
    mock.local.answers(|value| *value);
    assert_eq!((block_on(mock.send(1)), block_on(mock.local(Rc::new(2)))), (true, 2));
    assert_call_fails(&mock, "has no answer", || block_on(mock.flush()));
}

#[mocky]
#[async_trait(?Send)]
trait Screen {
    async fn draw(&self, text: Rc<str>) -> usize;
    async fn blank(&self) -> usize {
        self.draw("".into()).await
    }
}

struct Terminal(Rc<usize>);

#[async_trait(?Send)]
impl Screen for Terminal {
    async fn draw(&self, text: Rc<str>) -> usize {
        *self.0 + text.len()
    }
}

#[test]
fn a_future_that_need_not_be_send_may_hold_an_object_that_is_not() {
    let wrapper = MockScreen::wrapping(Terminal(Rc::new(1)));
    assert_eq!((block_on(wrapper.draw("ab".into())), block_on(wrapper.blank())), (3, 1));
    wrapper.draw.assert_once();
    wrapper.blank.assert_once();
}
