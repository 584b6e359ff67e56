//! Matchers made of other matchers, or of none.

use std::any::Any;
use std::fmt;

use super::IntoMatcher;
use super::how::Builtin;
use super::inference::Hint;
use super::test::{Check, Test};
use crate::value::arity::for_each_arity;

/// See [`any`].
#[derive(Clone, Copy)]
pub struct Anything;

/// See [`not`].
#[derive(Clone, Copy)]
pub struct Not<M>(M);

/// See [`all_of`] and [`any_of`].
#[derive(Clone, Copy)]
pub struct Several<List>(Rule, List);

#[derive(Clone, Copy)]
enum Rule {
    Not,
    AllOf,
    AnyOf,
}

/// Matches every value, even one that the log could not copy.
///
/// ```
/// let put = mocky::function!(fn(key: &str, value: u8));
/// put.as_fn()("a", 1);
/// put.with("a", mocky::matchers::any()).assert_once();
/// ```
pub fn any() -> Anything {
    Anything
}

/// Matches what a value or matcher does not.
///
/// ```
/// let exit = mocky::function!(fn(code: i32));
/// exit.as_fn()(2);
/// exit.with(mocky::matchers::not(0)).assert_once();
/// ```
pub fn not<M>(matcher: M) -> Not<M> {
    Not(matcher)
}

/// Matches what every value or matcher in a tuple, array or `Vec` does.
///
/// ```
/// use mocky::matchers::{all_of, not, within};
///
/// let listen = mocky::function!(fn(port: u16));
/// listen.as_fn()(8080);
/// listen.with(all_of((within(1024..), not(8000)))).assert_once();
/// ```
pub fn all_of<List>(matchers: List) -> Several<List> {
    Several(Rule::AllOf, matchers)
}

/// Matches what at least one value or matcher in a tuple, array or `Vec` does.
///
/// ```
/// let request = mocky::function!(fn(verb: &str));
/// request.as_fn()("HEAD");
/// request.with(mocky::matchers::any_of(["GET", "HEAD"])).assert_once();
/// ```
pub fn any_of<List>(matchers: List) -> Several<List> {
    Several(Rule::AnyOf, matchers)
}

struct Combined<'m>(Rule, Vec<Test<'m>>);

impl Check for Combined<'_> {
    fn check(&self, value: &dyn Any) -> bool {
        let mut tests = self.1.iter();
        match self.0 {
            Rule::Not => !tests.any(|test| test.check(value)),
            Rule::AllOf => tests.all(|test| test.check(value)),
            Rule::AnyOf => tests.any(|test| test.check(value)),
        }
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut call = f.debug_tuple(match self.0 {
            Rule::Not => "not",
            Rule::AllOf => "all_of",
            Rule::AnyOf => "any_of",
        });
        self.1.iter().fold(&mut call, |call, test| call.field(test)).finish()
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, T: ?Sized, Form> IntoMatcher<'m, T, Builtin, Form> for Anything {
    fn __into_test(self) -> Test<'m> {
        Test::ANY
    }
}

macro_rules! combined {
    ($([$($generics:tt)*] $ty:ty, $inner:ty, |$this:ident| $combined:expr;)*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<'m, T: ?Sized, Form, $($generics)*> IntoMatcher<'m, T, Builtin<$inner>, Form> for $ty {
            fn __into_test(self) -> Test<'m> {
                let $this = self;
                Test::new($combined)
            }
        }
    )*};
}

combined! {
    [How, M: IntoMatcher<'m, T, How, Form> + Hint<T>] Not<M>, How,
        |not| Combined(Rule::Not, vec![not.0.__into_test()]);
    [How, M: IntoMatcher<'m, T, How, Form> + Hint<T>] Several<Vec<M>>, How,
        |list| Combined(list.0, list.1.into_iter().map(M::__into_test).collect());
    [How, M: IntoMatcher<'m, T, How, Form> + Hint<T>, const N: usize] Several<[M; N]>, How,
        |list| Combined(list.0, list.1.into_iter().map(M::__into_test).collect());
}

macro_rules! tuples {
    ($(($_param:ident $matcher:ident $name:ident $how:ident))*) => {
        combined! {
            [$($how, $matcher: IntoMatcher<'m, T, $how, Form> + Hint<T>),*] Several<($($matcher,)*)>, ($($how,)*),
                |list| {
                    let ($($name,)*) = list.1;
                    Combined(list.0, vec![$($name.__into_test()),*])
                };
        }
    };
}

for_each_arity!(tuples);
