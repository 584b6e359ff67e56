//! `fields!`.

use std::rc::Rc;
use std::sync::Arc;

use mocky::function;
use mocky::matchers::*;

use crate::support::*;

#[derive(Clone)]
enum Command {
    Stop,
    Move(i32, i32, i32),
    Place { order: Box<Order>, note: Option<String>, r#type: &'static str },
}

fn place(item: &str, note: Option<&str>) -> Command {
    Command::Place { order: Box::new(order(item, 1)), note: note.map(String::from), r#type: "rush" }
}

#[test]
fn a_struct_is_matched_by_some_or_all_of_its_fields() {
    let [tea, jam] = [order("tea", 1), order("jam", 2)];
    assert_eq!(accepted!(&Order, fields!(Order { item: "tea", .. }), [&tea, &jam]), [true, false]);
    assert_eq!(accepted!(&Order, fields!(Order { count: 2, item: _ }), [&tea, &jam]), [false, true]);
    assert_eq!(accepted!(&Order, fields!(crate::support::Order { .. }), [&tea, &jam]), [true, true]);
    assert_eq!(accepted!(Arc<Order>, fields!(Order { count: not(1), .. }), [tea.clone().into()]), [false]);
    assert_eq!(accepted!(Option<&Order>, some(fields!(Order { count: 1, .. })), [Some(&tea), None]), [true, false]);
}

#[test]
fn each_shape_of_variant_is_told_from_the_others() {
    use Command::{Move, Stop};
    assert_eq!(accepted!(Command, fields!(Command::Stop), [Stop, Move(1, 2, 3)]), [true, false]);
    assert_eq!(accepted!(Command, fields!(Move(..)), [Stop, Move(1, 2, 3)]), [false, true]);
    assert_eq!(accepted!(Command, fields!(Move(_, within(..0), ..)), [Move(1, -2, 3), Move(-1, 2, 3)]), [true, false]);
    assert_eq!(accepted!(Command, fields!(Move { 2: 3, .. }), [Move(1, 2, 3), Move(3, 3, 1)]), [true, false]);
    assert_eq!(
        accepted!(
            Command,
            fields!(Command::Place { order: fields!(Order { item: "tea", .. }), note: None, r#type: contains("sh") }),
            [place("tea", None), place("jam", None), place("tea", Some("a")), Stop]
        ),
        [true, false, false, false]
    );
}

#[test]
fn tuples_and_stds_variants_have_fields_too() {
    assert_eq!(accepted!((String, u8), fields!(("a", within(2..))), [("a".into(), 2), ("a".into(), 1)]), [true, false]);
    assert_eq!(accepted!(Result<u8, String>, fields!(Ok(3)), [Ok(3), Ok(4), Err("".into())]), [true, false, false]);
    assert_eq!(
        accepted!(
            &[(&str, &str)],
            contains(fields!(("accept", ends_with("html")))),
            [&[("accept", "text/html")], &[("accept", "text/css")]]
        ),
        [true, false]
    );
}

#[test]
fn a_field_takes_a_local_and_a_stub_outlives_it() {
    let accept = function!(fn(order: &Order) -> bool);
    accept.returns(false);
    {
        let item = String::from("tea");
        let count = 1;
        accept.with(fields!(Order { item: item.as_str(), count })).returns(true);
    }
    assert!(accept.as_fn()(&order("tea", 1)) && !accept.as_fn()(&order("tea", 2)));

    // These have the names of the macro's own variables.
    let value = 1;
    let actual = String::from("tea");
    let matcher = fields!(Order { item: &actual, count: is(|count: &u32| *count > value) });
    accept.with(matcher.clone()).assert_once();
    accept.with(not(matcher)).assert_once();
    accept.with(fields!(Order { item: &actual.to_uppercase(), .. })).assert_never();
}

#[test]
fn a_stub_needs_no_trait_of_the_value() {
    struct Secret(u8);
    struct Envelope<T> {
        body: T,
        shared: Rc<u8>,
    }

    let open = function!(fn(envelope: Envelope<Secret>) -> u8);
    open.returns(0);
    open.with(fields!(Envelope { body: fields!(Secret(1)), .. })).returns(1);
    open.with(fields!(Envelope { body: _, shared: Rc::new(2) })).returns(2);
    open.with(fields!(Envelope::<Secret> { body: is(|secret: &Secret| secret.0 == 3), .. })).returns(3);

    let send = |body, shared| open.as_fn()(Envelope { body: Secret(body), shared: Rc::new(shared) });
    assert_eq!([send(0, 0), send(1, 0), send(0, 2), send(3, 0)], [0, 1, 2, 3]);
}

#[test]
fn a_generic_field_takes_its_type_from_the_argument() {
    #[derive(Clone)]
    struct Page<T> {
        items: Vec<T>,
        first: T,
    }

    let page = |first| Page::<u64> { items: vec![1, 2], first };
    assert_eq!(
        accepted!(Page<u64>, fields!(Page { items: in_any_order([2, 1]), first: 1 }), [page(1), page(2)]),
        [true, false]
    );
}
