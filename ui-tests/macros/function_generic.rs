fn main() {
    mocky::function!(fn(text: impl ToString));
}
