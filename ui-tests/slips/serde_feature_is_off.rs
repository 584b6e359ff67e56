trait Serialize {}

#[mocky::mocky]
trait Http {
    fn post(&self, body: impl Serialize) -> u8;
}

fn main() {
    let http = MockHttp::new();
    http.post.answers(|body| body.deserialized::<u8>());
    let _body = mocky::Opaque::json("[1]");
    http.post.with([1]).assert_once();
}
