#[mocky::mocky]
trait Connection {
    fn ping(&self);
}

#[mocky::mocky]
trait Pool {
    fn size(&self) -> usize;
}

fn main() {
    MockPool::new().size.returns_mock(&MockConnection::new());
}
