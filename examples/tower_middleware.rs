//! A tower middleware that gives each request a deadline, tested over a mocked service.
//!
//! `cargo test -p mocky-examples --example tower_middleware`

use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use tower::{Service, ServiceExt};

const DEADLINE: Duration = Duration::from_secs(2);

/// Answers 504 for an inner service that takes too long.
struct Deadline<S>(S);

impl<S> Service<String> for Deadline<S>
where
    S: Service<String, Response = u16, Future: Send + 'static>,
{
    type Response = u16;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<u16, S::Error>> + Send>>;

    fn poll_ready(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.0.poll_ready(cx)
    }

    fn call(&mut self, path: String) -> Self::Future {
        let response = self.0.call(path);
        Box::pin(async move { tokio::time::timeout(DEADLINE, response).await.unwrap_or(Ok(504)) })
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let inner = tower::service_fn(async |_: String| Ok::<_, String>(200));
    println!("{:?}", Deadline(inner).oneshot("/tea".into()).await);
}

#[cfg(test)]
mod tests {
    use mocky::Outcome;

    use super::*;

    mocky::mock! {
        #[mocky(extends(tower::Service<String>), types(Response = u16, Error = String))]
        struct MockInner;
    }

    fn ready_service() -> MockInner {
        let inner = MockInner::new();
        inner.poll_ready.returns(Poll::Ready(Ok(())));
        inner
    }

    #[tokio::test]
    async fn a_prompt_response_passes_through() {
        let inner = ready_service();
        inner.call.with("/tea").returns_ok(200);

        assert_eq!(Deadline(inner.clone()).oneshot("/tea".into()).await, Ok(200));

        mocky::assert_order!(inner.poll_ready, inner.call);
    }

    #[tokio::test(start_paused = true)]
    async fn a_call_that_hangs_is_cancelled() {
        let inner = ready_service();
        inner.call.pending();

        assert_eq!(Deadline(inner.clone()).oneshot("/tea".into()).await, Ok(504));

        assert_eq!(inner.call.last().outcome(), Outcome::Cancelled);
    }

    #[tokio::test]
    async fn a_service_that_is_not_ready_is_not_called() {
        let inner = MockInner::new();
        inner.poll_ready.returns(Poll::Ready(Err("overloaded".into())));

        assert_eq!(Deadline(inner.clone()).oneshot("/tea".into()).await, Err("overloaded".into()));

        inner.call.assert_times(0);
    }
}
