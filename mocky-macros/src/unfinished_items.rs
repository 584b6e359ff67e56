//! What the macros make of an item that is still being typed.

use proc_macro2::TokenStream;

use crate::entry;

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Expands `source`, and checks that the output has each of `wanted`.
fn assert_gives(expand: impl Fn(TokenStream) -> TokenStream, source: &str, wanted: &[&str]) {
    let output = squeezed(&expand(source.parse().expect("the brackets are balanced")).to_string());
    for part in wanted {
        assert!(output.contains(&squeezed(part)), "no `{part}` for `{source}` in {output}");
    }
}

const UNFINISHED: [&str; 7] = [
    "fn",
    "fn other",
    "/// Docs.\n fn other(&self, id: )",
    "fn other(&self) -> u8",
    "fn other(&self) -> ;",
    "type",
    "fn other(&self) { let x = ; }",
];

#[test]
fn an_unfinished_member_is_kept_and_so_are_the_recorders_around_it() {
    let mocky = |item| entry::mocky::expand(TokenStream::new(), item);
    for member in UNFINISHED {
        let members = format!("fn before(&self) {{}} {member} fn after(&self) -> Row<{{ 1 }}> {{}}");
        let typed = member.trim_start_matches("/// Docs.\n");
        for source in ["trait Repo { .. }", "impl Repo { .. }", "mod repo { impl Repo { .. } }"] {
            assert_gives(mocky, &source.replace("..", &members), &[typed, "struct MockRepo", "before:", "after:"]);
        }
        let source = format!("struct MockRepo; impl MockRepo {{ fn before(&self); {member} fn after(&self); }}");
        assert_gives(entry::mock::expand, &source, &["compile_error!", "struct MockRepo", "before:", "after:"]);
    }
}

#[test]
fn an_unfinished_body_keeps_its_spy() {
    let spy = |item| entry::spy::expand(TokenStream::new(), item);
    for source in ["fn tax(cents: u32) { let x = ; }", "impl Till { fn tax(&self) { let x = ; } }"] {
        assert_gives(spy, source, &["let x = ;", "fn spy_tax"]);
    }
    assert_gives(spy, "fn tax(cents: u32) -> u32 __ra_fixup", &["__ra_fixup", "fn spy_tax"]);
}
