use mocky::{function, mocky};

use crate::support::*;

const STRICT: &str = "a strict double gives none";

#[mocky]
trait Query {
    fn open() -> Self;
    fn limit(&mut self, rows: u8) -> &mut Self;
    fn close(&self);
    fn is_open(&self) -> bool {
        true
    }
    fn set_open(&self, open: bool);
}

fn strict_query() -> MockQuery {
    let query = MockQuery::new();
    mocky::strict(&query);
    query
}

#[test]
fn nothing_obvious_or_provided_answers() {
    let (query, mut other) = (strict_query(), strict_query());
    assert_call_fails(&query, STRICT, || query.close());
    assert_call_fails(&query, STRICT, || query.is_open());
    other.limit.with(1).times(..);
    assert_call_fails(other.clone(), STRICT, || _ = other.limit(2));
}

#[test]
fn a_counted_stub_gives_the_obvious_answer_but_not_the_body() {
    let mut query = strict_query();
    query.limit.times(1);
    query.close.times(1);
    query.is_open.times(1);
    query.limit(1).close();
    assert_call_fails(&query, STRICT, || query.is_open());
}

#[test]
fn a_counted_stub_whose_answers_ran_out_gives_none() {
    let query = strict_query();
    query.close.times(..).answers_once(|| ());
    query.close();
    assert_call_fails(&query, "used up", || query.close());
}

#[test]
fn calls_original_and_a_property_are_stubs() {
    let (query, other) = (strict_query(), strict_query());
    query.is_open.calls_original();
    mocky::property(&other.is_open, &other.set_open, true);
    other.set_open(false);
    assert_eq!([query.is_open(), other.is_open()], [true, false]);
}

#[test]
fn the_last_of_strict_and_lenient_wins_and_a_reset_keeps_it() {
    let size = function!(fn() -> u8);
    mocky::strict(&size);
    mocky::lenient(&size);
    assert_eq!(size.as_fn()(), 0);
    mocky::strict(&size);
    mocky::reset(&size);
    assert_call_fails(&size, STRICT, size.as_fn());
}

#[test]
fn a_class_is_strict_with_all_its_instances() {
    let queries = mocky::class::<MockQuery>();
    let before = MockQuery::open();
    mocky::strict(&queries);
    assert_call_fails(&queries, STRICT, MockQuery::open);
    queries.open.times(1);
    let after = MockQuery::open();
    assert_call_fails(&queries, STRICT, || before.close());
    assert_call_fails(&queries, STRICT, || after.close());
    mocky::lenient(&queries);
    after.close();
}

#[test]
fn a_wrapper_forwards_only_when_told_to() {
    let wrapper = MockQuery::wrapping(MockQuery::new());
    mocky::strict(&wrapper);
    assert_call_fails(&wrapper, STRICT, || wrapper.is_open());
    wrapper.is_open.calls_original();
    assert!(wrapper.is_open());
}

#[test]
fn a_drop_during_a_panic_does_not_abort() {
    struct Cleanup(MockQuery);

    impl Drop for Cleanup {
        fn drop(&mut self) {
            self.0.limit(0).close();
        }
    }

    assert_panics("the first", || {
        let _cleanup = Cleanup(strict_query());
        panic!("the first");
    });
}

#[mocky(strict)]
trait Alarm {
    fn arm() -> Self;
    fn ring(&self);
}

mocky::mock! {
    #[mocky(strict)]
    struct MockBell;
    impl MockBell {
        fn ring(&self);
    }
}

#[test]
fn the_option_makes_instances_and_the_class_strict() {
    let (alarm, bell) = (MockAlarm::new(), MockBell::default());
    assert_call_fails(&alarm, STRICT, || alarm.ring());
    assert_call_fails(&bell, STRICT, || bell.ring());
    assert_panics("no class guard", MockAlarm::arm);
    let alarms = mocky::class::<MockAlarm>();
    assert_call_fails(&alarms, STRICT, MockAlarm::arm);
}

#[mocky::spy]
fn harmless() -> u8 {
    1
}

#[test]
fn a_spy_that_is_made_strict_stops_calling_through() {
    let spy = spy_harmless();
    mocky::strict(&spy);
    assert_call_fails(&spy, STRICT, harmless);
    mocky::lenient(&spy);
    assert_eq!(harmless(), 1);
}

#[mocky::spy(strict)]
mod launch {
    pub fn count_down(from: u8) -> u8 {
        from - 1
    }

    pub async fn ignite() {
        panic!("the body ran")
    }
}

#[test]
fn a_strict_function_fails_with_no_spy_installed() {
    assert_panics("no spy on it is installed", || launch::count_down(3));
    assert_panics("no spy on it is installed", || futures::executor::block_on(launch::ignite()));
    let spy = launch::spy_count_down();
    spy.restore();
    assert_panics("no spy on it is installed", || launch::count_down(3));
}

#[test]
fn its_body_runs_only_when_a_stub_says_so() {
    let (count_down, ignite) = (launch::spy_count_down(), launch::spy_ignite());
    count_down.with(3).calls_original();
    count_down.with(2).answers_with(|cx, from| cx.original(from * 10));
    ignite.times(1);
    futures::executor::block_on(launch::ignite());
    assert_eq!([3, 2].map(launch::count_down), [2, 19]);
    assert_call_fails(&count_down, STRICT, || launch::count_down(9));
    mocky::lenient(&count_down);
    assert_eq!(launch::count_down(9), 0);
}
