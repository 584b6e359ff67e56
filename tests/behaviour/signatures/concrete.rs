//! `#[mocky(concrete)]`: generic arguments as trait objects of their bounds.

use std::fmt::{Debug, Display};
use std::path::Path;
use std::sync::{Arc, Mutex};

use expect_test::expect;
use mocky::matchers::any;
use mocky::mocky;

use crate::support::*;

trait Parcel {
    fn grams(&self) -> u32;
    fn stamp(&mut self);
}

/// It borrows, so that only a trait object can show it to a stub.
#[derive(Debug)]
struct Letter<'a>(&'a mut u32);

impl Parcel for Letter<'_> {
    fn grams(&self) -> u32 {
        *self.0
    }

    fn stamp(&mut self) {
        *self.0 += 1;
    }
}

#[derive(Clone, Debug)]
struct Crate(u32);

impl Parcel for Crate {
    fn grams(&self) -> u32 {
        self.0
    }

    fn stamp(&mut self) {}
}

impl AsRef<u32> for Crate {
    fn as_ref(&self) -> &u32 {
        &self.0
    }
}

#[mocky]
trait Counter {
    #[mocky(concrete)]
    fn weigh<P: Parcel>(&self, parcel: &P) -> u32;
    #[mocky(concrete)]
    fn stamp(&self, parcel: &mut impl Parcel);
    #[mocky(concrete)]
    fn take<P>(&self, desk: u8, parcel: P) -> String
    where
        P: Parcel + Debug;
    #[mocky(concrete)]
    fn keep<P: Parcel + Clone + Send + 'static>(&self, parcel: P);
    #[mocky(concrete)]
    fn stamp_all<P: Parcel>(&self, first: &[P], second: &mut [P], third: Vec<P>) -> u32;
    #[mocky(concrete)]
    fn stamp_lent<P: Parcel>(&self, first: &[&P], second: &mut [&mut P], third: Vec<&P>) -> u32;
    #[mocky(concrete)]
    fn label<S: AsRef<str>>(&self, names: &[S], files: &[impl AsRef<Path>], notes: Vec<impl Display>) -> usize;
    #[mocky(concrete)]
    fn sum(&self, weights: &[impl AsRef<u32>], extras: [impl Into<u32> + Clone; 1]) -> u32;
    #[mocky(concrete)]
    fn pass<P: Parcel>(&self, parcel: P, unsized_one: &(impl Debug + ?Sized), unbounded: impl Clone) -> P;
    #[mocky(concrete)]
    fn provided(&self, parcel: impl Parcel) -> u32 {
        parcel.grams()
    }
}

#[test]
fn a_stub_uses_an_argument_through_its_bound() {
    let counter = MockCounter::new();
    counter.weigh.answers(|parcel| parcel.grams());
    counter.weigh.when(|parcel| parcel.grams() > 50).returns(0);
    counter.stamp.when(|parcel| parcel.grams() < 50).answers(|parcel| parcel.stamp());

    let mut grams = 20;
    counter.stamp(&mut Letter(&mut grams));
    assert_eq!([counter.weigh(&Letter(&mut grams)), counter.weigh(&Crate(99))], [21, 0]);
}

#[test]
fn several_bounds_make_one_object_and_a_static_one_can_be_kept() {
    let counter = MockCounter::new();
    counter.take.with(1, any()).when(|_, parcel| parcel.grams() == 3).answers(|_, mut parcel| {
        parcel.stamp();
        format!("{parcel:?}")
    });
    assert_eq!(counter.take(1, Letter(&mut 3)), "Letter(4)");
    assert_eq!(format!("{:?}", counter.take.last().parcel), "Letter(3)");

    let shelf = Arc::new(Mutex::new(Vec::new()));
    let kept = Arc::clone(&shelf);
    counter.keep.answers(move |parcel| kept.lock().unwrap().push(parcel));
    counter.keep(Crate(7));
    assert_eq!(shelf.lock().unwrap()[0].grams(), 7);
    assert_eq!(counter.keep.of::<Crate>().last().parcel.0, 7);
}

#[test]
fn the_items_of_a_list_are_shown_as_a_lone_one_is() {
    let counter = MockCounter::new();
    counter.stamp_all.when(|first, second, _| first.len() == 1 && second[0].grams() == 2).answers(
        |first, second, third| {
            second.into_iter().for_each(Parcel::stamp);
            first[0].grams() + third[0].grams()
        },
    );
    let mut grams = [1, 2, 4];
    let [first, second, third] = grams.each_mut().map(Letter);
    assert_eq!(counter.stamp_all(&[first], &mut [second], vec![third]), 5);
    assert_eq!(grams, [1, 3, 4]);

    counter.stamp_lent.when(|first, _, third| first[0].grams() < third[0].grams()).answers(|first, mut second, _| {
        second[0].stamp();
        first[0].grams()
    });
    let [first, mut second, third] = grams.each_mut().map(Letter);
    assert_eq!(counter.stamp_lent(&[&first], &mut [&mut second], vec![&third]), 1);
    assert_eq!(grams, [1, 4, 4]);

    counter.label.with(["a", "b"], any(), ["7"]).answers(|names, files, _| names.len() + files.len());
    assert_eq!(counter.label(&["a", &String::from("b")], &["/x"], vec![7]), 3);
    assert_eq!(counter.label.last().files, [Path::new("/x")]);

    counter.sum.answers(|weights, extras| weights.into_iter().sum::<u32>() + extras[0]);
    assert_eq!(counter.sum(&[Crate(1), Crate(2)], [4_u8]), 7);
}

#[test]
fn what_cannot_be_an_object_stays_opaque_and_an_original_gets_the_real_value() {
    let counter = MockCounter::new();
    counter.pass.answers(|parcel, _: mocky::Opaque, _: mocky::Opaque| parcel);
    counter.provided.when(|parcel| parcel.grams() == 1).returns(0);

    assert_eq!(counter.pass(Crate(2), "a", 1).0, 2);
    assert_eq!([counter.provided(Crate(1)), counter.provided(Crate(5))], [0, 5]);
}

#[mocky]
#[async_trait::async_trait]
trait Courier<T: Send> {
    #[mocky(concrete)]
    async fn deliver<P: Parcel + Debug + Send>(&self, parcel: &mut P, to: &[impl AsRef<str> + Sync]) -> u32;
    #[mocky(concrete)]
    async fn collect(&self, parcel: impl Parcel + AsMut<T> + Send) -> u32;
    #[mocky(concrete)]
    fn later(&self, names: &[impl Display], parcel: &impl Parcel) -> futures::future::BoxFuture<'static, u32>;
}

impl AsMut<u32> for Crate {
    fn as_mut(&mut self) -> &mut u32 {
        &mut self.0
    }
}

#[tokio::test]
async fn async_methods_of_a_generic_trait() {
    let courier = MockCourier::<u32>::new();
    courier.deliver.answers_async_local(async |parcel, to| {
        tokio::task::yield_now().await;
        parcel.stamp();
        parcel.grams() + to[0].len() as u32
    });
    courier.collect.answers(|mut parcel| *AsMut::as_mut(&mut *parcel) + parcel.grams());
    courier.later.answers(|names, parcel| names[0].len() as u32 + parcel.grams());

    assert_eq!(courier.deliver(&mut Letter(&mut 1), &["abc"]).await, 5);
    assert_eq!(courier.collect(Crate(2)).await, 4);
    assert_eq!(courier.later(&[100], &Crate(2)).await, 5);
}

#[mocky::spy]
#[mocky(concrete)]
fn postage(parcel: &(impl Parcel + Debug)) -> u32 {
    parcel.grams() * 2
}

struct Scale;

#[mocky::spy]
impl Scale {
    #[mocky(concrete)]
    fn read<P: Parcel + Debug>(&self, parcel: P) -> u32 {
        parcel.grams()
    }
}

#[test]
fn spies_take_the_mark_too() {
    let function = spy_postage();
    let method = Scale::spy_read();
    function.when(|parcel| parcel.grams() == 1).returns(0);
    method.when(|parcel| parcel.grams() == 1).answers(|parcel| parcel.grams() + 10);

    assert_eq!([postage(&Crate(1)), postage(&Crate(2)), Scale.read(Crate(1)), Scale.read(Crate(2))], [0, 4, 11, 2]);
}

#[test]
fn a_failure_shows_the_argument_and_blames_the_predicate() {
    let counter = MockCounter::new();
    counter.take.when(|_, parcel| parcel.grams() > 5).returns(String::new());
    check(
        &failure_of(&counter, || counter.take(1, Crate(2))),
        &expect![[r#"
        MockCounter.take(desk: 1, parcel: Crate(2)) has no answer
            called at HERE

        stubs that did not apply:
            HERE: .when(..).returns(..)
                the `when` closure at HERE gave false

        to answer it, add:
            counter.take.returns(/* String */);"#]],
    );
}
