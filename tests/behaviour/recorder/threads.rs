use std::cell::Cell;
use std::sync::{Arc, Barrier};
use std::thread;

use futures::FutureExt;

use crate::support::*;

fn on_threads<R: Send>(threads: u32, work: impl Fn(u32) -> R + Sync) -> Vec<R> {
    let work = &work;
    thread::scope(|scope| {
        Vec::from_iter((0..threads).map(|id| scope.spawn(move || work(id))))
            .into_iter()
            .map(|one| one.join().unwrap())
            .collect()
    })
}

#[test]
fn no_call_is_lost_and_each_queued_value_is_used_once() {
    let shop = MockShop::new();
    for value in 0..4000 {
        match value % 2 {
            0 => _ = shop.price.returns_once(value),
            _ => _ = shop.price.when(|_| true).returns_once(value),
        }
    }
    let mut values = on_threads(8, |id| Vec::from_iter((0..500).map(|_| shop.price(id)))).concat();
    values.sort_unstable();
    assert_eq!(values, Vec::from_iter(0..4000));
    (0..8).for_each(|id| shop.price.with(id).assert_times(500));
}

#[test]
fn threads_take_turns_at_a_mutable_answer() {
    let (shop, mut count) = (MockShop::new(), 0);
    shop.price.answers(move |_| {
        count += 1;
        thread::yield_now();
        count
    });
    on_threads(8, |id| (0..200).for_each(|_| _ = shop.price(id)));
    assert_eq!(shop.price(0), 1601);
}

#[test]
fn a_contextual_answer_runs_on_several_threads_at_once() {
    let (shop, all_inside) = (MockShop::new(), Barrier::new(4));
    shop.price.answers_with(move |_, _| u32::from(all_inside.wait().is_leader()));
    assert_eq!(on_threads(4, |id| shop.price(id)).iter().sum::<u32>(), 1);
}

#[test]
fn an_answer_may_call_and_stub_its_own_mock() {
    let shop = MockShop::new();
    let own = shop.clone();
    shop.price.with(1).answers_once(move |_| {
        own.price.returns(20);
        own.price(2) + own.price.count() as u32
    });
    assert_eq!(shop.price(1), 22);
}

#[test]
fn a_mutable_answer_that_reenters_itself_fails() {
    let shop = MockShop::new();
    let own = shop.clone();
    shop.price.answers(move |id| own.price(id));
    assert_call_fails(&shop, "answers_with", || shop.price(1));
    shop.price.reset();
}

#[test]
fn two_answers_that_wait_for_each_other_fail_instead() {
    let (shop, both_inside) = (MockShop::new(), Arc::new(Barrier::new(2)));
    for id in [0, 1] {
        let (own, mut barrier) = (shop.clone(), Some(Arc::clone(&both_inside)));
        shop.price.with(id).answers(move |_| barrier.take().map_or(0, |barrier| (barrier.wait(), own.price(1 - id)).1));
    }
    let finished = on_threads(2, |id| std::panic::catch_unwind(|| shop.price(id)).is_ok());
    assert_eq!(finished.iter().filter(|finished| **finished).count(), 1);
    assert!(mocky::take_failures(&shop)[0].contains("deadlock"));
    shop.price.reset();
}

#[test]
fn a_constant_serves_many_threads_whether_or_not_it_is_sync() {
    let (number, text) = (mocky::function!(fn() -> f64), mocky::function!(fn() -> String));
    let cell = mocky::function!(fn() -> Cell<u8>);
    number.returns(0.5);
    text.returns("a".into());
    cell.returns(Cell::new(3));
    let expected = || (0.5, "a".to_owned(), Cell::new(3));
    on_threads(4, |_| {
        (0..200).for_each(|_| assert_eq!((number.as_fn()(), text.as_fn()(), cell.as_fn()()), expected()))
    });
}

#[test]
fn a_wait_lasts_until_a_call_that_a_later_one_overtook_has_its_answer() {
    let shop = MockShop::new();
    let own = shop.clone();
    shop.price.returns(0);
    let overtaken = shop.price.with(1).when(move |_| {
        own.price(2);
        own.price.wait_for_async(2).now_or_never().is_none()
    });
    overtaken.returns_once(10);
    assert_eq!(shop.price(1), 10);
    assert!(shop.price.wait_for_async(2).now_or_never().is_some());
}
