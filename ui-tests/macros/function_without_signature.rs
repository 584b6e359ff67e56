fn main() {
    mocky::function!(u8 -> u8);
}
