use mocky::matchers::fields;

#[derive(Clone)]
struct Order {
    item: String,
    count: u32,
}

#[derive(Clone)]
struct Pair(u8, u8);

fn misspelt_field() {
    mocky::function!(fn(Order)).with(fields!(Order { cuont: 1, .. })).assert_never();
}

fn missing_rest() {
    mocky::function!(fn(Order)).with(fields!(Order { count: 1 })).assert_never();
}

fn wrong_type() {
    mocky::function!(fn(Order)).with(fields!(Order { item: true, .. })).assert_never();
}

fn wrong_struct() {
    mocky::function!(fn(Order)).with(fields!(Pair(1, 2))).assert_never();
}

fn rest_first() {
    mocky::function!(fn(Pair)).with(fields!(Pair(.., 2))).assert_never();
}

fn main() {}
