//! Closures that only name their result.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use futures::executor::block_on;
use futures::future::BoxFuture;
use mocky::mocky;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parcel {
    grams: u8,
    label: String,
}

#[derive(Debug, PartialEq)]
pub struct Receipt(u8);

#[mocky(strict)]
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
    let (post, parcel) = (MockPost::<u8>::new(), Parcel::default());
    post.stick.answers(|_| {});
    post.is_open.returns(true);
    post.next.returns(Parcel { grams: 1, label: "a".into() });
    post.find.returns_ok(parcel);
    post.routes.returns(vec![1, 2]);
    post.close.times(2);
    post.pay.answers(|| Receipt(1));
    for _ in 0..2 {
        post.stick(1);
        post.close();
        assert_eq!((post.is_open(), post.next().grams, post.find(1)), (true, 1, Ok(Parcel::default())));
        assert_eq!((post.routes(), post.pay()), (vec![1, 2], Receipt(1)));
    }
}

#[test]
fn a_default_or_a_single_answer_needs_no_clone() {
    let post = MockPost::<u8>::new();
    post.next.returns_default();
    post.pay.times(1).returns(Receipt(2));
    assert_eq!((post.next(), post.pay()), (Parcel::default(), Receipt(2)));
}

const DEPOT: &str = "north";

#[mocky(strict)]
trait Courier {
    fn depot(&self) -> Result<Option<Receipt>, u8>;
    fn name(&self) -> String;
    fn fetch(&self, id: u8) -> BoxFuture<'static, Result<u64, u8>>;
}

#[test]
fn so_do_constants_and_ready_futures() {
    let courier = MockCourier::new();
    courier.depot.returns_ok(None);
    courier.name.times(Into::<mocky::Times>::into(2)).returns(DEPOT.to_owned());
    courier.fetch.times(2).returns_ok(1);
    courier.fetch.times(1).answers(|id| Err::<u64, u8>(id));
    courier.fetch.times(1).answers(|_| std::convert::identity::<Result<u64, u8>>(Ok(2)));
    for _ in 0..2 {
        assert_eq!((courier.depot(), courier.name()), (Ok(None), "north".to_owned()));
    }
    assert_eq!([3; 4].map(|id| block_on(courier.fetch(id))), [Ok(1), Ok(1), Err(3), Ok(2)]);
}

#[derive(Clone)]
pub struct Line(mpsc::Sender<u8>);

#[mocky(strict)]
trait Exchange {
    fn dial(&self) -> Result<mpsc::Sender<u8>, u8>;
    fn line(&self) -> Line;
    fn lease(&self) -> BoxFuture<'static, Result<Arc<u8>, u8>>;
}

#[test]
fn nothing_is_kept_of_a_value_that_is_given_away() {
    let exchange = MockExchange::new();
    let (sender, receiver) = mpsc::channel();
    let line = Line(sender.clone());
    let lease = Arc::new(1);
    mocky::record_values(&exchange, false);
    exchange.dial.times(1).returns_once(Ok(sender));
    exchange.line.times(1).returns_once(line);
    exchange.lease.times(1).returns_once(Ok(lease));

    drop((exchange.dial(), exchange.line().0));
    assert_eq!(receiver.try_recv(), Err(mpsc::TryRecvError::Disconnected));
    assert_eq!(Arc::into_inner(block_on(exchange.lease()).unwrap()), Some(1));
}

#[test]
fn a_clone_may_be_through_a_reference() {
    let parcels: &'static [Parcel] = Vec::leak(vec![Parcel::default()]);
    let post = MockPost::<u8>::new();
    for parcel in parcels {
        post.find.times(..).returns_ok(parcel.clone());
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

#[mocky(strict)]
trait Mint {
    fn serial(&self) -> Option<Serial>;
    fn coin(&self) -> Arc<u8>;
}

#[test]
fn a_value_that_is_made_for_each_call_still_is() {
    let mint = MockMint::new();
    mint.serial.answers(|| Some(Serial::default()));
    mint.coin.record_values(false).answers(|| Arc::new(1));
    assert_ne!(mint.serial(), mint.serial());
    assert_eq!(Arc::into_inner(mint.coin()), Some(1));
}

#[derive(Clone, Debug, PartialEq)]
pub struct MintError(Arc<str>);

type Minted = Result<u8, MintError>;

#[mocky(strict)]
trait Press {
    fn strike(&self, blank: u8) -> Minted;
}

#[test]
fn an_error_that_shares_its_text_is_still_logged() {
    let press = MockPress::new();
    press.strike.answers(|blank| blank.checked_sub(1).ok_or(MintError("no blank".into())));
    assert_eq!(press.strike(0), Err(MintError("no blank".into())));
}

#[test]
fn a_value_whose_type_is_only_known_later() {
    let store = crate::store::MockStore::new();
    let answer = |value| {
        store.get.times(..).returns(Into::into(value));
    };
    answer(4u8);
    assert_eq!(crate::store::Store::get(&store, 0), 4);
}
