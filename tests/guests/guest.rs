//! Hostile surroundings for generated code, compiled in each edition under strict lints.

/// Stands in for a crate that re-exports mocky.
pub mod facade {
    pub use ::mocky as inner;
}

/// Named by `super::` from the modules below.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item(pub u8);

/// Has no prelude, and gives std's names to other things.
#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, unused_macros)]
pub mod hostile {
    struct Box;
    struct Option;
    struct Result;
    struct String;
    struct Vec;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    trait Clone {}
    trait Default {}
    trait Fn {}
    trait Send {}
    trait Sized {}
    mod core {}
    mod std {}
    mod mocky {}
    macro_rules! file {
        () => {};
    }

    /// A bit of every kind of method.
    #[::mocky::mocky(crate = super::facade::inner)]
    pub trait Store<K> {
        /// Its value.
        type Value;
        /// A constructor.
        fn open(r#type: u8) -> Self;
        /// Has parameters named as generated variables might be.
        fn get(&self, call: &K, result: &super::Item, __call: u8, self_: &str) -> ::core::option::Option<&Self::Value>;
        /// Generic.
        fn each<T: 'static + ::core::default::Default, R>(&mut self, visit: impl ::core::ops::FnMut(T) -> R) -> R;
        /// Async.
        fn later(&self, item: &super::Item) -> impl ::core::future::Future<Output = u8> + ::core::marker::Send;
        /// Provided.
        fn r#loop(&self) -> impl ::core::iter::Iterator<Item = u8> {
            0..3
        }
        /// Left out.
        #[cfg(any())]
        fn absent(&self) -> NoSuchType;
    }

    /// Spied.
    #[::mocky::spy]
    #[must_use]
    pub fn double((value, _): (u8, u8), item: &super::Item) -> u8 {
        value * 2 + item.0
    }

    /// Both mocked and spied.
    #[derive(::core::fmt::Debug)]
    pub struct Real;

    #[::mocky::mocky]
    #[::mocky::spy]
    impl Real {
        /// A method.
        #[must_use]
        pub fn get(&self, item: &super::Item) -> u8 {
            item.0
        }
    }
}

mod private {
    pub(crate) mod inner {
        #[mocky::mocky]
        pub(crate) trait Base {
            fn base(&self) -> super::super::Item;
        }

        #[mocky::mocky(extends(Base))]
        pub(in super::super) trait Derived: Base {
            fn derived(&self) -> u8 {
                self.base().0
            }
        }

        pub(crate) struct Worker;

        #[mocky::mocky]
        #[mocky::spy]
        impl Worker {
            pub(crate) fn work(self, by: u8) -> (Self, u8) {
                (self, by)
            }
        }
    }
}

macro_rules! declare {
    ($visibility:vis $name:ident, $method:ident, $parameter:ident: $ty:ty) => {
        #[mocky::mocky]
        $visibility trait $name {
            fn $method(&self, $parameter: &$ty, owned: $ty) -> Option<&$ty>;
            fn provided(&self, $parameter: $ty) -> bool {
                self.$method(&$parameter, $parameter.clone()).is_some()
            }
        }

        #[mocky::spy]
        fn $method($parameter: &$ty) -> u8 {
            $parameter.0
        }
    };
}

declare!(pub(crate) Declared, find, key: Item);

#[test]
fn without_a_prelude() {
    use hostile::{MockReal, MockStore, Real, Store};

    let class = mocky::class::<MockStore<u8, char>>();
    let mut store = MockStore::<u8, char>::open(1);
    store.get.with(2, Item(3), 4, "a").lends('b');
    store.each.of::<u8>().answers(|mut visit| visit(5));
    assert_eq!((store.get(&2, &Item(3), 4, "a"), store.r#loop().count()), (Some(&'b'), 3));
    assert_eq!((store.each(|value: u8| value), *class.open.last().r#type), (5, 1));

    let (double, get, mock) = (hostile::spy_double(), Real::spy_get(), MockReal::new());
    mock.get.returns(6);
    assert_eq!([hostile::double((1, 0), &Item(1)), Real.get(&Item(4)), mock.get(&Item(0))], [3, 4, 6]);
    mocky::assert_order!(double, get, mock.get);
}

#[test]
fn in_a_private_module() {
    use private::inner::{Derived, MockDerived, MockWorker, Worker};

    let (derived, worker) = (MockDerived::new(), MockWorker::new());
    derived.base.returns(Item(1));
    worker.work.answers(|by| (MockWorker::new(), by + 1));
    assert_eq!([derived.derived(), Worker.work(2).1, worker.work(2).1], [1, 2, 3]);
}

#[test]
fn in_a_macro() {
    let (mock, spy) = (MockDeclared::new(), spy_find());
    mock.find.lends(Item(1));
    assert!(mock.provided(Item(find(&Item(2)))));
    assert_eq!((&*mock.find.last().key, &*spy.last().key), (&Item(2), &Item(2)));
}

#[test]
fn in_a_function_body() {
    #[derive(Clone, Debug, PartialEq)]
    struct Local(u8);

    #[mocky::mocky]
    trait Inner {
        fn take(&self, local: &Local) -> Local;
    }

    #[mocky::mocky(extends(Inner))]
    trait Outer: Inner {}

    #[mocky::spy]
    fn spied(local: &Local) -> u8 {
        local.0
    }

    let (mock, spy, lone) = (MockOuter::new(), spy_spied(), mocky::function!(fn(local: Local)));
    mock.take.answers(Local::clone);
    lone.as_fn()(mock.take(&Local(spied(&Local(1)))));
    mocky::assert_order!(spy, mock.take, lone.with(Local(1)));
}
