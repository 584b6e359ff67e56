//! Types that are named like a channel's sender.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::mpsc;

use mocky::function;

#[derive(Clone, Debug, PartialEq)]
struct MailSender<T>(T, String);

#[derive(Clone, Debug)]
enum Sender {
    Bot,
}

fn mail<T>(value: T) -> MailSender<T> {
    MailSender(value, "ada".into())
}

#[test]
fn data_is_copied_whatever_its_name() {
    let send = function!(fn(a: &MailSender<u8>, b: MailSender<Cell<u8>>, c: MailSender<Rc<u8>>, kind: Sender));
    send.as_fn()(&mail(1), mail(Cell::new(2)), mail(Rc::new(3)), Sender::Bot);

    let call = send.last();
    assert_eq!((call.a.0, call.b.0.get(), *call.c.0), (1, 2, 3));
    assert!(matches!(*call.kind, Sender::Bot));
}

#[derive(Clone, Debug)]
struct EventSender(#[expect(dead_code)] mpsc::Sender<u8>);

#[test]
fn a_newtype_with_its_own_equality_still_closes_its_channel() {
    #[derive(Clone, Debug)]
    struct PeerSender<T>(u8, T);

    impl<T> PartialEq for PeerSender<T> {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }

    let (own, of_own) = mpsc::channel();
    let (tokio, of_tokio) = tokio::sync::mpsc::channel(1);
    let join = function!(fn(own: PeerSender<mpsc::Sender<u8>>, tokio: PeerSender<tokio::sync::mpsc::Sender<u8>>));
    join.as_fn()(PeerSender(1, own), PeerSender(2, tokio));
    assert_eq!(of_own.try_recv(), Err(mpsc::TryRecvError::Disconnected));
    assert!(of_tokio.is_closed());
}

#[test]
fn every_kind_of_channel_still_closes() {
    let (own, of_own) = mpsc::channel();
    let (tokio, of_tokio) = tokio::sync::mpsc::unbounded_channel();
    let (futures, mut of_futures) = futures::channel::mpsc::channel(1);
    let subscribe = function!(
        fn(
            own: EventSender,
            tokio: Vec<tokio::sync::mpsc::UnboundedSender<u8>>,
            futures: (u8, futures::channel::mpsc::Sender<u8>),
        )
    );
    subscribe.as_fn()(EventSender(own), vec![tokio], (0, futures));

    assert_eq!(of_own.try_recv(), Err(mpsc::TryRecvError::Disconnected));
    assert!(of_tokio.is_closed());
    let next = futures::FutureExt::now_or_never(futures::StreamExt::next(&mut of_futures));
    assert_eq!(next, Some(None));
}

#[test]
#[should_panic = "If it is plain data, derive `PartialEq` for it"]
fn data_that_is_taken_for_a_sender_is_told_the_way_out() {
    #[derive(Clone, Debug)]
    struct SmsSender(String);

    let send = function!(fn(from: SmsSender));
    send.as_fn()(SmsSender("ada".into()));
    assert_eq!(send.last().from.0, "ada");
}
