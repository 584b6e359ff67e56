//! A checkout service tested with mocks, printing the calls it made.
//!
//! `cargo run -p mocky --example checkout`

use mocky::matchers::{any, contains};
use mocky::mocky;

#[derive(Clone, Debug, PartialEq)]
enum Decline {
    Busy,
    NoFunds,
}

#[mocky]
trait Warehouse {
    fn reserve(&self, item: &str, count: u32) -> Option<u64>;
    fn release(&self, item: &str, count: u32);
}

#[mocky]
trait Payments {
    fn charge(&self, customer: &str, cents: u64) -> Result<String, Decline>;
}

#[mocky]
trait Mailer {
    fn send(&self, to: &str, text: &str);
}

struct Checkout {
    warehouse: Box<dyn Warehouse>,
    payments: Box<dyn Payments>,
    mailer: Box<dyn Mailer>,
}

impl Checkout {
    /// Reserves the goods and charges for them, trying a busy gateway once more.
    fn buy(&self, customer: &str, item: &str, count: u32) -> Result<(), String> {
        let cents = self.warehouse.reserve(item, count).ok_or("out of stock")?;
        let charged = match self.payments.charge(customer, cents) {
            Err(Decline::Busy) => self.payments.charge(customer, cents),
            settled => settled,
        };
        let receipt = charged.map_err(|decline| {
            self.warehouse.release(item, count);
            format!("declined: {decline:?}")
        })?;
        self.mailer.send(customer, &format!("Your receipt is {receipt}"));
        Ok(())
    }
}

fn main() {
    let (warehouse, payments, mailer) = (MockWarehouse::new(), MockPayments::new(), MockMailer::new());
    let checkout = Checkout {
        warehouse: Box::new(warehouse.clone()),
        payments: Box::new(payments.clone()),
        mailer: Box::new(mailer.clone()),
    };

    // Stub.
    warehouse.reserve.answers(|_, count| Some(350 * u64::from(count)));
    payments.charge.returns_ok("R-1".into()).returns_once(Err(Decline::Busy));
    payments.charge.with("bob", any()).returns_err(Decline::NoFunds);

    // Act.
    assert_eq!(checkout.buy("ada", "tea", 2), Ok(()));
    assert_eq!(checkout.buy("bob", "jam", 1), Err("declined: NoFunds".into()));

    // Ask what happened.
    payments.charge.with("ada", 700).assert_times(2);
    mailer.send.with("ada", contains("R-1")).assert_once();
    mocky::assert_order!(payments.charge.with("bob", 350), warehouse.release.with("jam", 1));
    print!("{}", mocky::explain((&warehouse, &payments, &mailer)));
}

#[test]
fn the_example_holds() {
    main();
}
