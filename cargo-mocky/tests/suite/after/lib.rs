//! One suite, before and after the migration. Both versions are compiled and run, so each test shows that a form means
//! the same under both frameworks, and each `should_panic` that a check survives the move.
#![allow(clippy::all, reason = "the tests spell things as users do")]

#[rustfmt::skip] mod answers;
#[rustfmt::skip] mod attributes;
#[rustfmt::skip] mod checkpoints;
#[rustfmt::skip] mod closures;
#[rustfmt::skip] mod counts;
#[rustfmt::skip] mod declarations;
#[rustfmt::skip] mod fixtures;
#[rustfmt::skip] mod futures;
#[rustfmt::skip] mod generics;
#[rustfmt::skip] mod imports;
#[rustfmt::skip] mod macros;
#[rustfmt::skip] mod modules;
#[rustfmt::skip] mod namesakes;
#[rustfmt::skip] mod panics;
#[rustfmt::skip] mod predicates;
#[rustfmt::skip] mod restated;
#[rustfmt::skip] mod rivals;
#[rustfmt::skip] mod signatures;
#[rustfmt::skip] mod split;
#[rustfmt::skip] mod statics;
#[rustfmt::skip] mod store;
#[rustfmt::skip] mod values;
