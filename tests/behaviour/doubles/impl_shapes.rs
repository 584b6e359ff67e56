//! Impl blocks whose headers and bounds are more than a plain type.

#![allow(dead_code, reason = "the real types are only there to be mocked")]

use std::pin::Pin;
use std::sync::{LockResult, Mutex, MutexGuard};

use mocky::{Opaque, mocky, spy};

trait Handler {
    fn handle(&self, path: &str) -> impl Future<Output = Result<u8, String>> + Send;
}

struct Echo;

#[spy]
impl Handler for Echo {
    async fn handle(&self, path: &str) -> Result<u8, String> {
        let code = path.parse().map_err(|_| "not a number")?;
        tokio::task::yield_now().await;
        Ok(code)
    }
}

#[tokio::test]
async fn an_async_method_that_its_trait_promises_to_be_send() {
    let handle = Echo::spy_handle();
    handle.with("stubbed").returns_ok(1);
    handle.with("later").answers_async(|_| async { Ok(2) });
    handle.with("bent").answers_with(|cx, _| cx.original("x").or(Ok(3)));
    let mut codes = Vec::new();
    for path in ["stubbed", "later", "bent", "4"] {
        codes.push(tokio::spawn(Echo.handle(path)).await.unwrap().unwrap());
    }
    assert_eq!((codes, handle.last().returned().clone()), (vec![1, 2, 3, 4], Ok(4)));

    assert!(futures::poll!(Box::pin(Echo.handle("5"))).is_pending());
    assert_eq!(handle.last().outcome(), mocky::Outcome::Cancelled);
}

struct Label<'t>(&'t str, &'t [&'static str]);

struct Length(usize);

#[spy]
impl From<&str> for Length {
    fn from(text: &str) -> Self {
        Self(text.len())
    }
}

#[spy]
impl PartialEq for Label<'_> {
    fn eq(&self, other: &Label<'_>) -> bool {
        self.0 == other.0
    }
}

#[spy]
impl<'t> Label<'t> {
    fn rename(&mut self, text: &'t str) -> &mut Label<'t> {
        self.0 = text;
        self
    }
    fn tags(&self) -> &[&'static str] {
        self.1
    }
}

#[test]
fn lifetimes_in_the_header() {
    let (from, eq, rename, tags) = (Length::spy_from(), Label::spy_eq(), Label::spy_rename(), Label::spy_tags());
    from.answers_with(|cx, text| cx.original(&text[1..]));
    tags.returns(&["stubbed"]);
    let mut label = Label("a", &[]);
    assert!(*label.rename("b") == Label("b", &[]));
    assert_eq!((Length::from("abc").0, label.tags()), (2, &["stubbed"][..]));
    mocky::assert_order!(rename.with("b"), eq, from.with("abc"));
}

trait Shape {
    fn sides(&self) -> u8;
}

impl Shape for u8 {
    fn sides(&self) -> u8 {
        *self
    }
}

#[spy]
impl dyn Shape {
    fn is_round(&self) -> bool {
        self.sides() == 0
    }
}

#[test]
fn an_impl_on_a_trait_object() {
    let (spy, shapes): (_, [&dyn Shape; 2]) = (<dyn Shape>::spy_is_round(), [&3, &4]);
    spy.on_where(|shape| shape.sides() == 3).returns(true);
    assert_eq!(shapes.map(<dyn Shape>::is_round), [true, false]);
}

trait Layer<In> {
    type Out;
}

impl Layer<u8> for () {
    type Out = u8;
}

struct Stack<I: IntoIterator>(I);

struct StepResult<I>(Option<I>);

#[spy]
impl<I: IntoIterator<Item = Item>, Item> Stack<I> {
    fn layered<L>(&self, _: L) -> u8
    where
        L: Layer<Item> + 'static,
        L::Out: Copy,
    {
        1
    }
    fn step(&self) -> StepResult<I> {
        StepResult(None)
    }
    fn forward(&self, future: Pin<Box<dyn Future<Output = Item>>>) -> Pin<Box<dyn Future<Output = Item>>> {
        future
    }
    fn lock<'m>(&self, mutex: &'m Mutex<Item>) -> LockResult<MutexGuard<'m, Item>> {
        mutex.lock()
    }
}

#[tokio::test]
async fn bounds_that_name_parameters_which_a_spy_cannot() {
    type Bytes = Stack<[u8; 1]>;
    let (layered, step, forward, lock) =
        (Bytes::spy_layered(), Bytes::spy_step(), Bytes::spy_forward(), Bytes::spy_lock());
    layered.of::<()>().returns(2);
    let stack = Stack([0_u8]);
    assert!(stack.step().0.is_none() && stack.lock(&Mutex::new(0)).is_ok());
    assert_eq!((stack.layered(()), stack.forward(Box::pin(async { 3 })).await), (2, 3));
    mocky::assert_order!(step, lock, layered, forward);
}

struct Cell<T: ?Sized>(Box<T>);

#[mocky]
impl<T: ?Sized> Cell<T> {
    fn into_inner(self) -> T
    where
        T: Sized,
    {
        *self.0
    }
}

#[mocky(name = MockBytes)]
impl Cell<[u8]> {
    fn size(&self) -> usize {
        self.0.len()
    }
}

struct Reply<Body = u8>(Body);

#[mocky]
impl<Body> Reply<Body> {
    fn plain(&self) -> Reply {
        Reply(0)
    }
}

#[test]
fn the_real_type_with_its_default_arguments_stays_real() {
    let reply = MockReply::<char>::new();
    reply.plain.returns_once(Reply(1));
    assert_eq!(reply.plain().0, 1);
}

#[mocky]
trait Paths<G: Shape> {
    fn shortest<N: Default>(&self) -> Option<(u8, Vec<N>)>;
    fn next(&self) -> G::Item
    where
        G: Iterator;
}

impl Shape for std::ops::Range<u8> {
    fn sides(&self) -> u8 {
        self.end
    }
}

#[test]
fn a_mock_takes_over_the_bounds_that_its_signatures_need() {
    let (cell, bytes, paths) =
        (MockCell::<u8>::new(), MockBytes::<[u8]>::new(), MockPaths::<std::ops::Range<u8>>::new());
    cell.into_inner.returns(1);
    bytes.size.returns(2);
    paths.next.returns(3);
    paths.shortest.returns(Some((4, vec![Opaque::default()])));
    assert_eq!((cell.into_inner(), bytes.size(), paths.next()), (1, 2, 3));
    assert_eq!(paths.shortest::<char>(), Some((4, vec!['\0'])));
}
