//! The spellings of the attributes' options.

use crate::support::assert_call_fails;

#[test]
fn a_value_may_be_quoted() {
    #[mocky::mocky(name = "Fake", crate = "::mocky", strict = "true")]
    trait Bell {
        fn ring(&self);
    }

    let bell = Fake::new();
    assert_call_fails(&bell, "Fake.ring()", || bell.ring());
}

#[test]
fn a_switch_may_be_off_and_a_list_may_have_any_brackets() {
    #[mocky::mocky(strict = false, extendable, consts[PITCH = 440], types { Tone = u8 },)]
    trait Bell {
        const PITCH: u32;
        type Tone;
        fn ring(&self, tone: Self::Tone);
    }

    let bell = MockBell::new();
    bell.ring(3);
    bell.ring.assert_calls([3]);
    assert_eq!(MockBell::PITCH, 440);
}

#[test]
fn options_may_come_from_a_macros_fragments() {
    macro_rules! bell {
        ($name:expr, $root:path, $is_strict:literal, $other:meta) => {
            #[mocky::mocky(name = $name, crate = $root, $other, strict = $is_strict)]
            trait Bell {
                const PITCH: u32;
                fn ring(&self);
            }
        };
    }
    bell!(Fake, ::mocky, true, consts(PITCH = 440));

    let bell = Fake::new();
    assert_call_fails(&bell, "Fake.ring()", || bell.ring());
    assert_eq!(Fake::PITCH, 440);
}
