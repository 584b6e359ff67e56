//! A lost failure also fails a test binary that has a `main` of its own, however that ends.

use std::process::{Command, exit};

fn main() {
    if let Ok(ending) = std::env::var("ENDING") {
        let flush = mocky::function!(fn());
        flush.times(1);
        if ending.contains("met") {
            flush.as_fn()();
        }
        std::mem::forget(flush);
        if ending.contains("exit") {
            exit(0);
        }
    } else if !std::env::args().any(|argument| argument == "--list") {
        for (ending, expected) in [("return", 101), ("exit", 101), ("met, return", 0), ("met, exit", 0)] {
            let output = Command::new(std::env::current_exe().unwrap()).env("ENDING", ending).output().unwrap();
            assert_eq!((output.status.code(), output.stderr.is_empty()), (Some(expected), expected == 0), "{ending}");
        }
    }
}
