#[mocky::mocky]
trait Clock {
    #[mocky(guard = NowSpy)]
    fn now(&self) -> u64;
}

fn main() {}
