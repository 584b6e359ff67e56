trait Parcel {
    fn wrap<W>(&self, paper: W);
}

#[mocky::mocky]
trait Counter {
    #[mocky(concrete)]
    fn accept<P: Parcel>(&self, parcel: &P);
}

fn main() {}
