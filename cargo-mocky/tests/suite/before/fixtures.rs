//! Set-up that is spread over helpers, closures and fields.

use std::cell::Cell;
use std::sync::Arc;

use mockall::automock;
use mockall::predicate::{eq, function};

#[automock]
trait Till {
    fn open(&self, clerk: &str) -> bool;
    fn share(&self, float: Arc<u8>);
    fn audit<T: Send + Sync + 'static>(&self, book: Arc<T>) -> bool;
    fn scan<T: AsRef<[u8]> + 'static>(&self, code: T) -> u8;
    fn tax() -> u8;
    fn is_holiday() -> bool;
}

#[automock]
trait Door {
    fn open(&self, width: u8);
}

fn till_that<F>(_name: &str, set_up: F) -> MockTill
where
    F: FnOnce(u8, &mut MockTill),
{
    let mut till = MockTill::new();
    set_up(0, &mut till);
    till
}

#[test]
fn a_closure_gets_its_mock_from_the_helpers_bound() {
    let mut door = MockDoor::new();
    let till = till_that("opens", |_, till| {
        till.expect_open().withf(|clerk| clerk == "ada").return_const(true);
    });
    door.expect_open().return_const(());
    door.open(1);
    assert!(till.open("ada"));
}

struct Calendar {
    tax: __mock_MockTill_Till::__tax::Context,
    holiday: __mock_MockTill_Till::__is_holiday::Context,
}

fn calendar() -> Calendar {
    let tax = MockTill::tax_context();
    Calendar { tax, holiday: MockTill::is_holiday_context() }
}

#[test]
fn contexts_in_fields_share_a_guard() {
    let calendar = calendar();
    calendar.tax.expect().once().return_const(20);
    calendar.holiday.expect().return_const(true);
    assert_eq!((MockTill::tax(), MockTill::is_holiday()), (20, true));
    calendar.tax.checkpoint();
    assert!(MockTill::is_holiday());
}

fn opening_if(accepts: impl Fn(&str) -> bool + Send + 'static) -> MockTill {
    let mut till = MockTill::new();
    till.expect_open().withf(accepts).return_const(true);
    till
}

#[test]
fn a_predicate_need_not_be_sync() {
    let (mut till, asked) = (MockTill::new(), 0);
    let asked = Cell::new(asked);
    till.expect_open().withf(move |_| asked.replace(1) < 2).return_const(true);
    let (_sender, closed) = std::sync::mpsc::channel::<()>();
    till.expect_open().withf(move |_| closed.try_recv().is_ok()).return_const(false);
    let least = Cell::new(9);
    till.expect_open().with(function(move |clerk: &str| clerk.len() > least.get())).return_const(false);
    let other = opening_if(str::is_empty);
    assert!(std::thread::spawn(move || till.open("") && other.open("")).join().unwrap());
}

#[test]
fn a_closure_may_end_a_block() {
    let (mut till, name) = (MockTill::new(), "ada".to_owned());
    till.expect_open()
        .withf({
            let name = name.clone();
            move |clerk| clerk == name
        })
        .returning({
            let name = name.clone();
            move |clerk| clerk.len() == name.len()
        });
    assert!(till.open(&name));
}

#[test]
fn the_log_holds_no_shared_argument() {
    let (mut till, mut other, float) = (MockTill::new(), MockTill::new(), Arc::new(1));
    till.expect_share().once().return_const(());
    till.expect_audit::<u8>().return_const(true);
    other.expect_audit::<u8>().return_const(true);
    till.share(float.clone());
    assert!(till.audit(float.clone()) && other.audit(float.clone()));
    assert_eq!(Arc::strong_count(&float), 1);
}

#[test]
fn stubs_for_two_types_of_one_bound_stay_apart() {
    let mut till = MockTill::new();
    till.expect_scan::<&str>().return_const(1);
    till.expect_scan().with(eq("a".to_string())).returning(|_: String| 2);
    assert_eq!((till.scan("a".to_string()), till.scan("a")), (2, 1));
}

#[cfg_attr(test, automock)]
#[allow(dead_code)]
mod drawer {
    pub fn count_coins() -> u8 { 0 }
}

struct Shift(mock_drawer::__count_coins::Context);

#[test]
fn a_field_holds_a_functions_context() {
    let shift = Shift(mock_drawer::count_coins_context());
    shift.0.expect().return_const(9);
    assert_eq!(mock_drawer::count_coins(), 9);
}

#[automock]
trait Scale {
    fn tare() -> u8;
    fn limit() -> u8;
}

mod renamed {
    use super::{__mock_MockScale_Scale as statics, Scale};

    struct Counter(statics::__tare::Context);

    #[test]
    fn a_contexts_module_may_have_another_name() {
        let counter = Counter(super::MockScale::tare_context());
        counter.0.expect().return_const(5);
        assert_eq!(super::MockScale::tare(), 5);
    }
}

mod imported {
    use super::{__mock_MockScale_Scale, MockScale, Scale};

    struct Platform(__mock_MockScale_Scale::__limit::Context);

    #[test]
    fn a_contexts_module_may_be_imported_beside_its_mock() {
        let platform = Platform(MockScale::limit_context());
        platform.0.expect().return_const(50);
        assert_eq!(MockScale::limit(), 50);
    }
}

#[automock]
#[allow(dead_code)]
trait Safe {
    fn open(&self, code: u8) -> impl Future<Output = ()>;
}

#[derive(Default)]
struct Entrance(MockDoor);

impl std::ops::Deref for Entrance {
    type Target = MockDoor;

    fn deref(&self) -> &MockDoor {
        &self.0
    }
}

impl std::ops::DerefMut for Entrance {
    fn deref_mut(&mut self) -> &mut MockDoor {
        &mut self.0
    }
}

#[derive(Default)]
struct Parts {
    opener: Entrance,
}

#[test]
fn a_field_derefs_to_its_mock() {
    let mut parts = Parts::default();
    parts.opener.expect_open().once().returning(|width| assert_eq!(width, 1));
    parts.opener.open(1);
}

#[test]
#[should_panic]
fn a_fixture_derefs_to_one_of_several_namesakes() {
    let mut entrance = Entrance::default();
    entrance.expect_open().times(2).returning(|width| assert_eq!(width, 1));
    entrance.open(1);
    entrance.checkpoint();
    std::mem::forget(entrance);
}
