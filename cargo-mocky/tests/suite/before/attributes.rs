//! Attributes, comments and type arguments in code that is replaced.

use mockall::automock;
use mockall::predicate::{eq, function, lt};

#[automock]
trait Meter {
    fn read(&self, channel: u64) -> u64;
    fn label(&self, text: &str) -> bool;
}

#[test]
fn a_condition_stays_on_every_statement_that_replaces_its_own() {
    let mut meter = MockMeter::new();
    #[cfg(any())]
    meter.expect_read().times(1).return_const(1u64);
    #[cfg(any())]
    let _ = meter.expect_read().times(1).return_const(2u64);
    #[cfg(any())]
    let split = meter.expect_read();
    #[cfg(any())]
    split.times(1).return_const(3u64);
    #[cfg(test)]
    meter.expect_read().times(1).return_const(4u64);
    #[cfg(any())]
    meter.checkpoint();
    assert_eq!(meter.read(0), 4);
}

#[test]
fn a_type_argument_still_gives_its_value_a_type() {
    let mut meter = MockMeter::new();
    meter.expect_read().with(eq::<u64>(1u8.into())).return_const::<u8>(Default::default());
    meter.expect_read().with(lt::<u64>("9".parse().unwrap())).return_const::<u64>(7);
    meter.expect_label().with(function::<_, str>(|text| text.is_empty())).return_const(true);
    assert_eq!((meter.read(1), meter.read(2), meter.label("")), (0, 7, true));
}

#[test]
fn a_comment_outlives_the_code_around_it() {
    let mut meter = MockMeter::new();
    meter.expect_read(/* any channel */).once(/* no retry */).returning(|_| {
        5 // the offset
    });
    meter.read(0);
    meter.checkpoint(/* before the next phase */);
}

#[test]
fn a_closure_with_an_attribute_stays_a_closure() {
    let mut store = crate::store::MockStore::new();
    store.expect_get().return_once(
        #[allow(unused_variables)]
        |key| 3,
    );
    assert_eq!(crate::store::Store::get(&store, 1), 3);
}
