//! The driver of every async call.
//!
//! The arguments are recorded at the call, and [`run`] does the rest when it is polled. Three things can come sooner:
//!
//! - An original that is not an `async fn` may work before it returns its future. So it is called at once if it is to
//!   answer, and [`follow`] awaits that future.
//! - A future that cannot hold the arguments has its stub chosen at the call. See [`detached`](super::detached).
//! - A spied `async fn` that goes on into its own body takes the first steps of `run` itself.

use super::adapter::{AsyncMethod, Step};
use super::typed_call::{BoxedCall, TypedCall};
use crate::engine::call::route::Route;

/// Logs a call, counts it, waits while a gate holds it, chooses its stub, gets the result and logs that.
pub async fn run<Method: AsyncMethod>(mut call: BoxedCall, mut method: Method) -> Method::Output {
    method.advance(&mut call, Step::Admit);
    call.gates().await;
    method.advance(&mut call, Step::Choose);
    let (result, finish) = match call.route() {
        Route::Value | Route::Later | Route::Closure | Route::Contextual | Route::Lent | Route::Obvious => {
            call.reply().await;
            return method.answer(&mut call);
        }
        Route::Original => {
            let (future, finish) = method.original(&call);
            (future.await, finish)
        }
        Route::Async => {
            let (future, finish) = method.start(call);
            let result;
            (call, result) = future.await;
            (result, finish)
        }
    };
    finish(&mut call, &result);
    result
}

/// Awaits the future of an original that was called before the first poll, and gives its output to `finish`.
pub async fn follow<Original, Finish>(mut call: BoxedCall, future: Original, finish: Finish) -> Original::Output
where
    Original: Future,
    Finish: FnOnce(&mut TypedCall, &Original::Output),
{
    call.admit_forwarded().await;
    let result = future.await;
    finish(&mut call, &result);
    result
}
