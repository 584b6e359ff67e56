//! Types that are named like std's, or like a const.

use mocky::{Opaque, function, mocky};

mod own {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Path(pub u8);
    #[derive(Clone, Debug, PartialEq)]
    pub struct String(pub u8);
    #[derive(Clone, Debug, PartialEq)]
    pub struct Vec<T>(pub T);
    #[derive(Clone, Debug, PartialEq)]
    pub struct Option<T>(pub T);
    #[derive(Clone, Debug, Default, PartialEq)]
    pub struct Box<T>(pub T);
    #[derive(Clone, Debug, PartialEq)]
    pub struct Cow<T>(pub T);
    #[derive(Clone, Debug, PartialEq)]
    pub struct MailBoxFuture(pub u8);

    impl AsRef<Path> for u8 {
        fn as_ref(&self) -> &Path {
            &Path(9)
        }
    }
}

#[test]
fn a_path_is_enough_for_a_name_from_the_prelude() {
    let pack = function!(fn(text: own::String, items: &own::Vec<u8>) -> own::Option<u8>);
    pack.with(own::String(1), own::Vec(2)).returns(own::Option(3));
    assert_eq!(pack.as_fn()(own::String(1), &own::Vec(2)), own::Option(3));
}

#[test]
fn the_compiler_knows_whether_a_path_is_sized() {
    use own::Path;

    #[mocky]
    trait Router {
        fn follow(&self, path: &Path, others: &[&Path]) -> Path;
        fn join(&self, path: impl AsRef<Path>) -> u8;
    }

    let router = MockRouter::new();
    router.follow.returns(Path(3));
    router.join.answers(|path| path.0);

    assert_eq!((router.follow(&Path(1), &[&Path(2)]), router.join(0)), (Path(3), 9));
    router.follow.with(Path(1), vec![Path(2)]).assert_once();
}

#[test]
fn a_raw_name_is_only_a_name() {
    use own::{Box, Cow, MailBoxFuture, Option, String, Vec};

    #[mocky]
    trait Barn {
        fn pack(&self, text: r#String, items: r#Vec<u8>) -> r#Option<u8>;
        fn crate_of<T: Default>(&self) -> r#Box<T>;
        fn milk(&self, cow: r#Cow<u8>);
        fn forecast(&self) -> r#MailBoxFuture;
    }

    let barn = MockBarn::new();
    barn.pack.with(String(1), Vec(2)).returns(Option(3));
    barn.crate_of.returns(Opaque::default());
    barn.forecast.returns(MailBoxFuture(4));
    barn.milk(Cow(5));

    assert_eq!(barn.pack(String(1), Vec(2)), Option(3));
    assert_eq!((barn.crate_of::<u8>(), barn.forecast()), (Box(0), MailBoxFuture(4)));
    barn.milk.with(Cow(5)).assert_once();
}

#[expect(clippy::upper_case_acronyms, non_upper_case_globals)]
mod shouting {
    #[derive(Clone, Debug, PartialEq)]
    pub struct UUID(pub u8);
    #[derive(Clone, Debug, PartialEq)]
    pub struct Tagged<T>(pub T);
    #[derive(Clone, Debug, PartialEq)]
    pub struct Buffer<const N: usize>;
    pub const small: usize = 2;

    #[mocky::mocky]
    pub trait Ids<ID> {
        fn own(&self, id: Tagged<ID>) -> Option<UUID>;
        fn buffer(&self) -> Buffer<{ small }>;
    }

    #[mocky::mocky]
    pub trait Lookup {
        fn all(&self) -> Vec<UUID>;
        fn tagged(&self) -> Tagged<r#UUID>;
    }
}

#[test]
fn upper_case_may_be_a_type_and_lower_case_a_const() {
    use shouting::{Buffer, Ids, MockIds, Tagged, UUID};

    let ids = MockIds::<u8>::new();
    ids.own.with(Tagged(1)).returns(Some(UUID(2)));
    ids.buffer.returns(Buffer);
    assert_eq!((ids.own(Tagged(1)), ids.buffer()), (Some(UUID(2)), Buffer));
}

#[mocky(extends(shouting::Lookup))]
trait Directory: shouting::Lookup {}

#[test]
fn an_upper_case_type_is_found_from_a_subtrait() {
    let directory = MockDirectory::new();
    directory.all.returns(vec![shouting::UUID(1)]);
    assert_eq!(shouting::Lookup::all(&directory), [shouting::UUID(1)]);
    directory.tagged.returns(shouting::Tagged(shouting::UUID(2)));
    assert_eq!(shouting::Lookup::tagged(&directory).0, shouting::UUID(2));
}
