//! Declarations that mocky's attribute cannot take over as they are.

use futures::executor::block_on;
use mockall::{automock, mock};

#[automock(type Unit = u8;)]
pub trait Torch {
    type Unit;
    fn charge(&self) -> Self::Unit;
}

impl Clone for MockTorch {
    fn clone(&self) -> Self {
        let mut spare = Self::new();
        spare.expect_charge().return_const(100);
        spare
    }
}

pub struct Kite;

#[automock]
#[allow(dead_code)]
impl Kite {
    pub fn height(&self) -> u8 { 0 }
}

mod elsewhere {
    impl Clone for super::MockKite {
        fn clone(&self) -> Self {
            let mut other = Self::new();
            other.expect_height().return_const(2);
            other
        }
    }
}

#[test]
fn a_handwritten_clone_shares_nothing() {
    let (mut torch, mut kite) = (MockTorch::new(), MockKite::new());
    torch.expect_charge().return_const(1);
    kite.expect_height().return_const(1);
    assert_eq!((torch.charge(), torch.clone().charge(), kite.height(), kite.clone().height()), (1, 100, 1, 2));
}

pub trait Tune {
    fn bars(&self) -> u8;
}

impl Tune for u8 {
    fn bars(&self) -> u8 { *self }
}

pub struct Band;

#[automock]
#[allow(dead_code)]
impl Band {
    /// The next tune.
    pub fn play(&self, mut bars: u8) -> impl Tune {
        bars += 1;
        bars
    }
    pub fn size() -> u8 { 4 }
}

mock! {
    Busker {
        fn play(&self) -> impl Tune + Send;
    }
}

#[automock]
#[allow(dead_code)]
mod radio {
    pub fn next() -> impl super::Tune { 1 }
}

#[test]
fn an_opaque_result_is_a_box() {
    let (mut band, mut busker) = (MockBand::new(), MockBusker::new());
    let next = mock_radio::next_context();
    next.expect().returning(|| Box::new(3));
    assert_eq!(mock_radio::next().bars(), 3);
    band.expect_play().returning(|bars| Box::new(bars));
    busker.expect_play().returning(|| Box::new(2));
    assert_eq!((band.play(8).bars(), busker.play().bars()), (8, 2));
}

mock! {
    r#Jar<Content: 'static> {}
    impl Tune for Jar<u8> {
        fn bars(&self) -> u8;
    }
    impl Tune for Jar<Vec<u8>> {
        fn bars(&self) -> u8;
    }
}

#[test]
fn each_impl_has_its_own_recorder() {
    let mut one = MockJar::<u8>::new();
    let mut many: MockJar<Vec<u8>> = MockJar::new();
    one.expect_bars().return_const(1);
    many.expect_bars().return_const(9);
    assert_eq!((one.bars(), many.bars()), (1, 9));
}

#[cfg_attr(test, automock(type Count = u8;))]
#[cfg_attr(not(test), automock(type Count = u64;))]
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
    let mut tally = MockTally::new();
    tally.expect_total().return_const(3);
    tally.expect_add().withf(|amount| *amount == 1).return_const(true);
    assert_eq!((tally.total(), tally.add(&1)), (3, true));
}

#[automock]
#[trait_variant::make(Bell: Send)]
#[allow(dead_code)]
pub trait LocalBell {
    async fn pitch() -> u8;
    async fn ring(&self) -> u8;
}

mock! {
    Gong {}
    #[trait_variant::make(Send)]
    impl Bell for Gong {
        async fn pitch() -> u8;
        async fn ring(&self) -> u8;
    }
}

#[test]
fn a_variant_leaves_calls_unambiguous() {
    let (pitch, mut bell, mut gong) = (MockLocalBell::pitch_context(), MockLocalBell::new(), MockGong::new());
    pitch.expect().return_const(1);
    bell.expect_ring().return_const(2);
    gong.expect_ring().return_const(3);
    assert_eq!([block_on(MockLocalBell::pitch()), block_on(bell.ring()), block_on(Bell::ring(&gong))], [1, 2, 3]);
}

pub trait Named {
    fn name(&self) -> char;
}

#[automock]
pub trait Pet: Named {
    fn legs(&self) -> u8;
    fn is_tame(&self) -> bool { true }
}

impl Named for MockPet {
    fn name(&self) -> char { 'p' }
}

impl Clone for MockPet {
    fn clone(&self) -> Self { Self::new() }
}

#[test]
fn a_supertrait_by_hand_stays() {
    let mut pet = MockPet::new();
    pet.expect_legs().return_const(4);
    pet.expect_is_tame().return_const(false);
    assert_eq!((pet.clone().name(), pet.legs(), pet.is_tame()), ('p', 4, false));
}
