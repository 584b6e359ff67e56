use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use mocky::mocky;

use crate::support::*;

#[test]
fn a_mock_is_a_cheap_shared_handle() {
    fn handle<T: Clone + Default + std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(mock: &T) -> T {
        mock.clone()
    }
    let shop = MockShop::new();
    let injected: Arc<dyn Shop> = Arc::new(handle(&shop));
    shop.price.returns(4);
    assert_eq!(injected.price(1), 4);
    shop.price.assert_once();
    assert_eq!(format!("{shop:?}"), "MockShop");
    mocky::named(&shop, "corner");
    assert_eq!(format!("{shop:?}"), "MockShop(\"corner\")");
}

#[test]
fn operations_take_tuples_and_lists() {
    let shops = [MockShop::new(), MockShop::new()];
    mocky::lenient(&shops);
    shops[0].price.returns(1);
    assert_eq!([shops[0].price(1), shops[1].price(1)], [1, 0]);

    mocky::clear_calls((&shops[0], &shops[1]));
    assert_eq!((shops[0].price.count(), shops[1].price.count(), shops[0].price(1)), (0, 0, 1));
    mocky::reset(&shops[..]);
    assert_eq!((shops[0].price.count(), shops[0].price(1)), (0, 0));
}

#[mocky]
trait Profile {
    fn name(&self) -> String;
    fn set_name(&self, name: &str);
}

#[test]
fn a_property_follows_its_setter_until_reset() {
    let profile = MockProfile::new();
    mocky::property(&profile.name, &profile.set_name, "nobody".into());
    mocky::assert_stubs_used(&profile);
    profile.set_name("ada");
    profile.name.returns_once("stubbed".into());
    assert_eq!([profile.name(), profile.name()], ["stubbed", "ada"]);
    profile.set_name.with("ada").assert_once();

    mocky::reset(&profile);
    assert_eq!(profile.name(), "nobody");
    profile.set_name("bob");
    assert_eq!(profile.name(), "bob");
}

#[mocky]
trait Clashing {
    fn new() -> Self;
    fn clone(&self) -> u8;
    fn default(&self) -> u8;
    fn wrapping(&self, index: u8, returned: u8) -> u8;
    fn r#match(&self, _: u8, arg0: u8, r#fn: u8);
}

#[test]
fn no_name_of_a_method_or_parameter_is_reserved() {
    let mock = <MockClashing as Clashing>::new();
    mock.clone.returns(1);
    mock.default.returns(2);
    mock.wrapping.returns(3);
    assert_eq!([Clashing::clone(&mock), mock.default(), mock.wrapping(8, 9)], [1, 2, 3]);
    let call = mock.wrapping.last();
    assert_eq!((*call.index, call.index(), *call.returned, *call.returned()), (8, 0, 9, 3));

    mock.r#match(4, 5, 6);
    let call = mock.r#match.last();
    assert_eq!([*call.arg0_, *call.arg0, *call.r#fn], [4, 5, 6]);
}
