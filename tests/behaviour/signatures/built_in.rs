//! `mock!` accepts a request for what every mock has.

use std::fmt::{self, Debug};

mocky::mock! {
    #[derive(Clone, std::fmt::Debug)]
    #[derive(Default)]
    struct MockDerived<T>;
    impl<T> MockDerived<T> {
        fn get(&self) -> T;
    }
}

#[test]
fn a_derive_changes_nothing() {
    struct Plain;

    let mock = MockDerived::<Plain>::default();
    mock.get.answers(|| Plain);
    mock.clone().get();
    mock.get.assert_once();
    assert!(format!("{mock:?}").contains("MockDerived"));
}

mocky::mock! {
    struct MockListed;
    impl Debug for MockListed {}
    impl Clone for MockListed {}
    impl Default for MockListed {}
}

#[test]
fn an_empty_impl_changes_nothing() {
    assert!(format!("{:?}", MockListed::default().clone()).contains("MockListed"));
}

mocky::mock! {
    #[derive(Debug)]
    struct MockPrinted;
    impl Debug for MockPrinted {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    }
}

#[test]
fn a_mocked_debug_prints_the_name_until_it_is_stubbed() {
    let mock = MockPrinted::new();
    assert!(format!("{mock:?}").contains("MockPrinted"));
    mock.fmt.answers(|f| f.write_str("lamp"));
    assert_eq!(format!("{mock:?}"), "lamp");
    mock.fmt.assert_times(2);
}
