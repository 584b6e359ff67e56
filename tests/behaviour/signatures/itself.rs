//! Methods whose result is the mock itself.

use std::any::Any;
use std::sync::Arc;

use mocky::mocky;

use crate::support::*;

#[mocky]
trait Request: Sized {
    fn header(self, name: &str) -> Self;
    fn boxed(self: Box<Self>) -> Box<Self>;
    fn shared(self: Arc<Self>) -> Arc<Self>;
    async fn signed(self) -> Self;
    fn send(self) -> u16;
}

#[tokio::test]
async fn an_unstubbed_builder_gives_its_receiver() {
    let (request, kept) = (MockRequest::new(), Arc::new(()));
    let held = Arc::clone(&kept);
    request.send.answers(move || Arc::strong_count(&held) as u16);
    let built = Box::new(request.clone().header("a").header("b").signed().await).boxed();
    assert_eq!(Arc::into_inner(Arc::new(*built).shared()).unwrap().send(), 2);
    request.header.assert_times(2);
    drop(request);
    assert_eq!(Arc::strong_count(&kept), 1, "the log must not own the mock");
}

#[test]
fn a_stub_or_strictness_overrules_that() {
    let (request, other) = (MockRequest::new(), MockRequest::new());
    other.send.returns(404);
    request.header.with("missing").returns(other);
    assert_eq!(request.clone().header("a").header("missing").send(), 404);
    assert_eq!(request.header.last().returned().clone().send(), 404);

    mocky::strict(&request);
    assert_call_fails(&request, "header", || request.clone().header("a"));
}

#[mocky]
trait Part {
    fn id(&self) -> u8;
    fn as_any(&self) -> &dyn Any;
    fn find(&mut self, id: u8) -> Option<&dyn Part>;
}

#[test]
fn this_is_a_borrowed_result() {
    let (mut part, kept) = (MockPart::new(), Arc::new(()));
    let held = Arc::clone(&kept);
    part.id.answers(move || Arc::strong_count(&held) as u8);
    part.as_any.answers_with(|cx| cx.this());
    part.find.answers_with(|cx, id| if id == 1 { Some(cx.this()) } else { None });
    assert_eq!(part.as_any().downcast_ref::<MockPart>().unwrap().id(), 2);
    assert_eq!((part.find(1).unwrap().id(), part.find(0).is_none()), (2, true));
    drop(part);
    assert_eq!(Arc::strong_count(&kept), 1, "the mock must not own itself");
}

#[mocky]
trait Later {
    async fn as_any(&self) -> &(dyn Any + Sync);
}

#[tokio::test]
async fn this_is_the_result_of_an_async_method() {
    let mock = MockLater::new();
    mock.as_any.answers_with(|cx| cx.this());
    assert!((mock.as_any().await as &dyn Any).is::<MockLater>());
}
