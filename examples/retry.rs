//! Retries and timeouts, tested on tokio's paused clock so that no test waits.
//!
//! `cargo test -p mocky-examples --example retry`

use std::time::Duration;

use tokio::time::{sleep, timeout};

const PATIENCE: Duration = Duration::from_secs(5);

#[cfg_attr(test, mocky::mocky)]
trait Quotes {
    async fn latest(&self, symbol: &str) -> Result<u32, String>;
}

/// Tries three times, waiting one second after the first failure and two after the second.
async fn quote(quotes: &impl Quotes, symbol: &str) -> Result<u32, String> {
    let attempt = async || timeout(PATIENCE, quotes.latest(symbol)).await.unwrap_or(Err("timed out".into()));
    for pause in [1, 2] {
        match attempt().await {
            Ok(price) => return Ok(price),
            Err(_) => sleep(Duration::from_secs(pause)).await,
        }
    }
    attempt().await
}

struct Fixed(u32);

impl Quotes for Fixed {
    async fn latest(&self, _: &str) -> Result<u32, String> {
        Ok(self.0)
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    println!("{:?}", quote(&Fixed(12), "TEA").await);
}

#[cfg(test)]
mod tests {
    use mocky::Outcome;
    use tokio::time::Instant;

    use super::*;

    #[tokio::test(start_paused = true)]
    async fn errors_are_retried_after_longer_and_longer_pauses() {
        let (quotes, start) = (MockQuotes::new(), Instant::now());
        quotes.latest.returns_ok(12);
        quotes.latest.next(2).returns_err("busy".into());

        assert_eq!(quote(&quotes, "TEA").await, Ok(12));
        assert_eq!(start.elapsed(), Duration::from_secs(3));
        quotes.latest.with("TEA").assert_times(3);
    }

    #[tokio::test(start_paused = true)]
    async fn a_call_that_hangs_is_cancelled_and_a_slow_one_is_awaited() {
        let quotes = MockQuotes::new();
        quotes.latest.nth(0).pending();
        quotes.latest.answers_async(|_| async {
            sleep(PATIENCE / 2).await;
            Ok(12)
        });

        assert_eq!(quote(&quotes, "TEA").await, Ok(12));
        assert_eq!(quotes.latest.first().outcome(), Outcome::Cancelled);
        assert_eq!(quotes.latest.last().outcome(), Outcome::Returned);
    }

    #[tokio::test(start_paused = true)]
    async fn it_gives_up_after_three_timeouts() {
        let (quotes, start) = (MockQuotes::new(), Instant::now());
        quotes.latest.pending();

        assert_eq!(quote(&quotes, "TEA").await, Err("timed out".into()));
        assert_eq!(start.elapsed(), 3 * PATIENCE + Duration::from_secs(3));
    }
}
