//! The names that mockall exports and generates.

use super::{Namespace, Target};

/// What mockall calls the mock of a type or a module.
pub fn mock_name(real: &str) -> String {
    if real.starts_with(char::is_uppercase) { format!("Mock{real}") } else { format!("mock_{real}") }
}

/// What mockall exports, by module.
pub fn mockall_member(module: &str, name: &str, namespace: Namespace) -> Option<Target> {
    let names = match (module, namespace) {
        // Up to 0.11 it passes on `lazy_static!`, and editors offer that import.
        ("", Namespace::Macro) => "automock mock concretize double lazy_static",
        ("", Namespace::Type) => {
            "predicate Sequence TimesRange Predicate PredicateBooleanExt PredicateBoxExt PredicateFileContentExt \
             PredicateStrExt"
        }
        ("predicate", Namespace::Type) => "str path float",
        ("predicate", Namespace::Value) => "always never function in_hash in_iter eq ne ge gt le lt",
        ("predicate::str", Namespace::Value) => "is_empty contains starts_with ends_with diff similar is_match",
        ("predicate::path", Namespace::Value) => "eq_file exists missing is_dir is_file is_symlink",
        ("predicate::float", Namespace::Value) => "is_close",
        _ => "",
    };
    let path = || if module.is_empty() { name.to_owned() } else { format!("{module}::{name}") };
    names.split_whitespace().any(|known| known == name).then(|| Target::Mockall(path()))
}
