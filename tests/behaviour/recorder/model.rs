//! Random stubs, calls and resets, against a plain statement of the order of resolution.

use crate::support::*;

#[derive(Clone, Copy)]
enum Kind {
    Nth(usize),
    Queued(usize),
    Lasting,
}

struct Stub {
    only: Option<u32>,
    kind: Kind,
    value: u32,
}

#[derive(Default)]
struct Model {
    stubs: Vec<Stub>,
    log: Vec<u32>,
}

impl Model {
    fn call(&mut self, id: u32) -> u32 {
        let log = self.log.clone();
        self.log.push(id);
        let earlier = |stub: &Stub| log.iter().filter(|logged| stub.only.is_none_or(|only| only == **logged)).count();
        let mut fitting: Vec<_> =
            self.stubs.iter_mut().filter(|stub| stub.only.is_none_or(|only| only == id)).collect();
        if let Some(stub) = fitting.iter().rfind(|stub| matches!(stub.kind, Kind::Nth(index) if index == earlier(stub)))
        {
            return stub.value;
        }
        for stub in &mut fitting {
            if let Kind::Queued(left @ 1..) = &mut stub.kind {
                *left -= 1;
                return stub.value;
            }
        }
        let newest = |narrowed: bool| {
            fitting.iter().rfind(|stub| matches!(stub.kind, Kind::Lasting) && stub.only.is_some() == narrowed)
        };
        newest(true).or(newest(false)).map_or(0, |stub| stub.value)
    }
}

fn apply(shop: &MockShop, Stub { only, kind, value }: &Stub) {
    let (recorder, value) = (&shop.price, *value);
    match (*only, *kind) {
        (None, Kind::Nth(index)) => _ = recorder.nth(index).returns(value),
        (None, Kind::Queued(1)) => _ = recorder.returns_once(value),
        (None, Kind::Queued(count)) => _ = recorder.next(count).returns(value),
        (None, Kind::Lasting) => _ = recorder.answers(move |_| value),
        (Some(id), Kind::Nth(index)) => _ = recorder.with(id).nth(index).returns(value),
        (Some(id), Kind::Queued(1)) => _ = recorder.when(move |other| *other == id).answers_once(move |_| value),
        (Some(id), Kind::Queued(count)) => _ = recorder.next(count).with(id).returns(value),
        (Some(id), Kind::Lasting) => _ = recorder.with(id).returns(value),
    }
}

#[test]
fn the_mock_agrees_with_the_model() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (shop, mut model) = (MockShop::new(), Model::default());
        mocky::lenient(&shop);
        for value in 1..80 {
            match random.u8(..20) {
                0 => {
                    shop.price.reset();
                    model = Model::default();
                }
                1..8 => {
                    let kind = [Kind::Nth(random.usize(..8)), Kind::Queued(random.usize(..3)), Kind::Lasting]
                        [random.usize(..3)];
                    let stub = Stub { only: random.bool().then(|| random.u32(..3)), kind, value };
                    apply(&shop, &stub);
                    model.stubs.push(stub);
                }
                _ => {
                    let id = random.u32(..3);
                    assert_eq!(shop.price(id), model.call(id), "seed {seed}, step {value}");
                }
            }
        }
        assert_eq!(shop.price.calls().iter().map(|call| *call.id).collect::<Vec<_>>(), model.log, "seed {seed}");
    }
}
