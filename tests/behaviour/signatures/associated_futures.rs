//! A result `Self::Future` that is fixed to a boxed future.

use std::pin::Pin;

use futures::future::{BoxFuture, LocalBoxFuture};
use mocky::mocky;

#[mocky(types(Future = BoxFuture<'static, Self::Reply>))]
trait Handler {
    type Reply;
    type Future: Future<Output = Self::Reply>;
    #[mocky(awaited)]
    fn handle(&self, path: &str) -> Self::Future;
}

struct Length;

#[mocky]
#[mocky::spy]
impl Handler for Length {
    type Reply = usize;
    type Future = Pin<Box<dyn Future<Output = usize> + Send>>;

    #[mocky(awaited)]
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
        #[mocky(awaited)]
        fn read<'a>(&'a self, buffer: &'a mut [u8]) -> Self::Read<'a>;
        fn peek(&self) -> Self::Read<'_>;
    }
}

#[tokio::test]
async fn the_future_may_borrow_and_is_whole_without_the_mark() {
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

trait Service {
    type Future;
    type Local;
    fn call(&self, path: &str) -> Self::Future;
    fn count(&self) -> Self::Local;
}

mocky::mock! {
    struct MockService;
    impl Service for MockService {
        type Future = BoxFuture<'static, std::io::Result<u16>>;
        type Local = LocalBoxFuture<'static, u8>;
        fn call(&self, path: &str) -> Self::Future;
        fn count(&self) -> Self::Local;
    }
}

#[tokio::test]
async fn without_the_mark_a_value_is_the_output() {
    let service = MockService::new();
    service.call.returns_ok(200);
    service.call.with("/moved").returns(Ok(301));
    service.call.with("/down").returns_err_with(|| std::io::Error::other("down"));
    service.call.with("/once").returns_err(std::io::Error::other("once"));
    service.count.returns_each([1, 2]);
    for (path, status) in [("/", Some(200)), ("/moved", Some(301)), ("/down", None)].repeat(2) {
        assert_eq!(service.call(path).await.ok(), status);
    }
    assert_eq!(service.call("/once").await.unwrap_err().to_string(), "once");
    assert_eq!([service.count().await, service.count().await, service.count().await], [1, 2, 2]);
}

#[tokio::test]
async fn without_the_mark_a_closure_gives_the_future_and_the_call_counts_at_once() {
    let service = MockService::new();
    service.call.answers(|path| if path == "/" { Box::pin(async { Ok(200) }) } else { Box::pin(async { Ok(404) }) });
    service.call.returns_once(Box::pin(async { Ok(503) }));
    let futures = [service.call("/"), service.call("/tea")];
    service.call.assert_times(2);
    assert_eq!(futures::future::try_join_all(futures).await.unwrap(), [503, 404]);
}
