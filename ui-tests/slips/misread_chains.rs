#![deny(deprecated)]

fn main() {
    let price = mocky::function!(fn(id: u8) -> u8);
    price.returns(1).returns(2);
    price.returns(1).times(2);
    price.with(1).returns(1).with(2).returns(2);
}
