//! The matchers for a whole value, text and paths.

use std::fmt;
use std::path::Path;

use mocky::matchers::*;

use crate::support::*;

#[test]
fn plain_values_compare_with_the_owned_form() {
    assert_eq!(accepted!(u64, 7, [7, 8]), [true, false]);
    assert_eq!(accepted!(f32, 0.5, [0.5, -0.5]), [true, false]);
    assert_eq!(accepted!(char, 'é', ['é', 'e']), [true, false]);
    assert_eq!(accepted!(i8, -3, [-3, 3]), [true, false]);
    assert_eq!(accepted!(&str, "a", ["a", "b"]), [true, false]);
    assert_eq!(accepted!(&[u8], b"ab", [b"ab", b"a"]), [true, false]);
    assert_eq!(accepted!(&Path, Path::new("a"), [Path::new("a"), Path::new("b")]), [true, false]);
    assert_eq!(accepted!(Option<u8>, None, [None, Some(1)]), [true, false]);
}

#[test]
fn a_value_may_be_given_by_reference() {
    let (tea, name) = (order("tea", 1), String::from("ada"));
    assert_eq!(accepted!(&Order, &tea, [&tea, &order("tea", 2)]), [true, false]);
    assert_eq!(accepted!(&str, &name, ["ada", "bob"]), [true, false]);
}

#[test]
fn the_matchers_of_a_query_may_borrow() {
    let (shop, name, least) = (MockShop::new(), String::from("ada"), 2);
    shop.place("ada", &order("tea", 3));
    shop.place.with(name.as_str(), is(|order: &Order| order.count > least)).assert_once();
}

#[test]
fn predicates_ranges_and_patterns() {
    assert_eq!(accepted!(u8, any(), [0, 255]), [true, true]);
    assert_eq!(accepted!(&str, is(|text: &String| text.is_empty()), ["", "a"]), [true, false]);
    assert_eq!(accepted!(&str, is(str::is_empty), ["", "a"]), [true, false]);
    assert_eq!(accepted!(u8, within(2..4), [1, 2, 3, 4]), [false, true, true, false]);
    assert_eq!(accepted!(Option<u8>, matching!(Some(3..)), [None, Some(2), Some(3)]), [false, false, true]);
    assert_eq!(
        accepted!(&Order, matching!(Order { count, .. } if *count > 1), [&order("a", 1), &order("a", 2)]),
        [false, true]
    );
    assert_eq!(accepted!(&str, matching!("a" | "b"), ["b", "c"]), [true, false]);
}

#[test]
fn logic_nests() {
    assert_eq!(accepted!(u8, not(1), [1, 2]), [false, true]);
    assert_eq!(accepted!(u8, all_of((within(1..), not(2))), [0, 1, 2]), [false, true, false]);
    assert_eq!(accepted!(u8, any_of([1, 3]), [1, 2, 3]), [true, false, true]);
    assert_eq!(accepted!(u8, not(any_of((0, within(5..)))), [0, 1, 5]), [false, true, false]);
}

#[test]
fn parts_of_text_paths_and_lists() {
    assert_eq!(accepted!(&str, contains("ell"), ["hello", "help"]), [true, false]);
    assert_eq!(accepted!(String, contains('p'), ["hello".into(), "help".into()]), [false, true]);
    assert_eq!(accepted!(&[u8], contains(2), [&[1, 2], &[3]]), [true, false]);
    assert_eq!(accepted!(&str, starts_with("he"), ["hello", "oh he"]), [true, false]);
    assert_eq!(accepted!(&[u8], starts_with(b"ab"), [b"abc", b"a"]), [true, false]);
    assert_eq!(accepted!(&Path, starts_with("/a"), [Path::new("/a/b"), Path::new("/ab")]), [true, false]);
    assert_eq!(accepted!(&str, ends_with("he"), ["hello", "oh he"]), [false, true]);
    assert_eq!(accepted!(&[u8], ends_with(b"bc"), [b"abc", b"c", b"bca"]), [true, false, false]);
    assert_eq!(accepted!(&Path, ends_with("b"), [Path::new("/a/b"), Path::new("/ab")]), [true, false]);
    assert_eq!(accepted!(Box<str>, "a", ["a".into(), "b".into()]), [true, false]);
    assert_eq!(accepted!(std::sync::Arc<str>, "a", ["a".into(), "b".into()]), [true, false]);
    assert_eq!(accepted!(&Path, "/a", [Path::new("/a"), Path::new("/ab")]), [true, false]);
}

struct Even;

impl Matcher<u32> for Even {
    fn matches(&self, value: &u32) -> bool {
        value.is_multiple_of(2)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an even number")
    }
}

#[test]
fn a_matcher_of_ones_own_combines_with_the_rest() {
    assert_eq!(accepted!(u32, all_of((Even, not(0))), [0, 1, 2]), [false, false, true]);
}

#[test]
fn each_describes_itself() {
    let shop = MockShop::new();
    let combined = shop.price.with(all_of((Even, not(4), any_of((within(1..=3), matching!(7 | 8), any())))));
    assert_eq!(
        format!("{combined:?}"),
        "MockShop.price.with(all_of(an even number, not(4), any_of(within(1..=3), matching!(7 | 8), any())))"
    );
    let parts = shop.stock.with(all_of((contains("a"), starts_with('b'))));
    assert_eq!(format!("{parts:?}"), "MockShop.stock.with(all_of(contains(\"a\"), starts_with('b')))");
    assert!(format!("{:?}", shop.price.with(is(|_: &u32| true))).contains(file!()));
}

#[test]
fn an_element_with_borrows_inside_is_written_as_the_method_takes_it_or_owned() {
    let (host, port) = (("host", "a"), ("port", "80"));
    assert_eq!(accepted!(&[(&str, &str)], contains(port), [&[host, port], &[host]]), [true, false]);
    assert_eq!(accepted!(&[(&str, &str)], starts_with([host]), [&[host, port], &[port], &[]]), [true, false, false]);
    assert_eq!(accepted!(&[(&str, &str)], ends_with([host]), [&[port, host], &[host, port]]), [true, false]);
    assert_eq!(accepted!([(&str, u8); 1], not(contains(("a", 1))), [[("a", 2)], [("a", 1)]]), [true, false]);
    assert_eq!(accepted!(Vec<(&str, u8)>, contains(("a".to_owned(), 1)), [vec![("a", 1)], vec![]]), [true, false]);
    assert_eq!(accepted!(&[Option<&str>], contains(Some("a")), [&[Some("a")], &[None]]), [true, false]);
    assert_eq!(accepted!(&[Option<&str>], contains(None::<&str>), [&[None], &[Some("a")]]), [true, false]);
    assert_eq!(accepted!(&[Vec<&str>], contains(["a"]), [&[vec!["a"]], &[vec!["b"]]]), [true, false]);
}
