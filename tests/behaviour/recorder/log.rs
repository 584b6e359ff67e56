use std::sync::{Arc, mpsc};

use mocky::{Outcome, function, mocky};

use crate::support::*;

#[test]
fn calls_have_named_arguments_and_their_place_in_the_whole_log() {
    let shop = MockShop::new();
    shop.price.answers(|id| id + 1);
    let line = line!() + 1;
    _ = [5, 6, 5].map(|id| shop.price(id));

    let fives = shop.price.with(5);
    assert_eq!((fives.count(), fives.first().index(), fives.last().index(), fives.call(1).index()), (2, 0, 2, 2));
    let call = shop.price.call(1);
    assert_eq!((*call.id, *call.returned(), call.outcome()), (6, 7, Outcome::Returned));
    assert_eq!((call.location().file(), call.location().line()), (file!(), line));
    assert_eq!(format!("{call:?}"), "MockShop.price(id: 6) -> 7");
    assert!(shop.price.called() && !shop.price.with(0).called());
}

#[test]
fn positions_narrow_queries_too() {
    let shop = MockShop::new();
    shop.price.returns(0);
    shop.price(1);
    let next_two = shop.price.next(2);
    _ = [2, 3, 4].map(|id| shop.price(id));
    assert_eq!(next_two.calls().iter().map(|call| *call.id).collect::<Vec<_>>(), [2, 3]);
    assert_eq!(shop.price.nth(3).first().id, 4);
    shop.price.nth(4).assert_never();
}

#[test]
fn a_call_that_is_not_there_fails() {
    let shop = MockShop::new();
    assert_panics("has no call 0", || shop.price.first());
    assert_panics("has no call 0", || shop.price.last());
    assert_panics("has no call 3", || shop.price.with(1).call(3));
}

#[test]
fn a_call_that_did_not_return_has_no_result() {
    let shop = MockShop::new();
    shop.price.panics("no");
    panic_of(|| shop.price(1));
    assert_panics("has not returned", || shop.price.last().returned());
}

#[test]
fn a_recorded_value_compares_and_prints_as_its_owned_form() {
    let shop = MockShop::new();
    let mut tea = order("tea", 1);
    shop.place("ada", &tea);
    tea.count = 2;

    let call = shop.place.last();
    assert_eq!(call.order, order("tea", 1));
    let later = String::from("bob");
    assert!(call.customer < later);
    assert_eq!(
        format!("{0:>4} {0:?} {1:#?}", call.customer, call.order),
        format!(" ada \"ada\" {:#?}", order("tea", 1))
    );
    let moved = call.customer;
    assert_eq!(moved.len(), 3);
}

#[test]
fn a_result_is_copied_or_else_printed() {
    let shop = MockShop::new();
    shop.stock.returns_ok(1);
    shop.open.returns_ok(order("a", 1));
    _ = (shop.stock("a"), shop.open());
    assert_eq!(shop.stock.last().returned(), Ok(1));
    assert_eq!(format!("{:?}", shop.open.last().returned()), "Ok(Order { item: \"a\", count: 1 })");
    assert!(shop.open.last().returned().is_ok());

    shop.open.returns_err(std::io::ErrorKind::NotFound.into());
    _ = shop.open();
    assert_eq!(format!("{:?}", shop.open.last().returned()), "Err(Kind(NotFound))");
    assert_panics("was not copied", || shop.open.last().returned().is_ok());
}

type Outbox = mpsc::Sender<u8>;

#[test]
fn a_sender_is_not_kept_under_any_name() {
    let subscribe = function!(fn(plain: mpsc::SyncSender<u8>, aliased: Option<Outbox>));
    let ((plain, first), (aliased, second)) = (mpsc::sync_channel(1), mpsc::channel());
    subscribe.as_fn()(plain, Some(aliased));
    assert_eq!([first.try_recv(), second.try_recv()], [Err(mpsc::TryRecvError::Disconnected); 2]);
    assert_panics("keep its channel open", || subscribe.last().aliased.is_some());
}

#[mocky]
trait Sink {
    fn take(&self, kept: Arc<u8>, #[mocky(skip)] skipped: Arc<u8>);
    #[mocky(skip)]
    fn unmocked(&self) -> u8;
    #[cfg_attr(test, mocky(skip))]
    fn untouched(&self) -> u8 {
        7
    }
}

#[test]
fn a_copied_arc_is_counted_unless_skipped() {
    let (sink, kept, skipped) = (MockSink::new(), Arc::new(1), Arc::new(2));
    sink.take(Arc::clone(&kept), Arc::clone(&skipped));
    assert_eq!((Arc::strong_count(&kept), Arc::strong_count(&skipped)), (2, 1));
    assert_panics("#[mocky(skip)]", || **sink.take.last().skipped);
    sink.take.clear_calls();
    assert_eq!(Arc::strong_count(&kept), 1);
}

#[test]
fn a_skipped_method_keeps_its_body_or_fails() {
    let sink = MockSink::new();
    assert_eq!(sink.untouched(), 7);
    assert_call_fails(&sink, "skip", || sink.unmocked());
    assert_eq!(mocky::explain(&sink).to_string(), "no calls\n");
}

#[test]
fn clearing_keeps_stubs_and_reset_does_not() {
    let shop = MockShop::new();
    shop.price.returns(1);
    shop.price(1);
    shop.price.clear_calls();
    assert_eq!((shop.price(2), shop.price.count(), shop.price.first().index()), (1, 1, 0));
    shop.price.reset();
    shop.price.assert_never();
    assert_call_fails(&shop, "has no answer", || shop.price(3));
}

#[test]
fn clearing_inside_a_call_does_not_disturb_later_ones() {
    let shop = MockShop::new();
    shop.price.with(0).answers_with(|cx, _| {
        cx.this().price.clear_calls();
        cx.this().price(1) + 1
    });
    shop.price.returns(10);
    assert_eq!(shop.price(0), 11);
    assert_eq!(format!("{:?}", shop.price.calls()), "[MockShop.price(id: 1) -> 10]");
}

#[test]
fn a_paused_log_still_matches_but_cannot_be_asserted_on() {
    let shop = MockShop::new();
    shop.price.with(1).returns(5);
    shop.price.record(false);
    assert_eq!((shop.price(1), shop.price.count()), (5, 0));
    shop.price.record(true);
    assert_panics("record(false)", || shop.price.assert_never());
    assert_panics("record(false)", || mocky::assert_no_other_calls(&shop));
    shop.price.clear_calls();
    shop.price.assert_never();
}
