//! A future that cannot hold its arguments picks its stub at the call, and is still no call until it is polled.

use std::pin::Pin;

use futures::executor::block_on;
use mocky::{Sequence, mocky};

use crate::support::*;

struct Row(u32);

#[mocky]
trait Table {
    fn save(&self, row: &Row) -> Pin<Box<dyn Future<Output = u32>>>;
    async fn flush(&self);
}

#[test]
fn it_is_neither_logged_nor_counted() {
    let table = MockTable::new();
    let _never = table.save.expect_times(0);
    table.save.times(1).answers(|row| row.0);
    let future = table.save(&Row(1));
    table.save.assert_never();
    assert_panics("did not get enough calls", || mocky::verify(&table));
    drop(future);
    assert_panics("answered no call", || mocky::assert_stubs_used(&table));
    mocky::reset(&table);
}

#[test]
fn it_gives_back_each_kind_of_stub() {
    let stubs: [fn(&MockTable); 6] = [
        |table| _ = table.save.when(|row| row.0 > 0).returns_once(7),
        |table| _ = table.save.next(1).answers(|row| row.0),
        |table| _ = table.save.nth(0).answers(|row| row.0),
        |table| _ = table.save.when(|row| row.0 > 0).nth(0).returns(7),
        |table| _ = table.save.times(1).answers(|row| row.0),
        |table| _ = table.save.when(|row| row.0 > 0).times(1).returns_once(7),
    ];
    for stub in stubs {
        let table = MockTable::new();
        stub(&table);
        drop(table.save(&Row(1)));
        assert_eq!(block_on(table.save(&Row(7))), 7);
        table.save.assert_once();
    }
}

#[test]
fn futures_that_wait_together_take_different_stubs() {
    let table = MockTable::new();
    table.save.times(1).answers(|row| row.0);
    table.save.times(1).answers(|row| row.0 * 10);
    let futures = [1, 2, 3].map(|number| table.save(&Row(number)));
    let [first, second, third] = futures;
    assert_eq!([block_on(first), block_on(second)], [1, 20]);
    assert_call_fails(&table, "one call too many", || block_on(third));
}

#[test]
fn a_sequence_goes_by_the_poll() {
    let (table, order) = (MockTable::new(), Sequence::new());
    table.flush.times(1).in_sequence(&order);
    table.save.times(1).in_sequence(&order).answers(|row| row.0);
    let save = table.save(&Row(1));
    block_on(table.flush());
    assert_eq!(block_on(save), 1);
}

#[test]
fn a_wrong_count_mentions_it() {
    let table = MockTable::new();
    drop(table.flush());
    assert_panics("is an `.await` missing?", || table.flush.assert_once());
    table.flush.clear_calls();
    block_on(table.flush());
    assert!(!panic_of(|| table.flush.assert_never()).contains("await"));
}
