struct Cursor<'a, 'b>(&'a mut Vec<&'b str>);

#[mocky::mocky]
trait Store {
    fn seek(&self, cursor: Cursor);
}

fn main() {}
