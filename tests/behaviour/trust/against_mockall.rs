//! Random scripts of counted stubs, sequences and calls, played on mockall and on mocky.
//!
//! `MOCKY_SCRIPTS=100000` plays more of them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mockall::predicate::eq;

mod theirs {
    #[mockall::automock]
    pub trait Store {
        fn get(&self, id: u8) -> usize;
        fn put(&self, id: u8) -> usize;
        fn emit<T: 'static>(&self, id: u8, event: T) -> usize;
    }
}

mod ours {
    #[mocky::mocky(strict)]
    pub trait Store {
        fn get(&self, id: u8) -> usize;
        fn put(&self, id: u8) -> usize;
        fn emit<T: 'static>(&self, id: u8, event: T) -> usize;
    }
}

const METHODS: u8 = 4;

#[derive(Debug)]
struct Stub {
    method: u8,
    only: Option<u8>,
    least: usize,
    most: usize,
    sequences: Vec<usize>,
}

#[derive(Debug)]
struct Script {
    stubs: Vec<Stub>,
    /// Each has its method and its id.
    calls: Vec<(u8, u8)>,
}

/// Which stub answered each call, up to the first that failed, and whether the whole script passed.
type Ending = (Vec<usize>, bool);

fn script(seed: u64) -> Script {
    let mut random = fastrand::Rng::with_seed(seed);
    let methods = random.u8(1..=METHODS);
    let stub = |random: &mut fastrand::Rng| {
        let least = random.usize(..3);
        let most = [least, least + 1, 1000][random.usize(..3)];
        // A narrowed `times(0)` always forbids, which is a documented difference.
        let only = (most > 0 && random.bool()).then(|| random.u8(..2));
        let sequences = [vec![], vec![0], vec![0], vec![1]].into_iter().nth(random.usize(..4)).unwrap();
        Stub { method: random.u8(..methods), only, least, most, sequences }
    };
    let stubs: Vec<_> = (0..random.usize(1..6)).map(|_| stub(&mut random)).collect();
    // Calls that follow the stubs, with a few slips, pass about as often as they fail.
    let mut calls = Vec::new();
    for stub in &stubs {
        for _ in 0..random.usize(stub.least..=stub.most.min(stub.least + 1)) {
            calls.push((stub.method, stub.only.unwrap_or(random.u8(..2))));
        }
    }
    for _ in 0..random.usize(..3) {
        let at = random.usize(..=calls.len());
        match random.bool() {
            true if at < calls.len() => _ = calls.remove(at),
            _ => calls.insert(at, (random.u8(..methods), random.u8(..2))),
        }
    }
    Script { stubs, calls }
}

macro_rules! play {
    ($store:ident, $script:ident) => {{
        let mut answers = Vec::new();
        let calls = AssertUnwindSafe(|| {
            let store = $store;
            for &(method, id) in &$script.calls {
                answers.push(match method {
                    0 => store.get(id),
                    1 => store.put(id),
                    2 => store.emit(id, 'a'),
                    _ => store.emit(id, true),
                });
            }
        });
        let passed = catch_unwind(calls).is_ok();
        (answers, passed)
    }};
}

fn on_mockall(script: &Script) -> Ending {
    use theirs::Store;
    let mut store = theirs::MockStore::new();
    let mut sequences = [mockall::Sequence::new(), mockall::Sequence::new()];
    for (index, stub) in script.stubs.iter().enumerate() {
        macro_rules! expect {
            ($method:expr $(, $any:expr)?) => {{
                let expectation = $method.times(stub.least..=stub.most).return_const(index);
                if let Some(id) = stub.only {
                    expectation.with(eq(id) $(, $any)?);
                }
                stub.sequences.iter().for_each(|&at| _ = expectation.in_sequence(&mut sequences[at]));
            }};
        }
        match stub.method {
            0 => expect!(store.expect_get()),
            1 => expect!(store.expect_put()),
            2 => expect!(store.expect_emit::<char>(), mockall::predicate::always()),
            _ => expect!(store.expect_emit::<bool>(), mockall::predicate::always()),
        }
    }
    play!(store, script)
}

fn on_mocky(script: &Script) -> Ending {
    use ours::Store;
    let store = ours::MockStore::new();
    let sequences = [mocky::Sequence::new(), mocky::Sequence::new()];
    for (index, stub) in script.stubs.iter().enumerate() {
        macro_rules! expect {
            ($method:expr $(, $any:expr)?) => {{
                let counted = match stub.only {
                    Some(id) => $method.with(id $(, $any)?).times(stub.least..=stub.most),
                    None => $method.times(stub.least..=stub.most),
                };
                stub.sequences.iter().for_each(|&at| _ = counted.in_sequence(&sequences[at]));
                counted.returns(index);
            }};
        }
        match stub.method {
            0 => expect!(store.get),
            1 => expect!(store.put),
            2 => expect!(store.emit.of::<char>(), mocky::matchers::any()),
            _ => expect!(store.emit.of::<bool>(), mocky::matchers::any()),
        }
    }
    play!(store, script)
}

#[test]
fn each_call_takes_the_same_stub_and_each_script_ends_alike() {
    let scripts = std::env::var("MOCKY_SCRIPTS").map_or(1000, |count| count.parse().unwrap());
    let mut passed = 0;
    let mut differences = Vec::new();
    for seed in 0..scripts {
        let script = script(seed);
        let [theirs, ours] = [on_mockall, on_mocky].map(|play| play(&script));
        passed += u64::from(ours.1);
        if theirs != ours {
            differences.push(format!("seed {seed}: mockall {theirs:?}, mocky {ours:?}, {script:?}"));
        }
    }
    println!("{passed} of {scripts} scripts passed, and {} differed", differences.len());
    differences.sort_by_key(String::len);
    assert!(differences.is_empty(), "{:#?}", &differences[..differences.len().min(8)]);
    assert!((scripts / 5..scripts * 4 / 5).contains(&passed), "the scripts should try both endings");
}
