//! Declarations that mocky's attribute cannot take over as they are.

use futures::executor::block_on;
use mocky::{mock, mocky};

#[mocky(name = MockTorchBase, types(Unit = u8))]
pub trait Torch {
    type Unit;
    fn charge(&self) -> Self::Unit;
}

mocky::mock! {
    #[mocky(strict, extends(Torch), types(Unit = u8))]
    pub struct MockTorch;

    impl Clone for MockTorch {
        fn clone(&self) -> Self {
            let spare = Self::new();
            spare.charge.returns(100);
            spare
        }
    }
}

pub struct Kite;

#[allow(dead_code)]
impl Kite {
    pub fn height(&self) -> u8 { 0 }
}

mocky::mock! {
    #[mocky(strict)]
    pub struct MockKite;
    impl MockKite {
        pub fn height(&self) -> u8;
    }

    impl Clone for MockKite {
        fn clone(&self) -> Self {
            self.duplicate()
        }
    }
}

mod elsewhere {
    impl super::MockKite {
        pub(crate) fn duplicate(&self) -> Self {
            let other = Self::new();
            other.height.returns(2);
            other
        }
    }
}

#[test]
fn a_handwritten_clone_shares_nothing() {
    let (torch, kite) = (MockTorch::new(), MockKite::new());
    torch.charge.returns(1);
    kite.height.returns(1);
    assert_eq!((torch.charge(), torch.clone().charge(), kite.height(), kite.clone().height()), (1, 100, 1, 2));
}

pub trait Tune {
    fn bars(&self) -> u8;
}

impl Tune for u8 {
    fn bars(&self) -> u8 { *self }
}

pub struct Band;

#[allow(dead_code)]
impl Band {
    /// The next tune.
    pub fn play(&self, mut bars: u8) -> impl Tune {
        bars += 1;
        bars
    }
    pub fn size() -> u8 { 4 }
}

mocky::mock! {
    #[mocky(strict)]
    pub struct MockBand;
    impl MockBand {
        pub fn play(&self, mut bars: u8) -> Box<dyn Tune>;
        pub fn size() -> u8;
    }
}

mock! {
    #[mocky(strict)]
    struct MockBusker;
    impl MockBusker {
        fn play(&self) -> Box<dyn Tune + Send>;
    }
}

#[allow(dead_code)]
mod radio {
    pub fn next() -> impl super::Tune { 1 }
}

#[mocky::spy(strict)]
#[allow(unused)]
mod mock_radio {
    pub use super::radio::*;
    pub fn next() -> Box<dyn super::Tune> { unreachable!() }
}

#[test]
fn an_opaque_result_is_a_box() {
    let (band, busker) = (MockBand::new(), MockBusker::new());
    let next = mock_radio::spy_next();
    next.times(..).answers(|| Box::new(3));
    assert_eq!(mock_radio::next().bars(), 3);
    band.play.answers(|bars| Box::new(bars));
    busker.play.answers(|| Box::new(2));
    assert_eq!((band.play(8).bars(), busker.play().bars()), (8, 2));
}

mock! {
    #[mocky(strict)]
    struct MockJar<Content: 'static>;
    impl Tune for MockJar<u8> {
        #[mocky(name = bars_u8)]
        fn bars(&self) -> u8;
    }
    impl Tune for MockJar<Vec<u8>> {
        #[mocky(name = bars_vec_u8)]
        fn bars(&self) -> u8;
    }
}

#[test]
fn each_impl_has_its_own_recorder() {
    let one = MockJar::<u8>::new();
    let many: MockJar<Vec<u8>> = MockJar::default();
    one.bars_u8.returns(1);
    many.bars_vec_u8.returns(9);
    assert_eq!((one.bars(), many.bars()), (1, 9));
}

#[cfg_attr(test, mocky(strict, types(Count = u8)))]
#[cfg_attr(not(test), mocky(strict, types(Count = u64)))]
trait Tally {
    type Count;
    fn total(&self) -> Self::Count;
    #[cfg(all(test, debug_assertions))]
    fn add(&self, amount: &u8) -> bool;
    #[cfg(not(all(test, debug_assertions)))]
    fn add(&self, amount: u8) -> bool;
}

#[test]
#[cfg(all(test, debug_assertions))]
fn the_twin_under_the_tests_condition_is_meant() {
    let tally = MockTally::new();
    tally.total.returns(3.into());
    tally.add.when(|&amount| *amount == 1).returns(true);
    assert_eq!((tally.total(), tally.add(&1)), (3, true));
}

#[mocky(strict)]
#[trait_variant::r#make(Bell: Send)]
#[allow(dead_code)]
pub trait LocalBell {
    async fn pitch() -> u8;
    async fn ring(&self) -> u8;
}

mock! {
    #[mocky(strict)]
    struct MockGong;
    impl Bell for MockGong {
        async fn pitch() -> u8;
        async fn ring(&self) -> u8;
    }
}

#[test]
fn a_variant_leaves_calls_unambiguous() {
    let (pitch, bell, gong) = (mocky::class::<MockLocalBell>(), MockLocalBell::new(), MockGong::new());
    pitch.pitch.times(..).returns(1);
    bell.ring.returns(2);
    gong.ring.returns(3);
    assert_eq!([block_on(MockLocalBell::pitch()), block_on(bell.ring()), block_on(Bell::ring(&gong))], [1, 2, 3]);
}

pub trait Named {
    fn name(&self) -> char;
}

pub trait Pet: Named {
    fn legs(&self) -> u8;
    fn is_tame(&self) -> bool { true }
}

mocky::mock! {
    #[mocky(strict)]
    pub struct MockPet;
    impl Pet for MockPet {
        fn legs(&self) -> u8;
        fn is_tame(&self) -> bool;
    }

    impl Clone for MockPet {
        fn clone(&self) -> Self { Self::new() }
    }
}

impl Named for MockPet {
    fn name(&self) -> char { 'p' }
}

#[test]
fn a_supertrait_by_hand_stays() {
    let pet = MockPet::new();
    pet.legs.returns(4);
    pet.is_tame.returns(false);
    assert_eq!((pet.clone().name(), pet.legs(), pet.is_tame()), ('p', 4, false));
}
