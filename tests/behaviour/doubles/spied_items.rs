//! The kinds of item that `#[mocky::spy]` goes on.

use std::fmt;

use mocky::spy;

use crate::support::*;

#[derive(PartialEq)]
struct Token(u8);

#[spy]
impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

#[spy(name = TokenDebug)]
impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Token({})", self.0)
    }
}

#[spy]
impl Clone for Token {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

#[spy]
impl Drop for Token {
    fn drop(&mut self) {
        self.0 = 0;
    }
}

#[test]
fn trait_impls_whose_names_clash() {
    let (shown, debugged) = (Token::spy_fmt(), TokenDebug::spy_fmt());
    shown.answers_with(|cx, f| f.write_str("<").and(cx.original(f)));
    assert_eq!(format!("{0} {0:?}", Token(1)), "<#1 Token(1)");
    mocky::assert_order!(shown, debugged);
}

#[test]
fn recording_is_not_seen_by_spies_on_clone_and_debug() {
    let (clone, debugged) = (Token::spy_clone(), TokenDebug::spy_fmt());
    let copy = Token(1).clone();
    assert_eq!(format!("{:?}", clone.calls()), "[Token::clone() -> Token(1)]");
    assert!(copy.0 == 1 && !debugged.called());
}

#[test]
fn drop_is_watched() {
    let dropped = Token::spy_drop();
    drop(Token(1));
    dropped.assert_once();
}

trait Total {
    type Sum;
    fn total(&self) -> Self::Sum;
}

#[spy(name = SliceSpies)]
impl<T: Copy + Into<u32> + 'static> Total for [T] {
    type Sum = u32;

    fn total(&self) -> Self::Sum {
        self.iter().copied().map(Into::into).sum()
    }
}

#[test]
fn an_impl_on_a_foreign_type_is_spied_per_instantiation() {
    let total = SliceSpies::spy_total::<u8>();
    total.answers_with(|cx| cx.original() + cx.this().len() as u32);
    assert_eq!([[5_u8].total(), [5_u16].total()], [6, 5]);
}

#[spy(name = watch_decode)]
fn decode<T: std::str::FromStr + Send + Clone + 'static>(text: &str) -> Option<T> {
    text.parse().ok()
}

#[test]
fn a_generic_function_has_a_table_per_type() {
    let spy = watch_decode();
    spy.of::<u8>().returns(Some(9));
    assert_eq!((decode::<u8>("1"), decode::<u16>("1")), (Some(9), Some(1)));
    assert_eq!((spy.count(), spy.of::<u16>().first().returned().unwrap()), (2, 1));
    mocky::verify(&spy);
}

#[spy]
mod tools {
    use std::fmt;

    pub struct Ruler(pub u8);

    impl Ruler {
        pub fn length(&self) -> u8 {
            double(self.0)
        }
        #[mocky(skip)]
        pub fn unspied(&self) {}
    }

    impl fmt::Display for Ruler {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("ruler")
        }
    }

    impl fmt::Debug for Ruler {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("Ruler")
        }
    }

    pub fn double(value: u8) -> u8 {
        inner::add(value, value)
    }

    #[cfg(any())]
    pub fn absent() -> NoSuchType {}

    pub mod inner {
        pub fn add(left: u8, right: u8) -> u8 {
            left + right
        }
    }
}

#[test]
fn a_module_has_spies_on_everything_in_it() {
    let (length, double, add) = (tools::Ruler::spy_length(), tools::spy_double(), tools::inner::spy_add());
    let debugged = tools::SpyRulerDebug::spy_fmt();
    add.returns(1);
    tools::Ruler(0).unspied();
    assert_eq!((tools::Ruler(4).length(), format!("{0} {0:?}", tools::Ruler(0))), (1, "ruler Ruler".into()));
    mocky::assert_order!(length, double.with(4), add.with(4, 4), debugged);
}

#[spy]
unsafe extern "C" {
    safe fn abs(abs: i32) -> i32;
    #[link_name = "strlen"]
    fn length(_: *const std::ffi::c_char) -> usize;
    #[allow(dead_code)]
    fn printf(format: *const std::ffi::c_char, ...) -> i32;
}

#[test]
fn an_extern_block_calls_through_until_stubbed() {
    let (absolute, measured) = (spy_abs(), spy_length());
    absolute.with(-1).returns(7);
    assert_eq!((abs(-1), abs(-2), unsafe { length(c"abc".as_ptr()) }), (7, 2, 3));
    assert_eq!(measured.last().returned(), 3);
}

#[spy(wraps = std::env)]
mod env {
    use std::ffi::OsStr;

    pub fn var<K: AsRef<OsStr>>(key: K) -> Result<String, VarError>;
}

mod shop {
    pub async fn restock(order: crate::support::Order) -> u32 {
        order.count
    }
}

#[spy(wraps = shop)]
mod spied_shop {
    pub async fn restock(order: crate::support::Order) -> u32;
}

#[tokio::test]
async fn part_of_another_module_is_open_to_spies() {
    let (var, restock) = (env::spy_var(), spied_shop::spy_restock());
    var.with("MOCKY_COLOUR").returns_ok("blue".into());
    assert_eq!(
        (env::var("MOCKY_COLOUR"), env::var("MOCKY_UNSET")),
        (Ok("blue".into()), Err(env::VarError::NotPresent))
    );
    assert_eq!((env::var_os("MOCKY_COLOUR"), spied_shop::restock(order("a", 2)).await), (None, 2));
    restock.with(order("a", 2)).assert_once();
}
