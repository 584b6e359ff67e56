struct Grid;

#[mocky::spy]
impl Grid {
    const fn width() -> u8 {
        8
    }
}

#[mocky::spy]
fn rows() -> impl Future<Output = impl Iterator<Item = u8>> {
    async { 0..Grid::width() }
}

fn main() {
    let width = Grid::spy_width();
    width.returns(1);
    let rows = spy_rows();
    rows.assert_never();
}
