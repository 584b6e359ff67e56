//! Names the caller where `#[track_caller]` could not, which is through `dyn` and function pointers.

use std::backtrace::Backtrace;
use std::panic::Location;
use std::path::Path;

/// Where a method is passed as a function, as in `map(Mock::get)`, the call is std's.
pub(super) fn is_in_std(location: &Location<'_>) -> bool {
    Path::new(location.file()).ends_with("library/core/src/ops/function.rs")
}

const LIBRARIES: [&str; 5] = ["std::", "core::", "alloc::", "rust_begin", "__rust"];

fn is_library_file(place: &str) -> bool {
    place.starts_with("/rustc/")
        || ["rustlib/src/rust/library", "mocky-runtime"].iter().any(|part| place.contains(part))
}

/// Our name may be anywhere in a frame, as in `<() as mocky_runtime::Calls>::call` or `<bool>::then::<mocky_runtime::..>`.
fn is_ours(function: &str) -> bool {
    function.contains("mocky_runtime::")
}

/// The first frame outside mocky, std and the mocked method itself.
pub(super) fn from_backtrace(mock: &str, method: &str) -> Option<String> {
    let trace = Backtrace::force_capture().to_string();
    let mut lines = trace.lines();
    while let Some(line) = lines.next() {
        let Some((_, function)) = line.split_once(": ") else { continue };
        if function == "<unknown>" {
            // With no symbols, ours cannot be told from the user's.
            return None;
        }
        let place = lines.clone().next().and_then(|line| line.trim_ascii_start().strip_prefix("at "));
        let place = place.map(|place| place.strip_prefix("./").unwrap_or(place));
        let bare = function.trim_start_matches(['<', '&']);
        // With line tables alone, a function has no path, and only its file tells whose it is.
        let is_library = is_ours(function)
            || LIBRARIES.iter().any(|prefix| bare.starts_with(prefix))
            || place.is_some_and(is_library_file);
        let is_method = !method.is_empty() && function.split("::").any(|name| name.split('{').next() == Some(method));
        let is_generated =
            function.contains("__Mocky") || (is_method && (function.contains(mock) || !function.contains("::")));
        if !is_library && !is_generated {
            return Some(match place {
                Some(place) => format!("{place}, in {function}"),
                None => format!("{function} (build with debug info for its line)"),
            });
        }
    }
    None
}
