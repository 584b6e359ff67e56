//! Spies and impl mocks on shapes that published crates have.

use std::fmt::{self, Debug, Display};
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::ops::{Deref, Index};
use std::panic::Location;

use mocky::{Opaque, mocky, spy};

mod general {
    use super::*;

    pub mod traits {
        pub trait Serializer<'de> {
            type Ok;
            fn unit(&mut self, name: &'static str, count: u8) -> Self::Ok;
            fn skip(self, fields: &'static [&'static str]) -> usize;
            fn label(&self) -> &str;
            fn some<T: std::fmt::Debug + ?Sized>(&self, value: &T) -> usize;
            fn base(&self) -> usize {
                1
            }
        }
    }

    pub struct Keys<T>(pub Vec<T>);

    #[spy]
    impl<'de, T: Default + 'static> traits::Serializer<'de> for Keys<T> {
        type Ok = String;

        fn unit(&mut self, name: &str, mut count: u8) -> Self::Ok {
            if count == 0 {
                return Self::Ok::new();
            }
            count -= 1;
            self.0.push(T::default());
            name.to_owned() + &self.unit("+", count)
        }

        fn skip(mut self, _: &[&str]) -> usize {
            self.0.pop();
            self.0.len()
        }

        fn label(&self) -> &'static str {
            "keys"
        }

        #[track_caller]
        fn some<V: ?Sized>(&self, _value: &V) -> usize {
            self.base() * Location::caller().line() as usize
        }
    }
}

#[test]
fn a_method_may_be_more_general_than_its_trait() {
    use general::Keys;
    use general::traits::Serializer;

    let mut keys = Keys(Vec::<u8>::new());
    assert_eq!((keys.unit("a", 1).as_str(), keys.label()), ("a", "keys"));

    let (unit, label) = (Keys::<u8>::spy_unit(), Keys::<u8>::spy_label());
    let (skip, some) = (Keys::<u8>::spy_skip(), Keys::<u8>::spy_some());
    unit.with("b", 2).answers_with(|cx, _, count| cx.original(&String::from("c"), count));
    label.returns_once("stubbed");
    assert_eq!(keys.unit("b", 2), "c+");
    assert_eq!([keys.label(), keys.label()], ["stubbed", "keys"]);
    assert_eq!(keys.some("value"), line!() as usize);
    assert_eq!(keys.skip(&["x"]), 2);

    unit.assert_times(3);
    some.assert_once();
    assert_eq!(label.last().returned(), "keys");
    assert_eq!(skip.last().returned(), 2);
}

#[test]
fn a_method_may_drop_the_bounds_of_a_std_trait() {
    struct Same;

    #[spy]
    impl Hash for Same {
        fn hash<H>(&self, _: &mut H) {}
    }

    let (hash, mut hasher) = (Same::spy_hash(), RandomState::new().build_hasher());
    let before = hasher.finish();
    Same.hash(&mut hasher);
    assert_eq!((hasher.finish(), hash.count()), (before, 1));
}

#[test]
fn a_method_that_only_looks_more_general_is_spied_too() {
    struct Word;

    #[spy]
    impl std::ops::Add for Word {
        type Output = &'static str;

        fn add(self, _: Self) -> &'static str {
            Self::Output::default()
        }
    }

    #[spy]
    impl<'a, T> std::ops::Sub<&'a T> for Word {
        type Output = &'static str;

        fn sub(self, _: &'a T) -> &'static str {
            Self::Output::default()
        }
    }

    let (add, sub) = (Word::spy_add(), Word::spy_sub());
    add.returns_once("sum");
    sub.returns_once("rest");
    assert_eq!([Word + Word, Word + Word, Word - &1, Word - &1], ["sum", "", "rest", ""]);
}

#[derive(Debug)]
struct Run<T>([T]);

#[derive(Clone, Debug, Default, PartialEq)]
struct Pair<T>(T, T);

#[spy]
fn rebox<T: ?Sized>(boxed: Box<T>) -> Option<Box<T>> {
    Some(boxed)
}

#[spy]
fn boxed_run<T>(_item: T) -> Option<Box<Run<T>>> {
    None
}

#[spy]
fn boxed_number<T: Default + std::str::FromStr>() -> Box<T> {
    Box::default()
}

#[test]
fn a_box_may_hold_an_unsized_type() {
    let (rebox_spy, run, number) = (spy_rebox(), spy_boxed_run(), spy_boxed_number());
    rebox_spy.returns_once(None);
    number.returns_each([Box::new(Opaque::parsed("7")), Box::new(Opaque::default())]);
    assert_eq!([rebox::<str>("a".into()), rebox::<str>("b".into())], [None, Some("b".into())]);
    assert_eq!([boxed_number::<u8>(), boxed_number()], [Box::new(7), Box::new(0)]);
    assert!(boxed_run(1).is_none());
    run.assert_once();
}

struct Table<T, S>(T, S);

#[mocky]
#[expect(dead_code, reason = "only its mock is used")]
impl<T: Clone + Debug + Send + Sync, S: BuildHasher> Table<T, S> {
    fn range<F: Fn(&T) -> bool>(&self, _start: usize, _keep: F) -> Option<&Run<T>> {
        None
    }

    fn set(&self, _pair: Option<&Pair<T>>) {}

    fn append<S2>(&mut self, _other: &mut Table<T, S2>) -> usize {
        0
    }

    fn first(&self) -> Option<<Self as IntoIterator>::Item> {
        None
    }

    fn lookup(&self) -> &impl Index<usize, Output = u8> {
        &[0]
    }
}

impl<T, S> IntoIterator for Table<T, S> {
    type Item = T;
    type IntoIter = std::iter::Once<T>;

    fn into_iter(self) -> Self::IntoIter {
        std::iter::once(self.0)
    }
}

#[test]
fn a_borrow_of_a_generic_type_is_copied_only_if_that_is_sized() {
    let table = MockTable::<u8, RandomState>::default();
    table.range.returns(None);
    assert!(table.range(3, |_| true).is_none());
    table.set(Some(&Pair(1, 2)));
    assert_eq!(table.set.last()._pair, Some(Pair(1, 2)));
}

#[test]
fn a_method_may_take_the_type_with_other_arguments() {
    let mut table = MockTable::<u8, RandomState>::default();
    table.append.returns(4);
    assert_eq!(table.append(&mut MockTable::<u8, RandomState>::default()), 4);
}

#[test]
fn a_type_of_an_unmocked_trait_is_the_real_types() {
    let table = MockTable::<u8, RandomState>::default();
    table.first.returns(Some(5));
    assert_eq!(table.first(), Some(5));
}

#[test]
fn an_indexable_result_is_stubbed_with_a_vec() {
    static BYTES: Vec<u8> = Vec::new();
    let table = MockTable::<u8, RandomState>::default();
    table.lookup.returns_once(&BYTES);
    table.lookup.returns(Box::leak(Box::new(vec![6])));
    table.lookup();
    assert_eq!(table.lookup()[0], 6);
}

#[test]
fn an_associated_type_may_be_a_trait_object() {
    struct Shown(u8);

    #[spy]
    impl Deref for Shown {
        type Target = dyn Display + Sync;

        fn deref(&self) -> &Self::Target {
            &self.0
        }
    }

    let deref = Shown::spy_deref();
    deref.returns_once(&"stubbed");
    assert_eq!([Shown(1).to_string(), Shown(2).to_string()], ["stubbed", "2"]);
}

trait Extract<S>: Sized {
    type Rejection;
    fn extract(state: &S) -> Result<Self, Self::Rejection>;
}

impl Extract<&str> for u8 {
    type Rejection = fmt::Error;

    fn extract(state: &&str) -> Result<Self, fmt::Error> {
        state.parse().map_err(|_| fmt::Error)
    }
}

#[spy(name = ResultSpies)]
impl<S, T: Extract<S>> Extract<S> for Result<T, T::Rejection> {
    type Rejection = ();

    fn extract(state: &S) -> Result<Self, ()> {
        Ok(T::extract(state))
    }
}

#[test]
fn a_type_may_need_the_parameters_of_its_trait() {
    let extract = ResultSpies::spy_extract::<&str, u8>();
    extract.returns_once(Err(()));
    let extracted = || <Result<u8, fmt::Error>>::extract(&"8");
    assert_eq!([extracted(), extracted()], [Err(()), Ok(Ok(8))]);
}

#[test]
fn a_boxed_futures_output_may_borrow_through_a_bound() {
    trait Service<Request> {
        type Response;
        type Future: Future<Output = Self::Response>;
        fn call(&self, request: Request) -> Self::Future;
    }

    struct Echo;

    impl Service<u8> for Echo {
        type Response = u8;
        type Future = std::future::Ready<u8>;

        fn call(&self, request: u8) -> Self::Future {
            std::future::ready(request)
        }
    }

    struct Boxed<S>(S);

    #[spy]
    impl<S: Service<Request> + 'static, Request> Service<Request> for Boxed<S>
    where
        S::Future: 'static,
    {
        type Response = S::Response;
        type Future = std::pin::Pin<Box<dyn Future<Output = S::Response>>>;

        fn call(&self, request: Request) -> Self::Future {
            Box::pin(self.0.call(request))
        }
    }

    let call = Boxed::<Echo>::spy_call();
    assert_eq!(futures::executor::block_on(Boxed(Echo).call(3)), 3);
    call.assert_once();
}
