//! Matchers made of other matchers, or of none.

use std::any::Any;
use std::fmt;

use super::IntoMatcher;
use super::into_matcher::how::Builtin;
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

impl<'m, T: ?Sized> IntoMatcher<'m, T, Builtin> for Anything {
    fn __into_test(self) -> Test<'m> {
        Test::ANY
    }
}

impl<'m, T: ?Sized, How, M: IntoMatcher<'m, T, How>> IntoMatcher<'m, T, Builtin<How>> for Not<M> {
    fn __into_test(self) -> Test<'m> {
        Test::new(Combined(Rule::Not, vec![self.0.__into_test()]))
    }
}

impl<'m, T: ?Sized, How, M: IntoMatcher<'m, T, How>> IntoMatcher<'m, T, Builtin<How>> for Several<Vec<M>> {
    fn __into_test(self) -> Test<'m> {
        Test::new(Combined(self.0, self.1.into_iter().map(M::__into_test).collect()))
    }
}

impl<'m, T: ?Sized, How, M: IntoMatcher<'m, T, How>, const N: usize> IntoMatcher<'m, T, Builtin<How>>
    for Several<[M; N]>
{
    fn __into_test(self) -> Test<'m> {
        Several(self.0, Vec::from(self.1)).__into_test()
    }
}

macro_rules! tuples {
    ($(($_param:ident $matcher:ident $name:ident $how:ident))*) => {
        impl<'m, T: ?Sized, $($how, $matcher: IntoMatcher<'m, T, $how>),*> IntoMatcher<'m, T, Builtin<($($how,)*)>>
            for Several<($($matcher,)*)>
        {
            fn __into_test(self) -> Test<'m> {
                let ($($name,)*) = self.1;
                Test::new(Combined(self.0, vec![$($name.__into_test()),*]))
            }
        }
    };
}

for_each_arity!(tuples);
