//! `checked` and `isolated` beside other crates' test attributes, and what `isolated` does with its process.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

const AMPLE: Duration = Duration::from_secs(120);

/// Fails a mock where only a checked test notices.
fn lose_a_failure() {
    let size = mocky::function!(fn() -> u8);
    _ = thread::spawn(move || size.as_fn()()).join();
}

/// The same tests for both attributes, since `isolated` implies `checked`.
macro_rules! in_every_order {
    ($module:ident, $ours:path) => {
        mod $module {
            use rstest::rstest;
            use serial_test::serial;
            use test_case::test_case;

            use super::{AMPLE, lose_a_failure};

            #[$ours]
            #[rstest]
            #[case(1)]
            #[case::named(2)]
            #[should_panic = "has no answer"]
            fn above_cases(#[case] _id: u8, #[values(1, 2)] _value: u8) {
                lose_a_failure();
            }

            #[rstest]
            #[case("a")]
            #[case("b")]
            #[$ours]
            #[should_panic = "has no answer"]
            fn below_cases<'a>(#[case] _text: &'a str, #[values("c")] _other: &'a str) {
                lose_a_failure();
            }

            #[$ours]
            #[rstest]
            #[case(1)]
            #[case(2)]
            #[timeout(AMPLE)]
            #[should_panic = "has no answer"]
            fn above_timeout(#[case] _id: u8) {
                lose_a_failure();
            }

            #[rstest]
            #[timeout(AMPLE)]
            #[serial(timeout)]
            #[$ours]
            #[should_panic = "has no answer"]
            fn below_timeout() {
                lose_a_failure();
            }

            #[$ours]
            #[rstest]
            #[case(1)]
            #[case(2)]
            #[tokio::test]
            #[should_panic = "has no answer"]
            async fn above_async_cases(#[case] _id: u8) {
                lose_a_failure();
            }

            #[$ours]
            #[test_case(1)]
            #[test_case(2)]
            #[should_panic = "has no answer"]
            fn above_test_case(_id: u8) {
                lose_a_failure();
            }

            #[test_case(1)]
            #[$ours]
            #[test_case(2)]
            #[tokio::test]
            #[should_panic = "has no answer"]
            async fn among_test_cases(_id: u8) {
                lose_a_failure();
            }

            #[serial(result)]
            #[$ours]
            #[tokio::test]
            async fn with_a_result() -> Result<(), std::num::ParseIntError> {
                "1".parse::<u8>().map(drop)
            }
        }
    };
}

in_every_order!(checked, mocky::checked);
in_every_order!(isolated, mocky::isolated);

#[mocky::checked]
#[test]
fn a_namesake_of_rstests_function_runs_as_written() {
    fn execute_with_timeout_sync(double: impl Fn(u8) -> u8) -> u8 {
        double(2) + double(3)
    }
    assert_eq!(execute_with_timeout_sync(move |number| number * 2), 10);
}

fn scratch(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// Tests that the ones below run in another harness, which `RUN` gives a folder of its own.
mod driven {
    use serial_test::{file_serial, parallel, serial};

    use super::*;

    fn folder() -> PathBuf {
        env::var_os("RUN").unwrap().into()
    }

    fn alone(name: &str) {
        fs::create_dir(folder().join(name)).expect("two tests overlap");
        thread::sleep(Duration::from_millis(200));
        fs::remove_dir(folder().join(name)).unwrap();
    }

    /// Returns once the driver has made the file.
    fn wait_for_release() {
        let released = (0..AMPLE.as_millis() / 10).any(|_| {
            thread::sleep(Duration::from_millis(10));
            folder().join("released").exists()
        });
        assert!(released);
    }

    macro_rules! exclusive {
        ($($(#[$attribute:meta])* [$($asyncness:tt)?] $name:ident $lock:literal;)*) => {$(
            $(#[$attribute])*
            #[ignore = "run by another test"]
            $($asyncness)? fn $name() {
                alone($lock);
            }
        )*};
    }

    exclusive! {
        #[test] #[serial] #[mocky::isolated] [] locked_below "memory";
        #[mocky::isolated] #[test] #[serial] [] locked_above "memory";
        #[serial] #[tokio::test] #[mocky::isolated] [async] locked_as_a_future "memory";
        #[tokio::test] #[serial] #[mocky::isolated] [async] locked_around_a_runtime "memory";
        #[test] #[parallel] #[mocky::isolated] [] locked_in_parallel "memory";
        #[test] #[serial] [] locked_in_the_parent "memory";
        #[test] #[file_serial(mocky)] #[mocky::isolated] [] locked_below_a_file "file";
        #[mocky::isolated] #[test] #[file_serial(mocky)] [] locked_above_a_file "file";
    }

    #[mocky::isolated]
    #[test]
    #[ignore = "run by another test"]
    fn prints_and_waits() {
        println!("\nto stdout");
        eprintln!("to stderr");
        wait_for_release();
    }

    #[mocky::isolated]
    #[test]
    #[ignore = "run by another test"]
    #[expect(clippy::zombie_processes, reason = "it is to outlive the test")]
    fn starts_a_daemon() {
        harness("daemon_itself", &folder()).spawn().unwrap();
    }

    #[test]
    #[ignore = "run by another test"]
    fn daemon_itself() {
        wait_for_release();
    }
}

fn harness(filter: &str, folder: &std::path::Path) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([&format!("driven::{filter}"), "--ignored"]).env("RUN", folder);
    command
}

fn new_folder(name: &str) -> PathBuf {
    let folder = scratch(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn serial_tests_never_overlap() {
    let output = harness("locked", &new_folder("serial")).arg("--test-threads=8").output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(text.contains("8 passed"), "{text}");
}

#[test]
fn output_is_not_held_back() {
    let folder = new_folder("output");
    let mut command = harness("prints_and_waits", &folder);
    let mut run = command.arg("--nocapture").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert!(BufReader::new(run.stdout.as_mut().unwrap()).lines().any(|line| line.unwrap() == "to stdout"));
    assert!(BufReader::new(run.stderr.as_mut().unwrap()).lines().any(|line| line.unwrap() == "to stderr"));
    fs::write(folder.join("released"), "").unwrap();
    assert!(run.wait().unwrap().success());
}

#[test]
fn a_process_that_the_test_starts_is_not_waited_for() {
    let folder = new_folder("daemon");
    let start = std::time::Instant::now();
    let output = harness("starts_a_daemon", &folder).output().unwrap();
    fs::write(folder.join("released"), "").unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"));
    // The daemon gives up only after that long.
    assert!(start.elapsed() < AMPLE);
}

#[mocky::isolated]
#[test]
#[should_panic = "after the inner one"]
fn an_isolated_function_may_call_another() {
    #[mocky::isolated]
    fn inner() {}

    inner();
    panic!("after the inner one");
}

mod leaving_early {
    use std::num::ParseIntError;

    use rstest::rstest;

    use super::AMPLE;

    #[mocky::spy]
    fn now() -> u8 {
        0
    }

    type Outcome = Result<(), ParseIntError>;

    fn parse_with_a_clock(text: &str) -> Outcome {
        let clock = spy_now();
        clock.returns(7);
        if text.parse::<u8>()? > 1 {
            assert_eq!(now(), 7);
        }
        Ok(())
    }

    /// Runs a test that returns a value, which `should_panic` does not allow.
    fn message_of(test: fn() -> Outcome) -> String {
        *std::thread::spawn(test).join().unwrap_err().downcast().unwrap()
    }

    #[test]
    fn the_error_comes_before_a_guards_complaint() {
        #[mocky::checked]
        fn test() -> Outcome {
            parse_with_a_clock("x")
        }

        let message = message_of(test);
        assert!(message.starts_with("the test returned an error: ParseIntError"), "{message}");
        assert!(message.contains("now"), "{message}");
    }

    #[test]
    fn with_no_error_the_complaint_stands_alone() {
        #[mocky::checked]
        fn test() -> Outcome {
            parse_with_a_clock("1")
        }

        let message = message_of(test);
        assert!(message.contains("now") && !message.contains("returned an error"), "{message}");
    }

    #[mocky::isolated]
    #[rstest]
    #[case("x")]
    #[timeout(AMPLE)]
    #[should_panic = "the test returned an error: ParseIntError"]
    fn so_it_does_in_an_isolated_test(#[case] text: &'static str) -> Outcome {
        parse_with_a_clock(text)
    }
}
