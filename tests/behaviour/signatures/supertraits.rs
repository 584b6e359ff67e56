use mocky::mocky;

mod base {
    use std::fmt::Display;
    use std::io;

    use crate::support::Order;

    pub struct Word<'t>(pub &'t str);

    pub trait Shape {
        fn sides(&self) -> u8;
    }

    fn shout(text: &str) -> String {
        text.to_uppercase()
    }

    #[mocky::mocky(consts(VERSION = 1))]
    pub trait Named {
        const VERSION: u8;
        fn name(&self) -> String;
        fn load(&self, word: &Word, shape: &dyn Shape, shown: &dyn Display) -> io::Result<Vec<Order>>;
        fn create(order: Order) -> io::Result<Self>
        where
            Self: Sized;
        fn loud(&self) -> String {
            shout(&self.name())
        }
    }

    #[mocky::mocky]
    pub trait Keyed<K> {
        type Value;
        fn get(&self, key: &K) -> Option<Self::Value>;
    }

    #[mocky::mocky(extends(Named))]
    pub trait Sibling: Named {
        fn age(&self) -> u8;
    }

    #[mocky::mocky]
    pub trait Error {
        fn code(&self) -> u8;
    }
}

mod middle {
    #[mocky::mocky(extends(super::base::Named))]
    pub trait Plugin: super::base::Named {
        fn start(&mut self) -> &mut Self;
    }
}

/// Imports nothing that the supertraits' signatures or bodies name.
mod far {
    #[mocky::mocky(extends(super::middle::Plugin, super::base::Sibling, Keyed))]
    pub trait Service: super::middle::Plugin + super::base::Sibling + super::base::Keyed<u8, Value = String> {
        fn name(&self) -> u8;
    }

    #[mocky::mocky(extends(super::base::Sibling))]
    pub trait Cousin: super::base::Sibling {}
}

use base::{Keyed, Named, Sibling};
use far::{MockService, Service};
use middle::Plugin;

impl base::Shape for u8 {
    fn sides(&self) -> u8 {
        *self
    }
}

#[test]
fn a_supertrait_is_reached_through_two_levels_and_a_diamond() {
    let mut service = MockService::new();
    service.named_name.returns("a".into());
    service.service_name.returns(1);
    service.age.returns(2);
    service.get.with(3).returns(Some("b".into()));
    assert_eq!((service.start().loud(), Service::name(&service), service.age()), ("A".into(), 1, 2));
    assert_eq!((service.get(&3), MockService::VERSION), (Some("b".into()), 1));
    mocky::assert_order!(service.start, service.loud, service.named_name, service.get);
}

#[test]
fn types_resolve_in_the_supertraits_own_module() {
    let class = mocky::class::<far::MockCousin>();
    let tea = crate::support::order("tea", 1);
    class.instance(0).load.answers(|word, shape, _| Ok(vec![crate::support::order(word.0, shape.sides().into())]));
    let cousin = far::MockCousin::create(tea.clone()).unwrap();
    fn is_cousin(cousin: &impl far::Cousin) -> &impl Named {
        cousin
    }
    assert_eq!(is_cousin(&cousin).load(&base::Word(&String::from("tea")), &1, &2).unwrap()[0], tea);
    assert_eq!((&*class.create.last().order, cousin.load.last().shown.as_str()), (&tea, "2"));
}

#[mocky(extends(Keyed, base::Error))]
trait Cache<K>: Keyed<K> + base::Error {
    fn put(&self, key: K, value: Self::Value);
}

#[test]
fn an_imported_generic_supertrait_adds_its_associated_types() {
    let cache = MockCache::<u8, char>::new();
    cache.get.returns(Some('a'));
    cache.code.returns(4);
    cache.put(1, cache.get(&1).unwrap());
    cache.put.with(1, 'a').assert_once();
    assert_eq!(base::Error::code(&cache), 4);
}

#[mocky]
trait Peekable: Iterator + std::fmt::Display {
    fn peek(&self) -> Option<Self::Item>;
}

impl Iterator for MockPeekable {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        self.peek()
    }
}

impl std::fmt::Display for MockPeekable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("by hand")
    }
}

#[test]
fn a_foreign_supertrait_is_implemented_by_hand() {
    let mut mock = MockPeekable::new();
    mock.peek.returns(Some(1));
    assert_eq!((mock.next(), mock.to_string()), (Some(1), "by hand".into()));
}

mod derivable {
    /// This trait can be derived.
    #[mocky::mocky]
    pub trait Entity {
        fn id(&self) -> u8;
    }

    #[mocky::mocky(extendable = false)]
    pub trait Record {
        fn id(&self) -> u8;
    }
}

#[test]
fn a_trait_can_share_its_name_with_a_derive() {
    #[allow(unused_imports)]
    use std::{stringify as Entity, stringify as Record};

    use derivable::{Entity, Record};

    #[mocky(extends(derivable::MockEntity))]
    trait Row: derivable::Entity {}

    let (row, record) = (MockRow::new(), derivable::MockRecord::new());
    row.id.returns(1);
    record.id.returns(2);
    assert_eq!((Entity::id(&row), Record::id(&record)), (1, 2));
}

#[mocky]
trait Filled<T: Default + std::fmt::Debug, const N: usize> {
    fn label(&self) -> String;
    fn describe(&self) -> String {
        let first: T = Default::default();
        format!("{} {first:?} {:?} {}", self.label(), T::default(), [0_u8; N].len() + N)
    }
}

#[mocky(extends(Filled))]
trait Bytes: Filled<Vec<u8>, 2> {}

#[test]
fn a_provided_body_has_the_supertraits_arguments_even_inside_a_macro() {
    let bytes = MockBytes::new();
    bytes.label.returns("empty".into());
    assert_eq!(bytes.describe(), "empty [] [] 4");
    bytes.describe.assert_once();
}

#[mocky]
trait Scaled<'unit, T: Copy + Default + From<u8> + Ord, const N: usize> {
    fn unit(&self) -> &'unit str;
    fn scale(&self) -> (T, T, usize, &'unit str) {
        fn same<T>(value: T) -> T {
            value
        }
        let unit: &'unit str = self.unit();
        (same(T::from(3)), T::max(T::default(), T::from(1)), (0..N).len(), unit)
    }
}

#[mocky(extends(Scaled))]
trait Metres: Scaled<'static, u32, 4> {}

#[test]
fn a_provided_body_keeps_its_own_items_and_finds_each_bounds_functions() {
    let metres = MockMetres::new();
    metres.unit.returns("m");
    assert_eq!(metres.scale(), (3, 1, 4, "m"));
}
