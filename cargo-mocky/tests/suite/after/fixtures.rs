//! Set-up that is spread over helpers, closures and fields.

use std::cell::Cell;
use std::sync::Arc;

use mocky::mocky;

#[mocky(strict)]
trait Till {
    fn open(&self, clerk: &str) -> bool;
    fn share(&self, float: Arc<u8>);
    fn audit<T: Send + Sync + 'static>(&self, book: Arc<T>) -> bool;
    fn scan<T: r#AsRef<[u8]> + 'static>(&self, code: T) -> u8;
    fn tax() -> u8;
    fn is_holiday() -> bool;
}

#[mocky(strict)]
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
    let door = MockDoor::new();
    let till = till_that("opens", |_, till| {
        till.open.when(|&clerk| clerk == "ada").times(..).returns(true);
    });
    door.open.returns(());
    door.open(1);
    assert!(till.open("ada"));
}

struct Calendar {
    tax: std::rc::Rc<mocky::Class<MockTill>>,
    holiday: std::rc::Rc<mocky::Class<MockTill>>,
}

fn calendar() -> Calendar {
    let till_class = std::rc::Rc::new(mocky::class::<MockTill>());
    let tax = till_class.clone();
    Calendar { tax, holiday: till_class.clone() }
}

#[test]
fn contexts_in_fields_share_a_guard() {
    let calendar = calendar();
    calendar.tax.tax.times(1).returns(20);
    calendar.holiday.is_holiday.times(..).returns(true);
    assert_eq!((MockTill::tax(), MockTill::is_holiday()), (20, true));
    calendar.tax.tax.verify();
    calendar.tax.tax.reset();
    assert!(MockTill::is_holiday());
}

fn opening_if(accepts: impl Fn(&str) -> bool + Send + 'static) -> MockTill {
    let till = MockTill::new();
    till.open.when({ let accepts = std::sync::Mutex::new(accepts); move |clerk| accepts.lock().unwrap()(*clerk) }).returns(true);
    till
}

#[test]
fn a_predicate_need_not_be_sync() {
    let (till, asked) = (MockTill::new(), 0);
    let asked = Cell::new(asked);
    till.open.when({ let asked = std::sync::Mutex::new(asked); move |_| { let asked = &*asked.lock().unwrap(); asked.replace(1) < 2 } }).times(..).returns(true);
    let (_sender, closed) = std::sync::mpsc::channel::<()>();
    till.open.when({ let closed = std::sync::Mutex::new(closed); move |_| { let closed = &*closed.lock().unwrap(); closed.try_recv().is_ok() } }).times(..).returns(false);
    let least = Cell::new(9);
    till.open.when({ let least = std::sync::Mutex::new(least); move |clerk: &&str| { let least = &*least.lock().unwrap(); clerk.len() > least.get() } }).times(..).returns(false);
    let other = opening_if(str::is_empty);
    assert!(std::thread::spawn(move || till.open("") && other.open("")).join().unwrap());
}

#[test]
fn a_closure_may_end_a_block() {
    let (till, name) = (MockTill::new(), "ada".to_owned());
    till.open
        .when({
            let name = name.clone();
            move |&clerk| clerk == name
        })
        .answers({
            let name = name.clone();
            move |clerk| clerk.len() == name.len()
        });
    assert!(till.open(&name));
}

#[test]
fn the_log_holds_no_shared_argument() {
    let (till, other, float) = (MockTill::new(), MockTill::new(), Arc::new(1));
    mocky::record_values(&till, false);
    till.share.times(1);
    till.audit.of::<u8>().returns(true);
    other.audit.record_values(false);
    other.audit.of::<u8>().returns(true);
    till.share(float.clone());
    assert!(till.audit(float.clone()) && other.audit(float.clone()));
    assert_eq!(Arc::strong_count(&float), 1);
}

#[test]
fn stubs_for_two_types_of_one_bound_stay_apart() {
    let till = MockTill::new();
    till.scan.of::<&str>().times(..).returns(1);
    till.scan.of::<String>().with("a".to_string()).times(..).answers(|_: String| 2);
    assert_eq!((till.scan("a".to_string()), till.scan("a")), (2, 1));
}

#[cfg_attr(test, mocky::spy(strict))]
#[allow(dead_code)]
mod drawer {
    #[cfg_attr(test, mocky(guard = CountCoinsSpy))]
    pub fn count_coins() -> u8 { 0 }
}

struct Shift(drawer::CountCoinsSpy);

#[test]
fn a_field_holds_a_functions_context() {
    let shift = Shift(drawer::spy_count_coins());
    shift.0.times(..).returns(9);
    assert_eq!(drawer::count_coins(), 9);
}

#[mocky(strict)]
trait Scale {
    fn tare() -> u8;
    fn limit() -> u8;
}

mod renamed {
    use super::{MockScale, Scale};

    struct Counter(mocky::Class<MockScale>);

    #[test]
    fn a_contexts_module_may_have_another_name() {
        let counter = Counter(mocky::class::<super::MockScale>());
        counter.0.tare.times(..).returns(5);
        assert_eq!(super::MockScale::tare(), 5);
    }
}

mod imported {
    use super::{MockScale, Scale};

    struct Platform(mocky::Class<MockScale>);

    #[test]
    fn a_contexts_module_may_be_imported_beside_its_mock() {
        let platform = Platform(mocky::class::<MockScale>());
        platform.0.limit.times(..).returns(50);
        assert_eq!(MockScale::limit(), 50);
    }
}

#[mocky(strict)]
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
    let parts = Parts::default();
    parts.opener.open.times(1).answers(|width| assert_eq!(width, 1));
    parts.opener.open(1);
}

#[test]
#[should_panic]
fn a_fixture_derefs_to_one_of_several_namesakes() {
    let entrance = Entrance::default();
    entrance.open.times(2).answers(|width| assert_eq!(width, 1));
    entrance.open(1);
    mocky::verify(&*entrance);
    mocky::reset(&*entrance);
    std::mem::forget(entrance);
}
