//! Runs an async call of a common signature from start to finish, as [`common_call`](super::common_call) does a sync one.

use super::common_call::{ArgumentFns, ResultFns, common_arities};
use crate::engine::call::route::Route;
use crate::engine::state::slot::Slot;
use crate::typed::answers::family::Family;
use crate::typed::answers::scripted::Scripted;
use crate::typed::signatures::param::{Live, LiveParam, Target};
use crate::value::probes::carrier::Carrier;

macro_rules! common_futures {
    ($([$($_entry:ident)*] ($($_at:tt $name:ident $fns:ident: $param:ident $_passed:ident $_target:ident $_fns:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        #[allow(clippy::too_many_arguments, clippy::type_complexity, reason = "one shape for every arity")]
        impl<$($param: LiveParam,)* R: 'static> Family<($($param,)*), R> {
            /// `arguments` carries them as a tuple. `original` is the receiver and the body of a provided or wrapped
            /// method, which must do nothing until it is polled.
            #[track_caller]
            pub(crate) fn future<$($outer, $inner: $outer,)* Arguments, Receiver, Fut: Future>(
                slot: &Slot,
                arguments: Arguments,
                $($fns: ArgumentFns<Target<$outer, $inner, $param>>,)*
                results: ResultFns<R, Fut::Output>,
                original: Option<(Receiver, fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Fut)>,
            ) -> impl Future<Output = Fut::Output> + use<$($outer, $inner,)* $($param,)* R, Arguments, Receiver, Fut>
            where
                Arguments: Carrier<Cargo = ($(Live<$outer, $inner, $param>,)*)>,
            {
                let ($($name,)*) = arguments.peek().expect("a carrier is loaded on the thread of its call");
                let mut call = slot.prepare(None, &Family::<($($param,)*), ()>::values(slot, $($name, &$fns),*));
                // The blocks keep whatever is not `Send` from living across an `await`.
                async move {
                    {
                        let ($($name,)*) = call.arrived(arguments.peek());
                        Family::<($($param,)*), ()>::admit(&mut call, $($name, &$fns),*);
                    }
                    call.gates().await;
                    let (mut scripted, mut real) = (Scripted::pending(), None);
                    let result = 'answer: {
                        {
                            let ($($name,)*) = call.arrived(arguments.unload());
                            let route = Family::<($($param,)*), ()>::route(&mut call, $(&$name, &$fns,)* original.is_some());
                            match (route, original) {
                                (Route::Original, Some((receiver, body))) => real = Some(body(receiver, $($name),*)),
                                (Route::Async, _) => scripted = Family::<($($param,)*), ()>::start(&call, $($name),*),
                                (Route::Pending, _) => {}
                                (Route::Value, _) => break 'answer (results.shorten)(call.value(results.default)),
                                _ => break 'answer (results.shorten)(Family::<($($param,)*), ()>::answer(&call, $($name),*)),
                            }
                        }
                        match real {
                            Some(real) => real.await,
                            None => (results.shorten)(scripted.await),
                        }
                    };
                    results.finish(&mut call, &result);
                    result
                }
            }
        }
    )*};
}

common_arities!(common_futures);
