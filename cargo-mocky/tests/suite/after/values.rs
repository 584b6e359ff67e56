//! Closures that only name their result.

use mocky::mocky;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parcel {
    grams: u8,
    label: String,
}

#[derive(Debug, PartialEq)]
pub struct Receipt(u8);

#[mocky(strict)]
trait Post<Stamp: 'static> {
    fn stick(&self, stamp: Stamp);
    fn is_open(&self) -> bool;
    fn next(&self) -> Parcel;
    fn find(&self, id: u8) -> Result<Parcel, String>;
    fn routes(&self) -> Vec<u8>;
    fn close(&self);
    fn pay(&self) -> Receipt;
}

#[test]
fn each_answers_every_call() {
    let (post, parcel) = (MockPost::<u8>::new(), Parcel::default());
    post.stick.answers(|_| {});
    post.is_open.returns(true);
    post.next.returns(Parcel { grams: 1, label: "a".into() });
    post.find.returns_ok(parcel);
    post.routes.returns(vec![1, 2]);
    post.close.times(2);
    post.pay.answers(|| Receipt(1));
    for _ in 0..2 {
        post.stick(1);
        post.close();
        assert_eq!((post.is_open(), post.next().grams, post.find(1)), (true, 1, Ok(Parcel::default())));
        assert_eq!((post.routes(), post.pay()), (vec![1, 2], Receipt(1)));
    }
}

#[test]
fn a_default_or_a_single_answer_needs_no_clone() {
    let post = MockPost::<u8>::new();
    post.next.returns_default();
    post.pay.times(1).returns(Receipt(2));
    assert_eq!((post.next(), post.pay()), (Parcel::default(), Receipt(2)));
}
