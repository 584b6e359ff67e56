//! Attributes, comments and type arguments in code that is replaced.

use mocky::mocky;
use mocky::matchers::within;

#[mocky(strict)]
trait Meter {
    fn read(&self, channel: u64) -> u64;
    fn label(&self, text: &str) -> bool;
}

#[test]
fn a_condition_stays_on_every_statement_that_replaces_its_own() {
    let meter = MockMeter::new();
    #[cfg(any())]
    meter.read.times(1).returns(1u64);
    #[cfg(any())]
    let _ = meter.read.times(1).returns(2u64);
    #[cfg(any())]
    meter.read.times(1).returns(3u64);
    #[cfg(test)]
    meter.read.times(1).returns(4u64);
    #[cfg(any())]
    mocky::verify(&meter);
    #[cfg(any())]
    mocky::reset(&meter);
    assert_eq!(meter.read(0), 4);
}

#[test]
fn a_type_argument_still_gives_its_value_a_type() {
    let meter = MockMeter::new();
    meter.read.with(Into::<u64>::into(1u8)).times(..).returns(std::convert::identity::<u8>(Default::default()).into());
    meter.read.with(within(..std::convert::identity::<u64>("9".parse().unwrap()))).times(..).returns(std::convert::identity::<u64>(7));
    meter.label.when(|text| text.is_empty()).returns(true);
    assert_eq!((meter.read(1), meter.read(2), meter.label("")), (0, 7, true));
}

#[test]
fn a_comment_outlives_the_code_around_it() {
    let meter = MockMeter::new();
    /* any channel */ /* no retry */ meter.read.times(1).answers(|_| {
        5 // the offset
    });
    meter.read(0);
    /* before the next phase */ mocky::verify(&meter);
    mocky::reset(&meter);
}

#[test]
fn a_closure_with_an_attribute_stays_a_closure() {
    let store = crate::store::MockStore::new();
    store.get.times(..).answers_once(
        #[allow(unused_variables)]
        |key| 3,
    );
    assert_eq!(crate::store::Store::get(&store, 1), 3);
}
