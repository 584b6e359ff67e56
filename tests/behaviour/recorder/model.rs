//! Random stubs, counts, steps, calls and resets, against a plain statement of the order of resolution.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mocky::Sequence;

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

struct Counted {
    only: Option<u32>,
    least: usize,
    most: usize,
    value: Option<u32>,
    is_step: bool,
    calls: usize,
}

#[derive(Default)]
struct Model {
    stubs: Vec<Stub>,
    counted: Vec<Counted>,
    /// The index of the latest step that has begun.
    reached: usize,
    is_strict: bool,
    log: Vec<u32>,
}

fn fits(only: Option<u32>, id: u32) -> bool {
    only.is_none_or(|only| only == id)
}

impl Model {
    /// The result, or a part of the failure.
    fn call(&mut self, id: u32) -> Result<u32, &'static str> {
        self.log.push(id);
        let answer = self.count(id)?.or_else(|| self.ordinary(id));
        answer.or((!self.is_strict).then_some(0)).ok_or("has no answer")
    }

    /// The answer of the counted stub that takes the call.
    fn count(&mut self, id: u32) -> Result<Option<u32>, &'static str> {
        let fitting = || self.counted.iter().enumerate().filter(|(_, counted)| fits(counted.only, id));
        if fitting().any(|(_, counted)| counted.only.is_some() && counted.most == 0) {
            return Err("is forbidden");
        }
        let with_room = || fitting().filter(|(_, counted)| counted.calls < counted.most);
        let index = match with_room().find(|(index, counted)| !counted.is_step || *index >= self.reached) {
            Some((index, _)) => index,
            None if with_room().next().is_some() => return Err("too late"),
            None if fitting().next().is_some() => return Err("expects"),
            None => return Ok(None),
        };
        if self.counted[index].is_step {
            if self.counted[..index].iter().any(|earlier| earlier.is_step && earlier.calls < earlier.least) {
                return Err("too early");
            }
            self.reached = index;
        }
        self.counted[index].calls += 1;
        Ok(self.counted[index].value)
    }

    fn ordinary(&mut self, id: u32) -> Option<u32> {
        let earlier = |stub: &Stub| self.log.iter().filter(|logged| fits(stub.only, **logged)).count() - 1;
        let mut fitting: Vec<_> = self.stubs.iter_mut().filter(|stub| fits(stub.only, id)).collect();
        if let Some(stub) = fitting.iter().rfind(|stub| matches!(stub.kind, Kind::Nth(index) if index == earlier(stub)))
        {
            return Some(stub.value);
        }
        for stub in &mut fitting {
            if let Kind::Queued(left @ 1..) = &mut stub.kind {
                *left -= 1;
                return Some(stub.value);
            }
        }
        let newest = |narrowed: bool| {
            fitting.iter().rfind(|stub| matches!(stub.kind, Kind::Lasting) && stub.only.is_some() == narrowed)
        };
        newest(true).or(newest(false)).map(|stub| stub.value)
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

fn apply_counted(shop: &MockShop, order: &Sequence, counted: &Counted) {
    let times = counted.least..=counted.most;
    let stub = match counted.only {
        None => shop.price.times(times),
        Some(0) => shop.price.when(|id| *id == 0).times(times),
        Some(id) => shop.price.with(id).times(times),
    };
    if counted.is_step {
        stub.in_sequence(order);
    }
    if let Some(value) = counted.value {
        stub.returns(value);
    }
}

/// One run, in which `counts` in 22 actions add a counted stub.
fn run(seed: u64, counts: u8) {
    let mut random = fastrand::Rng::with_seed(seed);
    let (shop, mut order, mut model) = (MockShop::new(), Sequence::new(), Model::default());
    mocky::lenient(&shop);
    for value in 1..80 {
        let only = random.bool().then(|| random.u32(..3));
        match random.u8(..22) {
            0 => {
                shop.price.reset();
                (order, model) = (Sequence::new(), Model { is_strict: model.is_strict, ..Model::default() });
            }
            1 => {
                model.is_strict = random.bool();
                if model.is_strict { mocky::strict(&shop) } else { mocky::lenient(&shop) }
            }
            action if action < 2 + counts => {
                let (least, is_step) = (random.usize(..3), random.bool());
                let most = [least, least + 1, usize::MAX][random.usize(..3)];
                let counted = Counted { only, least, most, value: random.bool().then_some(value), is_step, calls: 0 };
                apply_counted(&shop, &order, &counted);
                model.counted.push(counted);
            }
            2..10 => {
                let kinds = [Kind::Nth(random.usize(..8)), Kind::Queued(random.usize(..3)), Kind::Lasting];
                let stub = Stub { only, kind: kinds[random.usize(..3)], value };
                apply(&shop, &stub);
                model.stubs.push(stub);
            }
            _ => {
                let id = random.u32(..3);
                match model.call(id) {
                    Ok(result) => assert_eq!(shop.price(id), result, "seed {seed}, step {value}"),
                    Err(failure) => assert_call_fails(&shop, failure, || shop.price(id)),
                }
            }
        }
    }
    assert_eq!(shop.price.calls().iter().map(|call| *call.id).collect::<Vec<_>>(), model.log, "seed {seed}");
    let are_met = model.counted.iter().all(|counted| counted.calls >= counted.least);
    assert_eq!(catch_unwind(AssertUnwindSafe(|| mocky::verify(&shop))).is_ok(), are_met, "seed {seed}");
    mocky::reset(&shop);
}

#[test]
fn the_mock_agrees_with_the_model() {
    (0..200).for_each(|seed| run(seed, 0));
}

#[test]
fn it_agrees_on_counts_and_sequences_too() {
    (0..300).for_each(|seed| run(seed, 1 + seed as u8 % 5));
}
