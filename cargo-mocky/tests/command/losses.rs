//! Whatever is scattered through the suite comes out of a migration, or its line is refused.

use std::fs;
use std::path::Path;

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use crate::project::{LAMP, Project};

/// The text to insert at an offset, in which `@` stands for a name of its own.
type Insertion = (usize, &'static str);

/// Before any token that does not continue an operator or a lifetime.
fn comments(text: &str) -> Vec<Insertion> {
    fn collect(tokens: TokenStream, text: &str, found: &mut Vec<Insertion>) {
        let mut is_joined = false;
        for token in tokens {
            let start = token.span().byte_range().start;
            // A comment after the dot of `2.into()` would make a float of it.
            let is_after_number = text[..start].strip_suffix('.').is_some_and(|rest| rest.ends_with(char::is_numeric));
            if !is_joined && !is_after_number && !text[start..].starts_with("//") {
                found.extend([(start, "/* @ */ "), (start, "// @\n")]);
            }
            is_joined =
                matches!(&token, TokenTree::Punct(own) if own.spacing() == Spacing::Joint || own.as_char() == '$');
            match token {
                TokenTree::Group(group) if !text[start..].starts_with("//") => {
                    collect(group.stream(), text, found);
                    found.push((group.span_close().byte_range().start, "// @\n"));
                }
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    collect(text.parse().unwrap(), text, &mut found);
    found
}

/// Attributes on statements, and type arguments on calls.
struct Places(Vec<Insertion>);

impl Visit<'_> for Places {
    fn visit_stmt(&mut self, statement: &syn::Stmt) {
        if let syn::Stmt::Local(_) | syn::Stmt::Expr(syn::Expr::MethodCall(_) | syn::Expr::Call(_), _) = statement {
            self.0.push((statement.span().byte_range().start, "#[cfg(@)] "));
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.0.extend(call.turbofish.is_none().then(|| (call.method.span().byte_range().end, "::<@>")));
        visit::visit_expr_method_call(self, call);
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if matches!(&*call.func, syn::Expr::Path(own) if own.path.segments.last().unwrap().arguments.is_none()) {
            self.0.push((call.func.span().byte_range().end, "::<@>"));
        }
        visit::visit_expr_call(self, call);
    }
}

fn attributes_and_types(text: &str) -> Vec<Insertion> {
    let mut places = Places(Vec::new());
    places.visit_file(&syn::parse_file(text).unwrap());
    places.0
}

/// A text that was inserted into a file.
struct Marker {
    file: String,
    text: String,
    name: String,
}

/// The suite, with about one in `rarity` of the possible insertions made.
fn scattered(seed: u64, rarity: u32, insertions: fn(&str) -> Vec<Insertion>) -> (Project, Vec<Marker>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let project = Project::package("");
    let mut markers = Vec::new();
    let suite = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/suite/before")).unwrap();
    let mut paths: Vec<_> = suite.map(|file| file.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        let file = format!("src/{}", path.file_name().unwrap().display());
        let mut code = fs::read_to_string(path).unwrap();
        let mut chosen = insertions(&code);
        chosen.retain(|_| random.u32(..rarity) == 0);
        chosen.sort();
        for (offset, template) in chosen.into_iter().rev() {
            let name = format!("Marker{}X", markers.len());
            let text = template.replace('@', &name);
            code.insert_str(offset, &text);
            markers.push(Marker { file: file.clone(), text, name });
        }
        project.write(file, code);
    }
    (project, markers)
}

#[test]
fn every_comment_stays_and_swallows_no_code() {
    for seed in 0..4 {
        let (project, markers) = scattered(seed, 12, comments);
        project.migrate(&[]).passed();
        assert!(markers.len() > 1000);
        for Marker { file, text, .. } in markers {
            assert!(project.read(&file).contains(text.trim_end_matches(' ')), "seed {seed}: {file} lost {text:?}");
        }
    }
}

#[test]
fn every_attribute_and_type_argument_stays_or_is_refused() {
    for seed in 0..4 {
        let (project, markers) = scattered(seed, 8, attributes_and_types);
        let run = project.migrate(&["--dry-run"]);
        let diff = run.diff();
        let messages = run.failed();
        let has_marker = |sign, name: &str| diff.lines().any(|line| line.starts_with(sign) && line.contains(name));
        let mut carried = 0;
        for Marker { file, name, .. } in markers.iter().filter(|marker| has_marker('-', &marker.name)) {
            let line = project.read(file).lines().position(|line| line.contains(name)).unwrap() + 1;
            let is_reported = messages.contains(&format!("{file}:{line}: "));
            carried += usize::from(has_marker('+', name));
            assert!(has_marker('+', name) || is_reported, "seed {seed}: {file}:{line} lost {name}");
        }
        assert!(carried > 20, "seed {seed} carried only {carried}");
    }
}

#[test]
fn what_has_no_place_is_refused_at_its_line() {
    let test = "fn test(lamp: &mut MockLamp) {
        let dim = lamp.expect_dim();
        #[cfg(unix)]
        dim.times(1);
        lamp.expect_dim().returning::<fn(u8) -> bool>(|_| true);
    }";
    expect_test::expect![[r#"
        error: src/lib.rs:4: the statements of this expectation have different attributes, so they cannot be joined
            help: write a whole chain under each attribute
        error: src/lib.rs:6: the translation has no place for the type argument `fn(u8) -> bool`
            help: write the type on a `let` or a closure's parameter instead
        Left shop unchanged: fix the 2 errors above, and run this again
        To move the mocks that can move, and leave the rest on mockall, pass `--partial`.
    "#]]
    .assert_eq(&Project::package(&format!("{LAMP}{test}")).refused(&[]));
}
