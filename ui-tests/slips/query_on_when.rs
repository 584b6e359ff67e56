#[derive(Clone)]
struct Token<'a>(&'a str);

#[mocky::mocky]
trait Parser {
    fn feed(&self, token: Token);
}

fn main() {
    let parser = MockParser::new();
    parser.feed.when(|token| token.0.is_empty()).assert_once();
}
