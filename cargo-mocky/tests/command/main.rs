//! The command, run on packages in temporary folders.

mod builds;
mod losses;
mod manifests;
mod notes;
mod partial;
mod problems;
mod project;
mod safety;
mod scale;
mod text;

use std::fs;
use std::path::Path;

use expect_test::expect_file;

use self::project::Project;

/// The `before` and `after` test targets compile and run the two sides. `UPDATE_EXPECT=1` rewrites `after`.
#[test]
fn the_suite_becomes_the_checked_in_one() {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/suite");
    let names: Vec<_> = fs::read_dir(suite.join("before")).unwrap().map(|file| file.unwrap().file_name()).collect();
    let project = Project::package("");
    for name in &names {
        project.write(Path::new("src").join(name), fs::read(suite.join("before").join(name)).unwrap());
    }

    let summary = project.migrate(&[]).passed();

    for name in &names {
        expect_file![suite.join("after").join(name)].assert_eq(&project.read(Path::new("src").join(name)));
    }
    expect_file![suite.join("summary.txt")].assert_eq(&summary);
    let migrated = project.files();
    assert!(project.migrate(&[]).passed().starts_with("Nothing to migrate"));
    assert_eq!(project.files(), migrated);
}
