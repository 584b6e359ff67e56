#[mocky::mocky(extends = Named)]
trait Store {
    fn get(&self) -> u8;
}

fn main() {}
