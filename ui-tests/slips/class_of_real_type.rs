struct Client;

fn main() {
    let _class = mocky::class::<Client>();
}
