//! Docs that speak of deriving.

use mocky::mocky;

mod base {
    /// A trait for secrets, which can be
    /// derived from a password. Each call derives a new one.
    #[mocky::mocky]
    pub trait Secrets {
        fn next(&self) -> u8;
    }

    /// Key derivation.
    #[mocky::mocky]
    pub(super) trait Salt {
        fn salt(&self) -> u8;
    }

    /// Usually derived, by a macro that stands beside it.
    #[mocky::mocky]
    pub trait Table {
        fn rows(&self) -> u8;
    }
    pub use std::stringify as Table;

    /// Write `#[derive(Column)]` to implement it.
    #[mocky::mocky]
    pub trait Column {
        fn width(&self) -> u8;
    }

    #[mocky::mocky]
    pub trait Message {
        fn size(&self) -> u8;
    }
}

#[test]
fn the_word_alone_changes_nothing() {
    use base::Salt;

    #[mocky(extends(base::Secrets, Salt))]
    trait Vault: base::Secrets + Salt {}

    let vault = MockVault::new();
    vault.next.returns(1);
    vault.salt.returns(2);
    assert_eq!((base::Secrets::next(&vault), vault.salt()), (1, 2));
}

#[test]
fn a_supertrait_in_the_same_function_may_have_the_word() {
    /// Derives keys.
    #[mocky]
    trait Keys {
        fn key(&self) -> u8;
    }

    #[mocky(extends(Keys))]
    trait Ring: Keys {}

    let ring = MockRing::new();
    ring.key.returns(1);
    assert_eq!(ring.key(), 1);
}

#[test]
fn the_mock_names_a_trait_that_has_or_seems_to_have_a_derive() {
    #[allow(unused_imports)]
    use std::stringify as Column;

    use base::{Column, Message, Table};

    #[mocky(extends(base::MockTable, base::MockColumn, base::Message))]
    trait Sheet: base::Table + base::Column + base::Message {}

    let sheet = MockSheet::new();
    mocky::lenient(&sheet);
    sheet.width.returns(2);
    assert_eq!((sheet.rows(), sheet.width(), sheet.size(), Table!(a)), (0, 2, 0, "a"));
}

#[test]
fn a_trait_may_be_named_like_a_mock() {
    #[mocky]
    trait Server {
        fn port(&self) -> u16;
    }

    #[mocky(name = FakeExam)]
    trait MockExam {
        fn grade(&self) -> u8;
    }

    #[mocky(extends(MockExam, Server))]
    trait School: MockExam + Server {}

    let school = MockSchool::new();
    school.grade.returns(1);
    school.port.returns(80);
    assert_eq!((school.grade(), school.port()), (1, 80));
}
