//! Types that are named like `BoxFuture` or `Path`, and are something else.

use std::pin::Pin;

use mocky::matchers::is;
use mocky::mocky;

use crate::support::*;

type ApiBoxFuture<'a, T> = Pin<Box<dyn Future<Output = Result<T, String>> + Send + 'a>>;
type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = Option<T>> + Send + 'a>>;

#[mocky]
trait Canvas<T> {
    fn flush(&self) -> ApiBoxFuture<'static, ()>;
    fn find(&self, key: &str) -> BoxFuture<'_, Order>;
    fn pixel(&self) -> ApiBoxFuture<'_, T>;
    fn clear(&self) -> futures::future::BoxFuture<'_, ()>;
    fn color(&self) -> futures::future::BoxFuture<'_, T>;
    fn width(&self) -> futures::future::BoxFuture<'_, u8>;
}

#[tokio::test]
async fn an_alias_of_a_boxed_future_may_wrap_its_argument() {
    let canvas = MockCanvas::<u8>::new();
    canvas.flush.returns_err("full".into());
    canvas.find.answers(|key| Some(order(key, 1)));
    canvas.pixel.returns_ok(7);

    assert_eq!(canvas.flush().await, Err("full".into()));
    assert_eq!(canvas.find("tea").await, Some(order("tea", 1)));
    assert_eq!(canvas.pixel().await, Ok(7));
}

#[test]
fn one_that_does_not_is_answered_logged_and_named_as_its_argument() {
    let canvas = MockCanvas::<u8>::new();
    canvas.color.answers(|| 3);
    futures::executor::block_on(canvas.clear());
    futures::executor::block_on(canvas.color());

    assert_eq!(canvas.color.last().returned(), 3);
    assert_call_fails(&canvas, "canvas.width.returns(/* u8 */)", || futures::executor::block_on(canvas.width()));
}

#[derive(Debug, PartialEq)]
struct UrlPath(u8);

struct RawStr(u8);

#[mocky]
trait Router {
    fn route(&self, from: UrlPath, to: &UrlPath, query: &RawStr, file: &std::path::Path) -> u8;
}

#[test]
fn a_type_that_ends_in_path_is_matched_without_a_copy() {
    let router = MockRouter::new();
    router.route.returns(0);
    router.route.with(UrlPath(1), UrlPath(2), is(|query: &RawStr| query.0 == 3), "/a").returns(1);

    let route = |to| router.route(UrlPath(1), &UrlPath(to), &RawStr(3), "/a".as_ref());
    assert_eq!([route(2), route(9)], [1, 0]);
}
