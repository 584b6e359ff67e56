//! `some`, `contains` and `in_any_order`.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use mocky::matchers::*;

use crate::support::*;

#[test]
fn some_looks_inside_an_option() {
    let tea = order("tea", 1);
    assert_eq!(accepted!(Option<u64>, some(3), [Some(3), Some(4), None]), [true, false, false]);
    assert_eq!(accepted!(Option<u8>, some(any()), [Some(3), None]), [true, false]);
    assert_eq!(accepted!(Option<String>, some("a"), [Some("a".into()), Some("b".into())]), [true, false]);
    assert_eq!(accepted!(Option<&str>, some(not(contains('a'))), [Some("b"), Some("a"), None]), [true, false, false]);
    assert_eq!(accepted!(Option<&Order>, some(&tea), [Some(&tea), Some(&order("jam", 1))]), [true, false]);
    assert_eq!(accepted!(Option<&[u8]>, some(contains(2)), [Some(&[1, 2]), Some(&[1])]), [true, false]);
    assert_eq!(accepted!(Option<(&str, u8)>, some(("a", 1)), [Some(("a", 1)), Some(("a", 2))]), [true, false]);
    assert_eq!(accepted!(Option<Option<u8>>, some(None), [Some(None), Some(Some(1)), None]), [true, false, false]);
}

#[test]
fn contains_takes_a_matcher_for_an_element() {
    assert_eq!(accepted!(&[u8], contains(within(5..)), [&[1, 7], &[1], &[]]), [true, false, false]);
    assert_eq!(accepted!(&[&str], contains(starts_with("-L")), [&["a", "-Lx"], &["-O"]]), [true, false]);
    assert_eq!(accepted!([u8; 2], contains(not(0)), [[0, 1], [0, 0]]), [true, false]);
    assert_eq!(accepted!(VecDeque<u8>, contains(any()), [[1].into(), [].into()]), [true, false]);
    assert_eq!(accepted!(BTreeSet<u8>, contains(any_of([1, 2])), [[2].into(), [3].into()]), [true, false]);
    assert_eq!(accepted!(Vec<Vec<u8>>, contains(contains(2)), [vec![vec![1, 2]], vec![vec![1]]]), [true, false]);
    assert_eq!(accepted!(&[Option<&str>], contains(some("a")), [&[None, Some("a")], &[None]]), [true, false]);
    assert_eq!(
        accepted!(&[Order], contains(is(|order: &Order| order.count > 1)), [&[order("a", 2)], &[order("a", 1)]]),
        [true, false]
    );
}

#[test]
fn an_element_that_compares_with_its_own_references_is_not_ambiguous() {
    #[derive(Clone, Debug, PartialEq)]
    struct Bytes(u8);

    impl PartialEq<&Bytes> for Bytes {
        fn eq(&self, other: &&Bytes) -> bool {
            self.0 == other.0
        }
    }

    assert_eq!(accepted!(Vec<Bytes>, contains(&Bytes(1)), [vec![Bytes(1)], vec![Bytes(2)]]), [true, false]);
}

#[test]
fn contains_takes_an_entry_of_a_map() {
    let map = |key: &str, value: u32| HashMap::from([(key.to_owned(), value), ("other".to_owned(), 1)]);
    type Counts = HashMap<String, u32>;
    assert_eq!(accepted!(Counts, contains(("a", 1)), [map("a", 1), map("a", 2), map("b", 1)]), [true, false, false]);
    assert_eq!(accepted!(&Counts, contains(("a", any())), [&map("a", 2), &map("b", 2)]), [true, false]);
    assert_eq!(
        accepted!(Counts, contains((starts_with('a'), within(2..))), [map("ab", 2), map("ab", 1)]),
        [true, false]
    );
}

#[test]
fn in_any_order_leaves_nothing_over() {
    assert_eq!(
        accepted!(&[u8], in_any_order([1, 2, 2]), [&[2, 1, 2], &[1, 1, 2], &[1, 2], &[1, 2, 2, 2], &[]]),
        [true, false, false, false, false]
    );
    assert_eq!(accepted!(&[u8], in_any_order(()), [&[], &[1]]), [true, false]);
    assert_eq!(accepted!(BTreeSet<u8>, in_any_order(vec![2, 1]), [[1, 2].into(), [1].into()]), [true, false]);
    assert_eq!(accepted!(&[(&str, u8)], in_any_order([("a", 1)]), [&[("a", 1)], &[("a", 2)]]), [true, false]);

    let orders = vec![order("tea", 1), order("jam", 2)];
    let reversed = [order("jam", 2), order("tea", 1)];
    assert_eq!(accepted!(&[Order], in_any_order(&orders), [&reversed, &reversed[1..]]), [true, false]);
    assert_eq!(
        accepted!(BTreeMap<u8, char>, in_any_order([(2, 'b'), (1, 'a')]), [
            [(1, 'a'), (2, 'b')].into(),
            [(1, 'b'), (2, 'a')].into()
        ]),
        [true, false]
    );
}

/// Whether the matchers from `first` on can each have one of the items that are not yet `taken`.
fn can_pair(fits: &[u8], first: usize, taken: u8) -> bool {
    let Some(fitting) = fits.get(first) else { return true };
    (0..fits.len())
        .map(|item| 1 << item)
        .any(|bit| fitting & bit & !taken != 0 && can_pair(fits, first + 1, taken | bit))
}

#[test]
fn in_any_order_finds_a_pairing_whenever_a_full_search_does() {
    let mut random = fastrand::Rng::with_seed(7);
    let sort = mocky::function!(fn(items: &[u8]));
    sort.as_fn()(&[0, 1, 2, 3, 4, 5]);
    let mut paired = 0;
    for _ in 0..500 {
        let fits: Vec<u8> = (0..6).map(|_| random.u8(..)).collect();
        let matchers: Vec<_> = fits.iter().map(|&fitting| is(move |item: &u8| fitting >> item & 1 == 1)).collect();
        let count = sort.with(in_any_order(matchers)).count();
        assert_eq!(count == 1, can_pair(&fits, 0, 0), "{fits:?}");
        paired += count;
    }
    assert!((100..400).contains(&paired), "{paired}");
}

#[test]
fn in_any_order_does_not_try_each_permutation() {
    let sort = mocky::function!(fn(items: Vec<u32>));
    sort.as_fn()((0..200).collect());

    sort.with(in_any_order(Vec::from_iter((0..200).rev().map(|most| within(..=most))))).assert_once();
    sort.with(in_any_order(vec![within(..199); 200])).assert_never();
}
