//! A result `Self::Future` that is fixed to a boxed future.

use std::pin::Pin;

use futures::future::{BoxFuture, LocalBoxFuture};
use mocky::mocky;

#[mocky(types(Future = BoxFuture<'static, Self::Reply>))]
trait Handler {
    type Reply;
    type Future: Future<Output = Self::Reply>;
    fn handle(&self, path: &str) -> Self::Future;
}

struct Length;

#[mocky]
#[mocky::spy]
impl Handler for Length {
    type Reply = usize;
    type Future = Pin<Box<dyn Future<Output = usize> + Send>>;

    fn handle(&self, path: &str) -> Self::Future {
        Box::pin(std::future::ready(path.len()))
    }
}

#[tokio::test]
async fn a_trait_an_impl_and_a_spy_are_stubbed_with_the_output() {
    let (of_trait, of_impl, spy) = (MockHandler::<u8>::new(), MockLength::new(), Length::spy_handle());
    of_trait.handle.returns(1);
    of_impl.handle.answers(|path| path.len() * 2);
    spy.with("/").returns(0);
    assert_eq!((of_trait.handle("/").await, of_impl.handle("/").await), (1, 2));
    assert_eq!([Length.handle("/").await, Length.handle("/tea").await], [0, 4]);
    assert_eq!(of_trait.handle.last().path, "/");
}

#[tokio::test]
async fn a_wrapper_awaits_the_real_future() {
    let handler = MockHandler::wrapping(Length);
    assert_eq!(handler.handle("/tea").await, 4);
    handler.handle.assert_once();
}

trait Reader {
    type Read<'a>: Future
    where
        Self: 'a;
    fn read<'a>(&'a self, buffer: &'a mut [u8]) -> Self::Read<'a>;
    fn peek(&self) -> Self::Read<'_>;
}

mocky::mock! {
    struct MockReader;
    impl Reader for MockReader {
        type Read<'a> = LocalBoxFuture<'a, usize>;
        fn read<'a>(&'a self, buffer: &'a mut [u8]) -> Self::Read<'a>;
        #[mocky(returns = Self::Read<'_>)]
        fn peek(&self) -> Self::Read<'_>;
    }
}

#[tokio::test]
async fn the_future_may_borrow_and_a_mark_keeps_it_whole() {
    let reader = MockReader::new();
    reader.read.answers(|buffer| buffer.len());
    reader.peek.answers(|| Box::pin(async { 1 }));
    assert_eq!((reader.read(&mut [0; 3]).await, reader.peek().await), (3, 1));
}

#[tokio::test]
async fn a_closure_that_boxes_the_future_is_an_async_answer() {
    let handler = MockHandler::<u8>::new();
    handler.handle.answers_async(|_| Box::pin(async { 7 }));
    assert_eq!(handler.handle("/").await, 7);
}
