use std::sync::Arc;

use mocky::{Outcome, spy};

use crate::support::*;

#[derive(Debug)]
struct Account {
    name: String,
    balance: u32,
}

fn account(balance: u32) -> Account {
    Account { name: "ada".into(), balance }
}

#[spy]
impl Account {
    fn open(name: impl Into<String>) -> Self {
        Self { name: name.into(), balance: 0 }
    }
    fn name(&self) -> &str {
        &self.name
    }
    fn deposit(&mut self, amount: u32) -> u32 {
        self.balance += amount;
        self.balance
    }
    fn close(self) -> u32 {
        self.balance
    }
    fn shared(self: Arc<Self>) -> u32 {
        self.balance
    }
    async fn fetch(&self, wait: bool) -> u32 {
        if wait {
            tokio::task::yield_now().await;
        }
        self.balance
    }
}

#[spy]
fn factorial(n: u32) -> u32 {
    if n == 0 {
        return 1;
    }
    n * factorial(n - 1)
}

#[spy]
fn parse(parse: &str) -> Result<u8, std::num::ParseIntError> {
    assert_ne!(parse, "!", "too loud");
    Ok(parse.parse::<u8>()? + 1)
}

#[test]
fn recursion_early_returns_errors_and_panics_are_recorded() {
    let (factorial_spy, parse_spy) = (spy_factorial(), spy_parse());
    assert_eq!(factorial(3), 6);
    assert_eq!(
        Vec::from_iter(factorial_spy.calls().iter().map(|call| (*call.n, *call.returned()))),
        [(3, 6), (2, 2), (1, 1), (0, 1)]
    );

    assert!(parse("x").is_err() && parse_spy.last().returned().is_err());
    assert_panics("too loud", || parse("!"));
    assert_eq!((parse_spy.last().outcome(), parse("1")), (Outcome::Panicked, Ok(2)));
}

#[test]
fn an_inner_call_of_a_recursion_can_be_stubbed() {
    let spy = spy_factorial();
    spy.with(1).returns(10);
    assert_eq!(factorial(3), 60);
}

#[test]
fn restore_keeps_the_log_and_resume_puts_the_spy_back() {
    let spy = spy_factorial();
    spy.returns(0);
    factorial(1);
    spy.restore();
    assert_eq!((factorial(1), spy.count()), (1, 1));
    spy.resume();
    assert_eq!((factorial(1), spy.count()), (0, 2));
}

#[test]
fn a_second_spy_covers_the_first_in_any_order_of_dropping() {
    let spies = [1, 2, 3].map(|value| {
        let spy = spy_factorial();
        spy.returns(value * 100);
        mocky::lenient(&spy);
        spy
    });
    let [first, second, third] = spies;
    drop(second);
    assert_eq!(factorial(1), 300);
    drop(third);
    assert_eq!((factorial(1), first.count()), (100, 1));
}

#[test]
fn a_guard_that_dies_at_its_semicolon_fails() {
    assert_panics("spy on factorial", || _ = spy_factorial().returns(5));
    assert_eq!(factorial(2), 2);
    drop(spy_factorial());
}

#[test]
fn a_shared_receiver_can_be_borrowed_from() {
    let (name, real) = (Account::spy_name(), account(1));
    name.answers_with(|cx| &cx.this().name[1..]);
    name.nth(1).answers_with(|cx| &cx.original()[2..]);
    name.nth(2).lends(String::from("lent"));
    assert_eq!([real.name(), real.name(), real.name()], ["da", "a", "lent"]);
}

#[test]
fn a_mutable_receiver_can_be_changed_around_the_original() {
    let (deposit, mut real) = (Account::spy_deposit(), account(1));
    deposit.answers_with(|cx, amount| {
        cx.original(amount);
        cx.this().balance *= 10;
        cx.original(amount)
    });
    assert_eq!((real.deposit(2), deposit.count()), (32, 1));
}

#[test]
fn a_moved_receiver_is_consumed_once() {
    let close = Account::spy_close();
    close.answers_with(|cx| cx.this().balance + cx.original());
    assert_eq!(account(2).close(), 4);
    close.answers_with(|cx| cx.original() + cx.original());
    assert_call_fails(&close, "already consumed", || account(2).close());
}

#[test]
fn a_converted_argument_goes_on_to_the_original() {
    let open = Account::spy_open();
    open.with("bob").answers_with(|cx, name| cx.original(name.to_uppercase()));
    assert_eq!([Account::open("ada").name, Account::open("bob").name], ["ada", "BOB"]);
}

#[test]
fn one_receiver_is_picked_by_address_or_by_predicate() {
    let (shared, deposit) = (Account::spy_shared(), Account::spy_deposit());
    let (first, second) = (Arc::new(account(1)), Arc::new(account(2)));
    shared.on(&first).returns(10);
    deposit.on_where(|this| this.balance > 5).with(1).returns(0);
    assert_eq!([Arc::clone(&first).shared(), Arc::clone(&second).shared()], [10, 2]);
    assert_eq!([account(9).deposit(1), account(9).deposit(2), account(1).deposit(1)], [0, 11, 2]);
    shared.on(&second).assert_once();
}

struct Unit;

#[spy]
impl Unit {
    fn poke(&self) {}
}

#[test]
fn on_refuses_receivers_that_have_no_lasting_address() {
    Unit.poke();
    assert_panics("zero-sized", || Unit::spy_poke().on(&Unit));
    assert_panics("by value", || Account::spy_close().on(&account(1)));
}

#[tokio::test]
async fn an_async_method_is_watched_stubbed_and_held() {
    let (fetch, real) = (Account::spy_fetch(), account(1));
    drop(real.fetch(true));
    assert_eq!((real.fetch(true).await, fetch.count()), (1, 1));
    fetch.nth(1).answers_async(|_| async { 2 });
    fetch.nth(2).answers_with(|cx, wait| cx.original(wait) + 2);
    assert_eq!([real.fetch(true).await, real.fetch(false).await], [2, 3]);

    let _gate = fetch.hold();
    assert!(futures::poll!(Box::pin(real.fetch(false))).is_pending());
    assert_eq!(fetch.last().outcome(), Outcome::Cancelled);
}

#[test]
fn an_async_original_that_has_to_wait_fails_inside_an_answer() {
    let fetch = Account::spy_fetch();
    fetch.answers_with(|cx, wait| cx.original(wait));
    assert_call_fails(&fetch, "cannot wait", || futures::executor::block_on(account(1).fetch(true)));
}
