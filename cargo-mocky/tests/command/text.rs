//! Bytes that must survive, and forms that the mockall of the compiled suite no longer takes.

use expect_test::expect;

use crate::project::{LAMP, MOCKALL, PACKAGE, Project};

fn migrated(library: &str) -> String {
    let project = Project::package(library);
    project.migrate(&[]).passed();
    project.read("src/lib.rs")
}

#[test]
fn line_endings_tabs_and_other_scripts_stay() {
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let before = "use mockall::predicate::eq;\n/// Größe 大小\nmockall::mock! {\n\tLamp {\n\t\tfn dim(&self, ü: char);\n\t}\n}\n\
        fn f() {\n\tlet mut é = MockLamp::new(); // 灯\n\té.expect_dim()\n\t\t.once()\n\t\t.with(eq('🙂'))\n\t\t.return_const(());\n\té.checkpoint();\n}";
    let after = "/// Größe 大小\nmocky::mock! {\n\t#[mocky(strict)]\n\tstruct MockLamp;\n\timpl MockLamp {\n\t\tfn dim(&self, ü: char);\n\t}\n}\n\
        fn f() {\n\tlet é = MockLamp::new(); // 灯\n\té.dim\n\t\t.with('🙂')\n\t\t.times(1);\n\tmocky::verify(&é);\n\tmocky::reset(&é);\n}";
    let project =
        Project::new(&[("Cargo.toml", &windows(&format!("{PACKAGE}{MOCKALL}"))), ("src/lib.rs", &windows(before))]);

    project.migrate(&[]).passed();

    assert_eq!(project.read("src/lib.rs"), windows(after));
    assert_eq!(
        project.read("Cargo.toml"),
        windows(&format!("{PACKAGE}[dev-dependencies]\nmocky = {{ git = \"file:///mocky\" }}\n"))
    );
}

#[test]
fn every_target_and_included_file_is_reached() {
    let test = "fn f(lamp: &mut shop::MockLamp) { lamp.expect_dim().once().return_const(true); }";
    let project = Project::package(&format!("{LAMP}#[path = \"../other/lamp.rs\"] mod lamp;"));
    let files = ["other/lamp.rs", "tests/lamp.rs", "benches/lamp.rs", "examples/lamp/main.rs", "src/included.rs"];
    files.iter().for_each(|path| project.write(path, test));
    project.write("templates/broken.rs", "fn {{ name }}");

    project.migrate(&[]).passed();

    for path in files {
        assert!(project.read(path).contains("lamp.dim.times(1).returns(true);"), "{path}");
    }
}

#[test]
fn the_forms_of_older_versions() {
    let before = r#"#[cfg(test)]
#[macro_use]
extern crate mockall;

mock! {
    pub Queue<T: 'static> {}
    trait Iterator {
        type Item = T;
        fn next(&mut self) -> Option<T>;
    }
    impl Drop for Queue {
        fn drop(&mut self);
    }
}

#[cfg_attr(test, automock(mod mock_ffi;))]
extern "C" {
    pub fn beep(hertz: u32) -> i32;
}

fn test() {
    let context = mock_ffi::beep_context();
    context.expect().returning(|hertz| hertz as i32);
}
"#;
    expect![[r#"

        mocky::mock! {
            #[mocky(strict)]
            pub struct MockQueue<T: 'static>;
            impl<T: 'static> Iterator for MockQueue<T> {
                type Item = T;
                fn next(&mut self) -> Option<T>;
            }
            impl<T: 'static> Drop for MockQueue<T> {
                fn drop(&mut self);
            }
        }

        extern "C" {
            pub fn beep(hertz: u32) -> i32;
        }

        #[cfg(test)]
        #[mocky::spy(strict)]
        #[allow(unused)]
        pub mod mock_ffi {
            use super::*;
            #[unsafe(no_mangle)] pub unsafe extern "C-unwind" fn beep(hertz: u32) -> i32 { unreachable!() }
        }

        fn test() {
            let context = mock_ffi::spy_beep();
            context.times(..).answers(|hertz| hertz as i32);
        }
    "#]]
    .assert_eq(&migrated(before));
}

#[test]
fn a_pasted_name_and_a_missing_answer() {
    let before = "#[mockall::automock] trait Bell { fn ring(&self); }
macro_rules! once { ($bell:ident, $name:ident) => { paste! { $bell.[<expect_ $name>]().once().return_const(()); } } }
fn test(bell: &mut MockBell) {
    once!(bell, ring);
    bell.expect_ring();
}
";
    expect![[r##"
        #[mocky::mocky(strict)] trait Bell { fn ring(&self); }
        macro_rules! once { ($bell:ident, $name:ident) => { paste! { $bell.$name.times(1); } } }
        fn test(bell: &mut MockBell) {
            once!(bell, ring);
            bell.ring.times(..).panics("this expectation has no answer");
        }
    "##]]
    .assert_eq(&migrated(before));
}

#[test]
fn examples_in_doc_comments_move_too() {
    let before = "//! ```
//! # use mockall::predicate::eq;
//! # let mut lamp = shop::MockLamp::new();
//! lamp.expect_dim().with(eq(1)).once().return_const(true);
//!
//! # lamp.checkpoint();
//! ```
//!
//! ```text
//! lamp.expect_dim()
//! ```
";
    expect![[r#"
        //! ```
        //! # let lamp = shop::MockLamp::new();
        //! lamp.dim.with(1).times(1).returns(true);
        //!
        //! # mocky::verify(&lamp);
        //! # mocky::reset(&lamp);
        //! ```
        //!
        //! ```text
        //! lamp.expect_dim()
        //! ```
        #[mocky::mocky(strict)] pub trait Lamp { fn dim(&self, level: u8) -> bool; }
    "#]]
    .assert_eq(&migrated(&format!("{before}{LAMP}")));
}

#[test]
fn an_import_goes_with_its_last_use() {
    let before = "use std::fmt::{Debug, Formatter, Result};
use std::future::{Future, ready};
#[mockall::automock] trait Bell { fn ring(&self) -> impl Future<Output = Result>; }
impl Debug for MockBell { fn fmt(&self, _: &mut Formatter) -> Result { Ok(()) } }
fn test(bell: &mut MockBell) { bell.expect_ring().returning(|| Box::pin(ready(Ok(())))); }
";
    expect![[r#"
        use std::fmt::Result;
        use std::future::Future;
        #[mocky::mocky(strict)] trait Bell { fn ring(&self) -> impl Future<Output = Result>; }
        fn test(bell: &mut MockBell) { bell.ring.times(..).returns_ok(()); }
    "#]]
    .assert_eq(&migrated(before));
}

#[test]
fn another_crates_mock_is_left_alone() {
    let test = "fn test(other: &mut std::MockBulb) { other.expect_dim().once().return_const(true); }";
    assert!(migrated(&format!("{LAMP}{test}")).ends_with(test));
}
