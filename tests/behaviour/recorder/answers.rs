use std::cell::Cell;
use std::io;
use std::rc::Rc;

use crate::support::*;

#[test]
fn returns_gives_a_clone_each_time() {
    let shop = MockShop::new();
    shop.stock.returns(Ok(3));
    assert_eq!([shop.stock("a"), shop.stock("b")], [Ok(3), Ok(3)]);
}

#[test]
fn a_series_stays_on_its_last_value() {
    let shop = MockShop::new();
    shop.price.returns_each([5, 6, 7]);
    assert_eq!([0; 5].map(|id| shop.price(id)), [5, 6, 7, 7, 7]);
}

#[test]
fn an_empty_series_is_refused() {
    assert_panics("at least one", || drop(MockShop::new().price.returns_each([]).clone()));
}

#[test]
fn returns_default_needs_no_value() {
    let shop = MockShop::new();
    shop.price.returns_default();
    assert_eq!(shop.price(1), 0);
}

#[test]
fn one_time_answers_need_no_clone_and_are_used_up() {
    let shop = MockShop::new();
    let error = io::Error::other("closed");
    shop.open.returns_once(Ok(order("a", 1))).answers_once(move || Err(error));
    assert_eq!(shop.open().unwrap(), order("a", 1));
    assert_eq!(shop.open().unwrap_err().to_string(), "closed");
    assert_call_fails(&shop, "used up", || shop.open());
}

#[test]
fn each_side_of_a_result_has_its_answer() {
    let shop = MockShop::new();
    shop.stock.returns_err("gone".into());
    shop.open.returns_ok(order("a", 1));
    shop.open.nth(1).returns_err_with(|| io::ErrorKind::NotFound.into());
    assert_eq!(shop.stock("a"), Err("gone".into()));
    assert_eq!([(); 3].map(|()| shop.open().is_ok()), [true, false, true]);
}

#[test]
fn a_closure_keeps_state_between_calls() {
    let shop = MockShop::new();
    let mut seen = Vec::new();
    shop.stock.answers(move |item| {
        seen.push(item.to_owned());
        Err(seen.join("+"))
    });
    assert_eq!([shop.stock("a"), shop.stock("b")], [Err("a".into()), Err("a+b".into())]);
}

#[test]
fn the_context_has_an_index_a_state_and_the_mock() {
    let shop = MockShop::new();
    shop.price.returns(100);
    shop.total.answers_with(|cx, id, count| {
        let sold = cx.state(|sold: &mut u32| {
            *sold += count;
            *sold
        });
        cx.this().price(id) + sold * 10 + cx.index() as u32
    });
    assert_eq!([shop.total(1, 2), shop.total(1, 3)], [120, 151]);
}

#[test]
fn reset_drops_the_context_state() {
    let shop = MockShop::new();
    for _ in 0..2 {
        shop.price.answers_with(|cx, id| cx.state(|sum: &mut u32| std::mem::replace(sum, *sum + id)));
        assert_eq!([shop.price(4), shop.price(4)], [0, 4]);
        shop.price.reset();
    }
}

#[test]
fn state_that_is_needed_inside_itself_fails() {
    let shop = MockShop::new();
    shop.price.answers_with(|cx, _| cx.state(|_: &mut u8| cx.state(|_: &mut u8| 1)));
    assert_call_fails(&shop, "cx.state", || shop.price(1));
}

#[test]
fn local_answers_work_on_their_own_thread_only() {
    let shop = MockShop::new();
    let calls = Rc::new(Cell::new(0));
    let counter = Rc::clone(&calls);
    shop.price.answers_local(move |id| counter.replace(id));
    assert_eq!((shop.price(7), calls.get()), (0, 7));

    let elsewhere = shop.clone();
    assert!(std::thread::spawn(move || elsewhere.price(1)).join().is_err());
    assert!(mocky::take_failures(&shop)[0].contains("another thread"));
}

#[test]
fn a_local_value_dropped_elsewhere_is_freed_when_its_thread_ends() {
    let alive = std::sync::Arc::new(());
    let inner = std::sync::Arc::clone(&alive);
    let owner = std::thread::spawn(move || {
        let (shop, captured) = (MockShop::new(), Rc::new(inner));
        shop.price.answers_local(move |_| Rc::strong_count(&captured) as u32);
        std::thread::spawn(move || drop(shop)).join().unwrap();
    });
    owner.join().unwrap();
    assert_eq!(std::sync::Arc::strong_count(&alive), 1);
}

#[test]
fn a_scripted_panic_is_no_failure() {
    let shop = MockShop::new();
    shop.price.panics("till jammed");
    assert_eq!(panic_of(|| shop.price(1)), "till jammed");
    assert_eq!(shop.price.last().outcome(), mocky::Outcome::Panicked);
    assert!(mocky::take_failures(&shop).is_empty());
}

#[test]
fn calls_original_reaches_a_provided_body_past_other_stubs() {
    let shop = MockShop::new();
    shop.price.returns(2);
    shop.total.returns(0);
    shop.total.with(1, 4).calls_original();
    assert_eq!([shop.total(1, 4), shop.total(1, 5)], [8, 0]);
}

#[test]
fn calls_original_fails_where_there_is_none() {
    let shop = MockShop::new();
    shop.price.calls_original();
    assert_call_fails(&shop, "has no original", || shop.price(1));
}

#[test]
fn a_local_value_is_freed_by_a_mock_that_a_thread_local_holds() {
    thread_local!(static HELD: MockShop = MockShop::new());
    let alive = std::sync::Arc::new(());
    let witness = alive.clone();
    let use_and_end = move || {
        let local = Rc::new(witness);
        HELD.with(|shop| _ = shop.price.answers_local(move |_| Rc::strong_count(&local) as u32));
        assert_eq!(HELD.with(|shop| shop.price(7)), 1);
    };
    std::thread::spawn(use_and_end).join().unwrap();
    assert_eq!(std::sync::Arc::strong_count(&alive), 1);
}
