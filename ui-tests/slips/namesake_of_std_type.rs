#[derive(Clone, Debug)]
struct String(u8);

#[mocky::mocky]
trait Guitar {
    fn tune(&self, string: &String);
}

fn main() {}
