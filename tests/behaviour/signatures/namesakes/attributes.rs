//! Attributes that are named like `async_trait`, or like one that makes tests.

use async_trait::async_trait as boxing;
// Any attribute macro serves as a namesake, and these can be seen to have run.
use mocky::{mocky, mocky as async_twin, spy as async_audit, spy as attested};

#[mocky]
#[async_twin(name = TwinClock, extendable = false)]
trait Clock {
    fn now(&self) -> u8;
}

#[test]
fn an_attribute_with_async_in_its_name_only_runs_first() {
    let (mock, twin) = (MockClock::new(), TwinClock::new());
    mock.now.returns(1);
    twin.now.returns(2);
    assert_eq!((mock.now(), twin.now()), (1, 2));
}

struct Ledger;

#[mocky]
#[r#async_audit]
impl Ledger {
    fn total(&self) -> u8 {
        1
    }
}

#[test]
fn a_raw_one_keeps_its_place_and_is_not_copied_to_the_mock() {
    let (mock, spy) = (MockLedger::new(), Ledger::spy_total());
    mock.total.returns(2);
    spy.returns(3);
    assert_eq!((mock.total(), Ledger.total()), (2, 3));
}

#[boxing]
#[mocky]
trait Feed {
    async fn next(&self) -> u8;
}

#[tokio::test]
async fn async_trait_under_another_name_goes_first() {
    let feed = MockFeed::new();
    feed.next.returns(1);
    assert_eq!(<dyn Feed>::next(&feed).await, 1);
}

#[mocky::checked]
#[tokio::test]
#[attested]
#[should_panic = "has no answer"]
async fn an_attribute_with_test_in_its_name_does_not_switch_checking_off() {
    let size = mocky::function!(fn() -> u8);
    _ = std::thread::spawn(move || size.as_fn()()).join();
}
