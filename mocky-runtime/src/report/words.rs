//! Small pieces of wording.

/// `1 call`, `2 calls`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `UserStore` as `user_store`.
pub(super) fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut follows_lowercase = false;
    for c in name.chars() {
        if c.is_uppercase() && follows_lowercase {
            snake.push('_');
        }
        snake.push(c);
        follows_lowercase = c.is_lowercase();
    }
    snake.to_lowercase()
}

/// `src/lib.rs:7`
pub(super) fn place(location: &std::panic::Location<'_>) -> String {
    format!("{}:{}", location.file(), location.line())
}
