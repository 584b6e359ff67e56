//! What the whole workspace declares. A test may use a mock from any file, so this comes before any edit.

pub mod conditions;
pub mod items;
pub mod mocks;
mod model;
pub mod names;
mod reading;

use self::items::Items;
pub use self::model::Survey;
use crate::project::Workspace;

pub fn read(workspace: &Workspace) -> Survey<'_> {
    let mut survey = Survey::empty(workspace);
    reading::load(&mut survey);
    survey.names.resolve_globs();
    survey.items = Items::new(&survey.sources);
    mocks::find(&mut survey);
    survey
}
