//! Closures that only name their result.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use futures::executor::block_on;
use futures::future::{self, BoxFuture};
use mockall::automock;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parcel {
    grams: u8,
    label: String,
}

#[derive(Debug, PartialEq)]
pub struct Receipt(u8);

#[automock]
trait Post<Stamp: 'static> {
    fn stick(&self, stamp: Stamp);
    fn is_open(&self) -> bool;
    fn next(&self) -> Parcel;
    fn find(&self, id: u8) -> Result<Parcel, String>;
    fn routes(&self) -> Vec<u8>;
    fn close(&self);
    fn pay(&self) -> Receipt;
}

#[test]
fn each_answers_every_call() {
    let (mut post, parcel) = (MockPost::<u8>::new(), Parcel::default());
    post.expect_stick().returning(|_| {});
    post.expect_is_open().returning(|| return true);
    post.expect_next().returning(|| Parcel { grams: 1, label: "a".into() });
    post.expect_find().returning(move |_| Ok(parcel.clone()));
    post.expect_routes().returning(|| vec![1, 2]);
    post.expect_close().times(2).returning(|| {});
    post.expect_pay().returning(|| Receipt(1));
    for _ in 0..2 {
        post.stick(1);
        post.close();
        assert_eq!((post.is_open(), post.next().grams, post.find(1)), (true, 1, Ok(Parcel::default())));
        assert_eq!((post.routes(), post.pay()), (vec![1, 2], Receipt(1)));
    }
}

#[test]
fn a_default_or_a_single_answer_needs_no_clone() {
    let mut post = MockPost::<u8>::new();
    post.expect_next().returning(|| Parcel::default());
    post.expect_pay().once().returning(|| Receipt(2));
    assert_eq!((post.next(), post.pay()), (Parcel::default(), Receipt(2)));
}

const DEPOT: &str = "north";

#[automock]
trait Courier {
    fn depot(&self) -> Result<Option<Receipt>, u8>;
    fn name(&self) -> String;
    fn fetch(&self, id: u8) -> BoxFuture<'static, Result<u64, u8>>;
}

#[test]
fn so_do_constants_and_ready_futures() {
    let mut courier = MockCourier::new();
    courier.expect_depot().returning(|| Ok(None));
    courier.expect_name().times::<mockall::TimesRange>(2.into()).returning(|| DEPOT.to_owned());
    courier.expect_fetch().times(2).returning(|_| Box::pin(future::ok(1)));
    courier.expect_fetch().once().returning(|id| Box::pin(future::err::<u64, u8>(id)));
    courier.expect_fetch().once().returning(|_| Box::pin(future::ready::<Result<u64, u8>>(Ok(2))));
    for _ in 0..2 {
        assert_eq!((courier.depot(), courier.name()), (Ok(None), "north".to_owned()));
    }
    assert_eq!([3; 4].map(|id| block_on(courier.fetch(id))), [Ok(1), Ok(1), Err(3), Ok(2)]);
}

#[derive(Clone)]
pub struct Line(mpsc::Sender<u8>);

#[automock]
trait Exchange {
    fn dial(&self) -> Result<mpsc::Sender<u8>, u8>;
    fn line(&self) -> Line;
    fn lease(&self) -> BoxFuture<'static, Result<Arc<u8>, u8>>;
}

#[test]
fn nothing_is_kept_of_a_value_that_is_given_away() {
    let mut exchange = MockExchange::new();
    let (sender, receiver) = mpsc::channel();
    let line = Line(sender.clone());
    let lease = Arc::new(1);
    exchange.expect_dial().once().return_once(move || Ok(sender));
    exchange.expect_line().once().return_once(move || line);
    exchange.expect_lease().once().return_once(move || Box::pin(future::ok(lease)));

    drop((exchange.dial(), exchange.line().0));
    assert_eq!(receiver.try_recv(), Err(mpsc::TryRecvError::Disconnected));
    assert_eq!(Arc::into_inner(block_on(exchange.lease()).unwrap()), Some(1));
}

#[test]
fn a_clone_may_be_through_a_reference() {
    let parcels: &'static [Parcel] = Vec::leak(vec![Parcel::default()]);
    let mut post = MockPost::<u8>::new();
    for parcel in parcels {
        post.expect_find().returning(move |_| Ok(parcel.clone()));
    }
    assert_eq!(post.find(1), Ok(Parcel::default()));
}

#[derive(Clone, Debug, PartialEq)]
pub struct Serial(usize);

impl Default for Serial {
    fn default() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[automock]
trait Mint {
    fn serial(&self) -> Option<Serial>;
    fn coin(&self) -> Arc<u8>;
}

#[test]
fn a_value_that_is_made_for_each_call_still_is() {
    let mut mint = MockMint::new();
    mint.expect_serial().returning(|| Some(Serial::default()));
    mint.expect_coin().returning(|| Arc::new(1));
    assert_ne!(mint.serial(), mint.serial());
    assert_eq!(Arc::into_inner(mint.coin()), Some(1));
}

#[derive(Clone, Debug, PartialEq)]
pub struct MintError(Arc<str>);

type Minted = Result<u8, MintError>;

#[automock]
trait Press {
    fn strike(&self, blank: u8) -> Minted;
}

#[test]
fn an_error_that_shares_its_text_is_still_logged() {
    let mut press = MockPress::new();
    press.expect_strike().returning(|blank| blank.checked_sub(1).ok_or(MintError("no blank".into())));
    assert_eq!(press.strike(0), Err(MintError("no blank".into())));
}

#[test]
fn a_value_whose_type_is_only_known_later() {
    let mut store = crate::store::MockStore::new();
    let mut answer = |value| {
        store.expect_get().return_const(value);
    };
    answer(4u8);
    assert_eq!(crate::store::Store::get(&store, 0), 4);
}
