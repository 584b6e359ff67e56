//! Comparing the whole list of calls.

use std::sync::Arc;

use super::asks::Asks;
use crate::api::recorder::Recorder;
use crate::engine::history::query::Query;
use crate::engine::stubs::narrowing::{Filter, Narrowing};
use crate::typed::failing::raise::OrFail;
use crate::typed::signatures::param::Param;
use crate::typed::signatures::signature::Sig;
use crate::value::arity::for_each_arity;
use crate::value::matchers::IntoMatcher;
use crate::value::matchers::conversion::inference::Hint;
use crate::value::matchers::erased::ErasedMatcher;

#[track_caller]
fn assert_calls<'m>(query: Query<'_, 'm>, calls: &mut dyn Iterator<Item = Arc<[ErasedMatcher<'m>]>>) {
    query
        .assert_calls(calls.map(|matchers| Narrowing::EVERYTHING.and(Filter::Arguments(matchers))).collect())
        .or_raise();
}

macro_rules! assert_calls {
    // One parameter needs no tuple. The page shows this arity, and the others are hidden by their impls.
    (($param:ident $matcher:ident $name:ident $kind:ident)) => {
        assert_calls!(@impl [] [
            ///
            /// For several parameters, each call is a tuple of them. It fails with a diff, and covers the calls for
            /// [`assert_no_other_calls`](crate::assert_no_other_calls).
            ///
            /// ```
            /// let go = mocky::function!(fn(floor: u8));
            /// [3, 8].map(go.as_fn());
            /// go.assert_calls([3, 8]);
            ///
            /// let say = mocky::function!(fn(text: &str, volume: u8));
            /// say.as_fn()("doors", 1);
            /// say.assert_calls([("doors", mocky::matchers::any())]);
            /// ```
        ] $name: $matcher, ($param $matcher $name $kind));
    };
    (@impl [$($on_impl:tt)*] [$($docs:tt)*] $pattern:tt: $call:ty, $(($param:ident $matcher:ident $name:ident $kind:ident))*) => {
        $($on_impl)*
        impl<N, $($param: Param,)* R, T, C, M> Recorder<Sig<N, ($($param,)*), R, T, C>, M> {
            /// Fails unless the matching calls are exactly these, in this order. Each is a value or a
            /// [matcher](crate::matchers), as for `with`.
            $($docs)*
            #[track_caller]
            #[allow(clippy::extra_unused_lifetimes, reason = "with no parameters there is no matcher")]
            pub fn assert_calls<'m, $($matcher: IntoMatcher<'m, $param::Owned, $kind, $param::Form> + Hint<$param::Owned>, $kind),*>(
                &self,
                calls: impl IntoIterator<Item = $call>,
            ) where
                M: Asks<Sig<N, ($($param,)*), R, T, C>>,
            {
                let matchers = |$pattern: $call| -> Arc<[ErasedMatcher<'_>]> { Arc::new([$($name.__into_matcher()),*]) };
                assert_calls(self.__query(), &mut calls.into_iter().map(matchers));
            }
        }
    };
    ($(($param:ident $matcher:ident $name:ident $kind:ident))*) => {
        assert_calls!(@impl [#[doc(hidden)]] [] ($($name,)*): ($($matcher,)*), $(($param $matcher $name $kind))*);
    };
}

for_each_arity!(assert_calls);
