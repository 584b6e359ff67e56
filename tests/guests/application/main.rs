//! Uses and extends another crate's mocks.

use guest_library::store::Read;
use guest_library::{MockStore, Store, User};

#[doubles::mocky(crate = doubles, extends(guest_library::Store))]
trait Audited: guest_library::Store {
    fn entries(&self) -> u8;
}

#[test]
fn a_mock_and_a_spy_from_another_crate() {
    let (store, version) = (MockStore::new(), guest_library::spy_version());
    version.returns(2);
    store.save(&User(guest_library::version().to_string()));
    store.save.with(User("2".into())).assert_once();
}

#[test]
fn a_supertrait_two_levels_into_another_crate() {
    let audited = MockAudited::new();
    audited.find.returns_ok(User("ada".into()));
    audited.entries.returns(1);
    audited.save(&User(audited.greet(audited.entries()).unwrap()));
    doubles::assert_order!(audited.greet.with(1), audited.find, audited.save.with(User("hello ada".into())));
}

#[doubles::isolated(crate = doubles)]
#[test]
fn the_other_macros_take_the_crates_path_too() {
    doubles::mock! {
        #[mocky(crate = doubles)]
        struct MockEmpty;
        impl MockEmpty {
            fn get(&self) -> u8;
        }
    }

    #[doubles::spy(crate = doubles)]
    mod tools {
        pub fn one() -> u8 {
            1
        }
    }

    let (empty, lone, one) = (MockEmpty::new(), doubles::function!(crate = doubles, fn(value: u8)), tools::spy_one());
    empty.get.answers(tools::one);
    lone.as_fn()(empty.get());
    doubles::assert_order!(one, lone.with(1));
}
