//! Which counted stub takes a call, where threads race or futures wait.

use futures::executor::block_on;
use futures::future::BoxFuture;
use mocky::{Sequence, mocky};

use crate::support::*;

#[test]
fn threads_that_race_for_consecutive_steps_are_all_in_turn() {
    for _ in 0..10 {
        let shop = MockShop::new();
        let order = Sequence::new();
        (0..1000).for_each(|id| _ = shop.price.times(1).in_sequence(&order).returns(id));
        std::thread::scope(|threads| {
            (0..4).for_each(|_| _ = threads.spawn(|| assert!((0..250).map(|id| shop.price(id)).is_sorted())));
        });
    }
}

struct Row(u32);

#[mocky]
trait Table {
    fn open() -> Self;
    fn save(&self, row: &Row) -> BoxFuture<'static, u32>;
    fn len(&self) -> u32;
}

#[test]
fn a_future_that_waits_holds_no_count() {
    let stubs: [fn(&MockTable); 2] = [
        |table| _ = table.save.times(1).answers(|row| row.0),
        |table| _ = table.save.when(|row| row.0 > 0).times(1).returns_once(2),
    ];
    for stub in stubs {
        let table = MockTable::new();
        stub(&table);
        let [first, second] = [1, 2].map(|number| table.save(&Row(number)));
        drop(first);
        assert_eq!(block_on(second), 2);
        assert_call_fails(&table, "one call too many", || block_on(table.save(&Row(3))));
    }
}

#[test]
fn of_two_futures_for_one_count_the_one_that_is_polled_later_fails() {
    let table = MockTable::new();
    table.save.times(1).answers(|row| row.0);
    let [first, second] = [1, 2].map(|number| table.save(&Row(number)));
    assert_eq!(block_on(second), 2);
    assert_call_fails(&table, "one call too many", || block_on(first));
}

#[test]
fn any_number_of_one_time_stubs_of_every_are_used_if_one_instance_used_them() {
    let tables = mocky::class::<MockTable>();
    tables.every(|table| {
        table.len.returns_once(1);
        table.len.returns_once(2);
        table.len.nth(2).returns(3);
        table.len.returns_once(4);
        table.len.returns_once(5);
    });
    let [busy, _idle] = [(); 2].map(|()| MockTable::open());
    assert_eq!([(); 4].map(|()| busy.len()), [1, 2, 3, 4]);
    assert_panics("answered no call", || mocky::assert_stubs_used(&tables));
    assert_eq!(busy.len(), 5);
    mocky::assert_stubs_used(&tables);
}
