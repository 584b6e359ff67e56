//! `mock!`

use std::fmt::{self, Debug, Display};
use std::ops::Index;

mocky::mock! {
    /// Has a doc of its own.
    struct MockValue;
    impl Display for MockValue {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    }
    impl Debug for MockValue {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    }
    impl From<u8> for MockValue {
        #[mocky(name = from_byte)]
        fn from(byte: u8) -> Self;
    }
    impl From<char> for MockValue {
        fn from(letter: char) -> Self;
    }
    impl Clone for MockValue {
        fn clone(&self) -> Self;
    }
    impl MockValue {
        const ZERO: u8 = 0;
        pub fn get(&self) -> u8;
        #[cfg(any())]
        fn absent(&self) -> NoSuchType;
        fn is_zero(&self) -> bool {
            self.get() == Self::ZERO
        }
    }
}

#[test]
fn two_methods_of_one_name_are_told_apart_by_their_traits() {
    let value = MockValue::new();
    value.display_fmt.answers(|f| f.write_str("shown"));
    value.debug_fmt.answers(|f| f.write_str("debugged"));
    assert_eq!(format!("{value} {value:?}"), "shown debugged");
    mocky::assert_order!(value.display_fmt, value.debug_fmt);
}

#[test]
fn one_trait_twice_takes_a_name() {
    let class = mocky::class::<MockValue>();
    _ = (MockValue::from(1), MockValue::from('a'));
    assert_eq!((*class.from_byte.last().byte, *class.from.last().letter, class.count()), (1, 'a', 2));
}

#[test]
fn a_mocked_clone_is_logged_and_shares_the_mock() {
    let value = MockValue::new();
    value.get.returns(0);
    assert!(value.clone().is_zero());
    value.clone.assert_once();
}

mocky::mock! {
    struct MockList<T: Clone>;
    impl<T: Clone> Iterator for MockList<T> {
        type Item = T;
        fn next(&mut self) -> Option<Self::Item>;
    }
    impl<U: Clone> Index<usize> for MockList<U> {
        type Output = U;
        fn index(&self, index: usize) -> &U;
    }
}

#[test]
fn a_generic_mock_of_traits_with_associated_types() {
    let list = MockList::<u8>::new();
    list.next.returns_each([Some(1), Some(2), None]);
    list.index.with(4).lends(5);
    assert_eq!((list[4], list.clone().collect::<Vec<_>>()), (5, vec![1, 2]));
    list.next.assert_times(3);
}

mocky::mock! {
    struct MockGuard;
    impl Drop for MockGuard {
        fn drop(&mut self);
    }
    impl MockGuard {
        fn acquire() -> Self;
    }
}

#[test]
fn a_mocked_drop_counts_only_the_handles_of_the_code_under_test() {
    let class = mocky::class::<MockGuard>();
    let guard = MockGuard::acquire();
    class.instance(0).drop.assert_never();
    drop(guard);
    class.instance(0).drop.assert_once();
}
