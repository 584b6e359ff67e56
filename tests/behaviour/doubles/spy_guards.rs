//! What a spy's guard is called, which calls it takes, and what it costs while there is none.

use mocky::spy;

mod bank {
    use mocky::spy;

    #[spy(guard = ClockSpy)]
    pub fn now() -> u64 {
        0
    }

    #[spy(guard = ParseSpy)]
    pub fn parse<T: std::str::FromStr + 'static>(text: &str) -> Option<T> {
        text.parse().ok()
    }

    pub struct Account<'a, T>(pub &'a T);

    #[spy]
    impl<T: Clone + 'static> Account<'_, T> {
        #[mocky(guard = DepositSpy)]
        pub fn deposit(&self, cents: u32) -> u32 {
            cents
        }

        #[mocky(guard = LimitSpy)]
        pub fn limit() -> u32 {
            1
        }
    }

    #[spy(name = ByteSpies)]
    impl From<Account<'_, u8>> for u8 {
        #[mocky(guard = FromSpy)]
        fn from(account: Account<'_, u8>) -> Self {
            *account.0
        }
    }

    #[spy(wraps = std::process)]
    pub mod process {
        #[mocky(guard = IdSpy)]
        pub fn id() -> u32;
    }
}

#[test]
fn a_fixture_names_its_guards() {
    use bank::Account;

    struct Fixture {
        clock: bank::ClockSpy,
        parse: bank::ParseSpy,
        deposit: bank::DepositSpy<'static, u8>,
        limit: bank::LimitSpy<'static, u8>,
        from: bank::FromSpy,
        id: bank::process::IdSpy,
    }

    let fixture = Fixture {
        clock: bank::spy_now(),
        parse: bank::spy_parse(),
        deposit: Account::spy_deposit(),
        limit: Account::spy_limit(),
        from: bank::ByteSpies::spy_from(),
        id: bank::process::spy_id(),
    };
    fixture.clock.returns(7);
    fixture.parse.of::<u8>().returns(Some(8));
    fixture.deposit.answers(|cents| cents * 2);
    fixture.limit.returns(9);
    fixture.from.returns(10);
    fixture.id.returns(11);

    assert_eq!((bank::now(), bank::parse::<u8>("x"), Account(&0_u8).deposit(3)), (7, Some(8), 6));
    assert_eq!((Account::<u8>::limit(), u8::from(Account(&0)), bank::process::id()), (9, 10, 11));
    assert_eq!(fixture.deposit.last().cents, 3);
}

struct Tagged<T>(T);

#[spy]
impl<T> Tagged<T> {
    fn id(&self) -> u8 {
        0
    }
}

#[test]
fn types_of_one_name_are_told_apart() {
    let _spy = {
        struct Tag<'a>(#[expect(dead_code, reason = "it makes the type borrow")] &'a u8);
        let (spy, local) = (Tagged::<Tag<'_>>::spy_id(), 0);
        spy.returns(1);
        assert_eq!(Tagged(Tag(&local)).id(), 1);
        spy
    };
    struct Tag<'a>(#[expect(dead_code, reason = "it makes the type borrow")] &'a u8);
    assert_eq!(Tagged(Tag(&0)).id(), 0);
}

/// The address of a variable in the innermost of `depth` frames.
macro_rules! innermost {
    ($($attribute:meta)?, $name:ident) => {
        $(#[$attribute])?
        fn $name(depth: usize, text: &str) -> usize {
            let local = std::hint::black_box(text.len());
            std::hint::black_box(if depth == 0 { std::ptr::from_ref(&local).addr() } else { $name(depth - 1, text) })
        }
    };
}

innermost!(spy, spied_frames);
innermost!(, bare_frames);

#[test]
fn an_idle_spy_adds_little_to_the_stack_frame() {
    let frame = |frames: fn(usize, &str) -> usize| frames(1, "").abs_diff(frames(101, "")) / 100;
    let (spied, bare) = (frame(spied_frames), frame(bare_frames));
    assert!(spied <= bare + 128, "{spied} bytes against {bare}");
}
