//! `withf` takes `&T` for a `&T`, and `when` takes `&&T`.
use mocky::mocky;

#[derive(Clone, PartialEq)]
struct Frame {
    id: u8,
}

#[mocky(strict)]
trait Link {
    fn send(&self, frame: &Frame, name: &str, retries: u8) -> u8;
    fn fill(&self, buffer: &mut [u8], limit: &u8) -> u8;
}

fn is_last(frame: &Frame, _: &str, _: &u8) -> bool {
    frame.id == 9
}

#[test]
fn shared_references() {
    let link = MockLink::new();
    let named = |wanted: &'static str| move |_: &Frame, name: &str, _: &u8| name == wanted;
    link.send.when(|frame, name, retries| frame.id == 1 && name.is_empty() && *retries == 0).times(..).returns(1);
    link.send.when(|&frame, &name, _| *frame == Frame { id: 2 } && name == "b").times(..).returns(2);
    link.send.when(|&frame: &&Frame, _: &&str, _| frame.clone() == Frame { id: 3 }).times(..).returns(3);
    link.send.when(|Frame { id }, _, &retries| *id == retries).times(..).returns(4);
    link.send.when(move |frame, name, retries| is_last(*frame, *name, retries)).times(..).returns(5);
    link.send.when({ let accepts = named("f"); move |frame, name, retries| accepts(*frame, *name, retries) }).times(..).returns(6);
    let calls = [(1, "", 0), (2, "b", 0), (3, "", 0), (4, "", 4), (9, "", 0), (8, "f", 0)];
    assert_eq!(calls.map(|(id, name, retries)| link.send(&Frame { id }, name, retries)), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn mutable_references() {
    let link = MockLink::new();
    link.fill.when(|buffer, &&limit| { let buffer = &**buffer; buffer == [limit] }).times(..).returns(1);
    link.fill.when(|buffer: &&mut [u8], _| buffer[0] == 7).times(..).answers(|buffer, limit| {
        buffer[0] = *limit;
        2
    });
    let mut buffer = [7];
    assert_eq!([link.fill(&mut buffer, &3), link.fill(&mut buffer, &3)], [2, 1]);
}
