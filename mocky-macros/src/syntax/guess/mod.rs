//! Every guess by spelling.
//!
//! A macro sees names and not what they resolve to, so a user's own `Result`, `Path` or `Iterator` can fool any
//! function here. Where generated code can ask the compiler instead, it should. Callers write `guess::name(..)`, so
//! that each guess shows where it is made.
//!
//! A raw identifier such as `r#Result` means the same to the compiler and nothing here, which is how users overrule a
//! guess. It never equals a plain name, and a guess from a part of a name reads `names::spelling`. Each guess has its
//! row in `docs/limits.md`, and a test in `tests/behaviour/signatures/namesakes/`.

mod attributes;
mod derives;
mod helpers;
mod impl_trait;
mod impls;
mod names;
mod test_crates;
mod traits;
mod types;
mod well_known;

pub use self::attributes::{is_attribute, is_link_attribute, rewrites_async};
pub use self::derives::{Derive, derive_of_same_name, is_well_known_derive};
pub use self::helpers::is_helper;
pub use self::impl_trait::{StubType, cannot_be_boxed, fits_either, stub_type};
pub use self::impls::may_be_more_general;
pub use self::names::{
    imports_type, is_absolute, is_async_trait_lifetime, is_async_trait_parameter, is_likely_const,
    is_named_after_trait, is_type_name, mocked_name,
};
pub use self::test_crates::{is_file_lock, is_rstest_case, is_rstest_timeout, makes_tests, serial_lock};
pub use self::traits::{
    ArgumentTrait, Calls, CommonTrait, argument_trait, common_trait, has_trait, is_in_scope_everywhere,
    is_iterator_trait, is_marker, is_never_dyn, is_recognized_object, is_static, is_std_marker, is_std_trait,
    is_text_trait, is_trait, is_usable_through_bound, may_have_associated_types, may_make_types_valid,
    principal_traits, std_module_of,
};
pub use self::types::{
    BoxedFutureAlias, StdGeneric, boxed_future_alias, cow_target, hides_no_lifetime, inside, is_built_in,
    is_format_arguments, is_futures_alias, is_likely_unsized, is_named, is_plain_data, is_result_alias,
    is_rooted_in_std, is_std_unsized, is_surely_covariant, may_be_thread_bound, result_sides, scalar_name, std_generic,
};
pub use self::well_known::{WellKnown, is_foreign_trait, leads_elsewhere, well_known};
