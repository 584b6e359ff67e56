//! Spies on a clock of our own and on `std::fs`, in code that takes neither as a parameter.
//!
//! `cargo test -p mocky --example clock_and_file`

#[cfg(not(test))]
use std::fs;
use std::time::{SystemTime, UNIX_EPOCH};

#[cfg(test)]
#[mocky::spy(wraps = std::fs)]
mod fs {
    pub fn read_to_string(path: impl AsRef<std::path::Path>) -> std::io::Result<String>;
}

#[cfg_attr(test, mocky::spy)]
fn now() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs())
}

/// The token in a file of the form `token expiry`, unless it has expired.
fn cached_token(path: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let (token, expiry) = text.trim().split_once(' ')?;
    (now() < expiry.parse().ok()?).then(|| token.to_owned())
}

fn main() {
    println!("{:?}", cached_token("token.txt"));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_is_good_until_its_expiry() {
        let (clock, read) = (spy_now(), fs::spy_read_to_string());
        clock.returns_each([999, 1000]);
        read.returns_ok("abc 1000\n".into());

        assert_eq!([cached_token("token.txt"), cached_token("token.txt")], [Some("abc".into()), None]);
        read.with("token.txt").assert_times(2);
    }

    #[test]
    fn with_no_file_the_clock_is_not_read() {
        // Neither is stubbed, so both watch the real function.
        let (clock, read) = (spy_now(), fs::spy_read_to_string());

        assert_eq!(cached_token("no/such/file"), None);
        read.assert_once();
        clock.assert_never();
    }
}
