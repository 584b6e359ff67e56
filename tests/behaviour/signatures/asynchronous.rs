use std::pin::Pin;
use std::rc::Rc;

use async_trait::async_trait;
use futures::future::{BoxFuture, LocalBoxFuture};
use futures::poll;
use mocky::{Opaque, Outcome, mocky};

use crate::support::*;

fn send<F: Future + Send>(future: F) -> F {
    future
}

#[mocky]
trait Native {
    async fn borrowed<'a>(&self, text: &'a str) -> &'a str;
    async fn lent(&self) -> Option<&str>;
    async fn local(&self, value: Rc<u8>) -> Rc<u8>;
    async fn fill(&mut self, buffer: &mut [u8], each: impl Fn(u8) -> u8);
    async fn typed<T: Send + 'static>(&self) -> T;
    async fn parsed<T: std::str::FromStr>(&self) -> T;
    async fn rows(&self) -> impl Iterator<Item = u8>;
    async fn halt(&self) -> !;
    async fn twice(&self, text: &str) -> String {
        self.borrowed(text).await.repeat(2)
    }
    fn opaque<S>(&self, state: &S, local: Rc<u8>) -> impl Future<Output = u8> + Send;
}

#[tokio::test]
async fn async_fn_takes_every_kind_of_stub() {
    let (mut mock, text, mut buffer) = (MockNative::new(), String::from("ab"), [1]);
    mock.borrowed.answers(|text| &text[1..]);
    mock.lent.lends(String::from("c"));
    mock.local.answers(|value| value);
    mock.fill.answers(|buffer, each| buffer[0] = each(buffer[0]));
    mock.typed.of::<u8>().answers_async(|| async { 4 });
    mock.parsed.returns(Opaque::parsed("5"));
    mock.rows.answers(|| Box::new(6..7));
    mock.halt.pending();

    assert_eq!(
        (send(mock.twice(&text)).await, mock.lent().await, *mock.local(Rc::new(1)).await),
        ("bb".into(), Some("c"), 1)
    );
    mock.fill(&mut buffer, |byte| byte + 1).await;
    assert_eq!(
        (buffer, mock.typed::<u8>().await, mock.parsed::<u8>().await, mock.rows().await.next()),
        ([2], 4, 5, Some(6))
    );
    assert!(poll!(Box::pin(mock.halt())).is_pending());
    assert_eq!(mock.twice.last().returned(), "bb");
}

#[tokio::test]
async fn a_future_is_send_as_declared_whatever_its_arguments() {
    let mock = MockNative::new();
    mock.opaque.answers(|_, local| *local);
    assert_eq!(send(mock.opaque(&Rc::new(()), Rc::new(3))).await, 3);

    let moved = mock.opaque(&(), Rc::new(4));
    std::thread::scope(|scope| assert!(scope.spawn(|| futures::executor::block_on(moved)).join().is_err()));
    assert!(mocky::take_failures(&mock)[0].contains("polled on another thread"));
}

type TryBoxFuture<T> = Pin<Box<dyn Future<Output = Result<T, String>> + Send>>;

#[mocky]
trait Boxed {
    fn detached(&self, key: &str) -> Pin<Box<dyn Future<Output = usize> + Send>>;
    fn tied<'a>(&'a self, order: &'a Order) -> BoxFuture<'a, &'a str>;
    fn loose(&self, order: &Order, count: &mut u8) -> BoxFuture<'_, u32>;
    fn local(&self) -> LocalBoxFuture<'_, Rc<u8>>;
    fn aliased(&self) -> TryBoxFuture<u8>;
    fn unpin(&self) -> Box<dyn Future<Output = u8> + Unpin>;
    fn forever(&self, order: &Order) -> impl Future<Output = u32> + 'static + use<Self>;
    fn provided(&self, key: &str) -> BoxFuture<'static, usize> {
        self.detached(key)
    }
}

#[tokio::test]
async fn boxed_futures_are_stubbed_with_their_output() {
    let (mock, tea) = (MockBoxed::new(), order("tea", 2));
    mock.detached.answers(|key| key.len());
    mock.tied.answers(|order| &order.item);
    mock.local.returns_local(Rc::new(1));
    mock.aliased.returns_ok(2);
    mock.unpin.returns(3);
    mock.forever.answers(|order| order.count);
    let detached = mock.detached(&String::from("abc"));
    mock.detached.assert_never();
    assert_eq!((tokio::spawn(detached).await.unwrap(), mock.tied(&tea).await, *mock.local().await), (3, "tea", 1));
    assert_eq!((mock.aliased().await, mock.unpin().await, mock.forever(&tea).await), (Ok(2), 3, 2));
    assert_eq!(mock.provided("ab").await, 2);
    mock.provided.with("ab").assert_once();
}

#[tokio::test]
async fn a_future_that_cannot_hold_its_arguments_is_lazy_unless_a_closure_needs_them() {
    let (mock, mut count) = (MockBoxed::new(), 0);
    mock.loose.with(order("a", 1), 0).returns_once(1);
    drop(mock.loose(&order("a", 1), &mut count));
    mock.loose.assert_never();
    assert_eq!(mock.loose(&order("a", 1), &mut count).await, 1);

    mock.loose.answers(|order, count| std::mem::replace(count, 9) as u32 + order.count);
    let gate = mock.loose.hold();
    let mut future = mock.loose(&order("a", 2), &mut count);
    assert!(poll!(&mut future).is_pending());
    assert_eq!((count, mock.loose.last().outcome()), (9, Outcome::Running));
    drop(gate);
    assert_eq!(future.await, 2);
}

mod async_trait_in_either_order {
    use super::*;

    #[mocky]
    #[async_trait]
    trait Above: Send + Sync {
        async fn find(&self, key: &str, order: &Order) -> Option<&str>;
        async fn save<T: Into<String> + Send>(&mut self, label: T) -> usize;
        async fn exists(&self, key: &str, (count, _): (u32, u8)) -> bool {
            self.find(key, &order("a", count)).await.is_some()
        }
    }

    #[async_trait]
    #[mocky]
    trait Below {
        async fn find(&self, key: &str) -> u8;
        async fn doubled(&self) -> u8 {
            self.find("a").await * 2
        }
    }

    #[mocky]
    #[async_trait(?Send)]
    trait Local {
        async fn find(&self, key: Rc<u8>) -> Rc<u8>;
    }

    #[tokio::test]
    async fn above() {
        let mut mock = MockAbove::new();
        mock.find.with("k", order("a", 1)).lends(String::from("v"));
        mock.save.answers(|label| label.len());
        assert!(mock.exists("k", (1, 0)).await);
        assert_eq!((mock.save("ab").await, *mock.exists.last().arg1), (2, (1, 0)));
    }

    #[tokio::test]
    async fn below_and_through_dyn() {
        let mock = MockBelow::new();
        mock.find.returns(2);
        let object: Box<dyn Below + Send + Sync> = Box::new(mock.clone());
        assert_eq!(tokio::spawn(async move { object.doubled().await }).await.unwrap(), 4);
        mocky::assert_order!(mock.doubled, mock.find.with("a"));
    }

    #[tokio::test]
    async fn not_send() {
        let mock = MockLocal::new();
        mock.find.answers(|key| key);
        assert_eq!(*mock.find(Rc::new(1)).await, 1);
    }
}

mod trait_variant_in_either_order {
    use super::*;

    #[mocky]
    #[trait_variant::make(Above: Send)]
    trait LocalAbove {
        async fn get(&self, key: &str) -> u8;
    }

    #[trait_variant::make(Below: Send)]
    #[mocky]
    trait LocalBelow {
        async fn get(&self, key: &str) -> u8;
    }

    #[mocky]
    #[trait_variant::make(Send)]
    trait Rewritten {
        async fn get(&self, order: &Order) -> u8;
    }

    #[tokio::test]
    async fn above_one_mock_has_both_names_and_both_traits() {
        let mock: MockAbove = MockLocalAbove::new();
        mock.get.returns(1);
        assert_eq!(
            [send(Above::get(&mock, "a")).await, LocalAbove::get(&mock, "b").await, mock.get("c").await],
            [1; 3]
        );
        mock.get.assert_times(3);
    }

    #[tokio::test]
    async fn below_each_trait_has_its_mock() {
        let (local, bounded) = (MockLocalBelow::new(), MockBelow::new());
        local.get.returns(1);
        bounded.get.returns(2);
        assert_eq!([local.get("a").await, send(Below::get(&bounded, "b")).await], [1, 2]);
    }

    #[tokio::test]
    async fn rewritten_in_place() {
        let mock = MockRewritten::new();
        mock.get.with(order("a", 1)).returns(1);
        assert_eq!(send(mock.get(&order("a", 1))).await, 1);
    }
}

#[mocky]
trait Scoped: Send {
    fn within<'a, F, R>(&'a mut self, work: F) -> impl Future<Output = Option<R>> + Send + 'a
    where
        F: FnOnce(u8) -> R + Send + 'a,
        R: Send,
    {
        async move { Some(work(1)) }
    }
}

#[tokio::test]
async fn a_generic_argument_that_outlives_the_future_waits_for_the_first_poll() {
    let mut mock = MockScoped::new();
    mock.within.answers_once(|work| Some(work(5)));
    drop(mock.within(|_| 0));
    assert_eq!([mock.within(|n| n + 1).await, mock.within(|n| n + 1).await], [Some(6), Some(2)]);
    mock.within.assert_times(2);
}

#[mocky]
trait Connect: Sized {
    fn connect(url: &str) -> impl Future<Output = Option<Self>> + Send + 'static;
}

#[tokio::test]
async fn a_constructor_whose_future_is_static() {
    let class = mocky::class::<MockConnect>();
    assert!(MockConnect::connect("db").await.is_some());
    class.instance(0).connect.with("db").assert_once();
}
