//! The exit status of a run, and what it prints. Each case is an ignored test, run here in a child process.

mod green;
mod red;

use std::process::Command;

#[mocky::mocky]
trait Mailer {
    fn send(&self);
    fn queued(&self) -> u8;
    fn limit() -> u8;
}

/// A mock that expects one `send`.
fn expecting() -> MockMailer {
    let mailer = MockMailer::new();
    mailer.send.times(1);
    mailer
}

struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn run(arguments: &[&str], mode: &str) -> Run {
    let mut child = Command::new(std::env::current_exe().unwrap());
    let output = child.arg("--ignored").args(arguments).env("MOCKY_LOST", mode).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), stdout, stderr }
}

/// The cases in one module.
fn cases(module: &str) -> Vec<String> {
    let listed = run(&[module, "--list"], "").stdout;
    let cases: Vec<_> = listed.lines().filter_map(|line| line.strip_suffix(": test")).map(str::to_owned).collect();
    assert!(!cases.is_empty(), "{listed}");
    cases
}

#[test]
fn each_lost_failure_fails_the_run_and_names_its_test() {
    for threads in ["--test-threads=1", "--test-threads=8"] {
        let Run { status, stdout, stderr } = run(&["red::", "green::", threads], "");
        assert!(stdout.contains("test result: ok."), "{stdout}");
        assert_eq!(status, Some(101), "{stderr}");
        let verdict = stderr.lines().find(|line| line.starts_with("error: ")).unwrap();
        for case in cases("red::") {
            assert!(verdict.contains(&format!("`{case}`")), "{case} is not in:\n{stderr}");
        }
        assert!(!stderr.contains("green::"), "{stderr}");
    }
}

#[test]
fn a_run_that_is_right_is_green_and_silent() {
    for threads in ["--test-threads=1", "--test-threads=8"] {
        let Run { status, stdout, stderr } = run(&["green::", threads], "");
        assert_eq!((status, stderr.as_str()), (Some(0), ""), "{stdout}");
    }
}

/// These are the arguments with which cargo-nextest gives each test a process.
#[test]
fn a_test_that_runs_alone_gets_the_same_verdict() {
    for (module, expected) in [("red::", 101), ("green::", 0)] {
        for case in cases(module) {
            let Run { status, stderr, .. } = run(&["--exact", &case, "--nocapture"], "");
            assert_eq!(status, Some(expected), "{case}: {stderr}");
        }
    }
}

#[test]
fn the_report_says_what_was_lost_and_what_to_do() {
    let stderr = run(&["--exact", "red::leaked"], "").stderr;
    let line = stderr.split_once("main.rs:").and_then(|(_, rest)| rest.split_once(':')).unwrap().0;
    expect_test::expect![[r#"
        mocky: `red::leaked` ended, and no handle was left to raise this failure:
        1 counted stub did not get enough calls

        unmet:
            tests/lost/main.rs:LINE: MockMailer.send expects 1 call, but had 0

        error: mocky fails this run, because a failure was lost in `red::leaked`.
        To have the harness fail the test itself, put `#[mocky::checked]` on it.
        If the test means the failure, call `mocky::take_failures`.
    "#]]
    .assert_eq(&stderr.replace(line, "LINE"));
}

#[test]
fn the_environment_can_make_it_a_warning() {
    let Run { status, stderr, .. } = run(&["--exact", "red::leaked"], "warn");
    assert!(status == Some(0) && stderr.contains("did not get enough calls") && !stderr.contains("error"), "{stderr}");
}

#[test]
fn what_may_be_no_failure_of_a_test_is_only_a_warning() {
    for case in cases("warned::") {
        let Run { status, stderr, .. } = run(&["--exact", &case], "");
        assert!(status == Some(0) && stderr.contains("has no answer"), "{case}: {stderr}");
    }
}

#[test]
fn a_mock_that_tests_share_is_judged_at_exit() {
    let status = |cases: &[&str]| run(&[cases, &["--test-threads=1"]].concat(), "").status;
    assert_eq!(status(&["statics::a_"]), Some(101));
    assert_eq!(status(&["statics::a_", "statics::b_"]), Some(0));
    assert_eq!(status(&["statics::a_", "statics::b_", "statics::c_"]), Some(0));
    assert_eq!(status(&["statics::a_", "statics::b_", "statics::d_"]), Some(101));
}

mod warned {
    use super::*;

    #[test]
    #[ignore = "run in a child process"]
    fn call_after_its_test() {
        let mailer = std::thread::spawn(MockMailer::new).join().unwrap();
        _ = std::thread::spawn(move || mailer.queued()).join();
    }

    #[test]
    #[ignore = "run in a child process"]
    fn unguarded_call_on_a_thread() {
        _ = std::thread::spawn(MockMailer::limit).join();
    }
}

mod statics {
    use std::sync::LazyLock;

    use super::*;

    static MAILER: LazyLock<MockMailer> = LazyLock::new(expecting);

    #[test]
    #[ignore = "run in a child process"]
    fn a_makes_it() {
        MAILER.send.assert_never();
    }

    #[test]
    #[ignore = "run in a child process"]
    fn b_meets_its_count() {
        MAILER.send();
    }

    #[test]
    #[ignore = "run in a child process"]
    #[should_panic = "has no answer"]
    fn c_fails_on_it() {
        MAILER.queued.returns_once(1);
        _ = (MAILER.queued(), MAILER.queued());
    }

    #[test]
    #[ignore = "run in a child process"]
    fn d_loses_a_failure() {
        MAILER.queued.returns_once(1);
        _ = std::thread::spawn(|| MAILER.queued() + MAILER.queued()).join();
    }
}
