fn main() {
    mocky::function!(unsafe fn());
}
