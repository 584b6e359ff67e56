//! Large and deep code, and what is read of it.

use expect_test::expect;

use crate::project::{LAMP, Project};

fn test_with(value: &str) -> String {
    format!("fn test(lamp: &mut MockLamp) {{ lamp.expect_dim().once().returning(|level| {value}); }}")
}

fn nested(depth: usize) -> String {
    format!("{}level > 1{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn code_at_the_limits_moves() {
    let chain = format!("level{}", ".abs()".repeat(1900));
    for value in [nested(250), chain, "!".repeat(1900) + "true", "1 + ".repeat(1900) + "1"] {
        let project = Project::package(&format!("{LAMP}{}", test_with(&value)));
        project.migrate(&[]).passed();
        assert!(project.read("src/lib.rs").contains("lamp.dim.times(1).answers("));
    }
}

#[test]
fn code_past_them_is_refused_by_name() {
    let deep = [
        nested(1000),
        format!("level{}", ".abs()".repeat(20_000)),
        format!("f{}", "()".repeat(20_000)),
        "if a {} else ".repeat(20_000) + "{}",
    ];
    for value in deep {
        let project = Project::package(&format!("{LAMP}mod deep;"));
        project.write("src/deep.rs", format!("\n{}", test_with(&value)));
        expect![[r#"
            error: src/deep.rs:2: this code is too deep to read: the limit is 256 brackets, or 2000 operators in one expression
                help: split it with `let`, or move it to a file that has no mocks
            Left shop unchanged: fix the 1 error above, and run this again
            To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
        "#]]
        .assert_eq(&project.refused(&[]));
    }
}

#[test]
fn code_with_no_mocks_is_not_parsed() {
    let project = Project::package(&format!("{LAMP}mod deep;\nmod broken;"));
    project.write("src/deep.rs", format!("fn deep(level: u8) -> bool {{ {} }}", nested(1000)));
    project.write("src/broken.rs", "fn broken() { let = 1; }");
    project.migrate(&[]).passed();
}

/// Each file gives one fact that the translation needs, and only the last has a word about mocks.
#[test]
fn what_a_test_depends_on_is_found_in_other_files() {
    let filler = "/// Größe\nconst _: [&str; { 1 }] = [r#\"} mod \"x\" {\"#];\nimpl Wide<{ 2 }> { fn other<'a>(_: &'a u8) -> char { '}' } }\n".repeat(2500);
    let project = Project::package("mod api; mod types; mod users; mod wide;");
    project
        .write("src/types.rs", format!("{filler}pub struct Job(Inner); struct Inner {{ owner: std::sync::Arc<u8> }}"));
    project.write("src/users.rs", "fn real() { crate::api::clock::now(); }");
    project.write("src/api.rs", "#[mockall::automock] pub mod clock { pub fn now() {} }\n#[mockall::automock] pub trait Queue { fn push(&self, job: Job); }");
    let test =
        "mod tests { fn test(queue: &mut crate::api::MockQueue) { queue.expect_push().once().return_const(()); } }";
    project.write("src/wide.rs", format!("\u{feff}{filler}{test}\n{filler}"));

    project.migrate(&[]).passed();

    assert!(project.read("src/api.rs").contains("pub mod mock_clock {"));
    let moved = test.replace("expect_push().once().return_const(())", "push.record_values(false).times(1)");
    assert!(project.read("src/wide.rs") == format!("\u{feff}{filler}{moved}\n{filler}"));
}
