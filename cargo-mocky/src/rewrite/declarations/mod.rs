//! The declarations of mocks, and the imports and impls that go with them.

pub mod doubles;
mod handwritten;
mod methods;
mod modules;
mod restated;
mod types;

pub use self::modules::guard_alias;
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::expectations::Census;
use crate::report::Counted;
use crate::survey::mocks::Origin;

pub fn rewrite(rewriter: &mut Rewriter, census: &Census) {
    let file = rewriter.file;
    for mock in file.survey.mocks.iter().filter(|mock| mock.place.file == file.id) {
        if !rewriter.claim(mock.span(), [Part::Mock(mock.id)]) {
            continue;
        }
        rewriter.count(Counted::Mock);
        mock.methods.iter().for_each(|method| methods::rewrite(rewriter, census, mock, method));
        match &mock.origin {
            Origin::Attribute { attributes, item } if restated::is_needed(mock) => {
                restated::replace_attributes(rewriter, mock, attributes, item);
            }
            Origin::Attribute { attributes, item } => {
                types::keep_to_local_variant(rewriter, mock, item);
                attributes.iter().for_each(|(attribute, options)| types::automock(rewriter, mock, attribute, options));
            }
            Origin::Macro { call, declaration } => types::mock_macro(rewriter, call, declaration),
            Origin::Module { attribute, is_replaceable: true, .. } => modules::spy_in_place(rewriter, mock, attribute),
            Origin::Module { attribute, module, .. } => modules::twin_of_module(rewriter, mock, attribute, module),
            Origin::Extern { attribute, block } => modules::twin_of_extern(rewriter, mock, attribute, block),
        }
    }
}

/// Moves handwritten impls into `mock!`. This comes after the passes that edit their code.
pub fn gather_impls(rewriter: &mut Rewriter) {
    let file = rewriter.file;
    let kept = rewriter.kept;
    for mock in file.survey.mocks.iter().filter(|mock| !kept.has(Part::Mock(mock.id))) {
        let impls = handwritten::take(rewriter, mock);
        match &mock.origin {
            _ if mock.place.file != file.id => {}
            Origin::Macro { call, .. } => handwritten::append(rewriter, call, &impls),
            Origin::Attribute { attributes, item } if restated::is_needed(mock) => {
                restated::declare(rewriter, mock, attributes, item, &impls);
            }
            _ => {}
        }
    }
}
