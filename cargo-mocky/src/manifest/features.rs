//! Making the features that enabled an optional mockall enable mocky.

use std::fs;

use toml_edit::{Array, DocumentMut, Item, TableLike, Value, value};

use crate::project::{Package, PackageId};
use crate::survey::Survey;

/// `key` is what the package calls `replaced`, which is mockall or mockall_double.
pub fn replace(manifest: &mut DocumentMut, key: &str, replaced: &str, package: PackageId, survey: &Survey) {
    let mut dependencies = survey.workspace.packages[package].dependencies.iter();
    let is_optional = dependencies.any(|dependency| dependency.name == replaced && dependency.optional);
    let enabling = (is_optional && replaced == "mockall").then_some("dep:mocky");
    let explicit = format!("dep:{key}");
    // An optional dependency is also a feature, unless `dep:` hides it. That one stays if it may be in use.
    let is_implicit = is_optional && !is_listed(manifest, &explicit);
    let keeps_feature = is_implicit && (is_asked_for(key, package, survey) || !is_listed(manifest, key));
    if keeps_feature {
        manifest.entry("features").or_insert_with(toml_edit::table)[key] = value(Array::from_iter(enabling));
    }
    let Some(features) = manifest.get_mut("features").and_then(Item::as_table_like_mut) else { return };
    for list in features.iter_mut().filter_map(|(_, list)| list.as_array_mut()) {
        replace_in_list(list, |entry| match entry.strip_prefix(key) {
            Some(rest) if rest.starts_with("?/") => Some(None),
            Some(rest) if rest.starts_with('/') => Some(if keeps_feature { Some(key) } else { enabling }),
            Some("") if is_implicit && !keeps_feature => Some(enabling),
            _ => (entry == explicit).then_some(enabling),
        });
    }
}

/// As [`replace`], for a package that keeps the dependency as well.
pub fn extend(manifest: &mut DocumentMut, key: &str, replaced: &str, package: &Package) {
    if replaced != "mockall" || !package.has_optional_mockall() {
        return;
    }
    let explicit = format!("dep:{key}");
    if !is_listed(manifest, &explicit) {
        manifest.entry("features").or_insert_with(toml_edit::table)[key] = value(Array::from_iter([&explicit]));
    }
    let Some(features) = manifest.get_mut("features").and_then(Item::as_table_like_mut) else { return };
    for list in features.iter_mut().filter_map(|(_, list)| list.as_array_mut()) {
        let entries = || list.iter().filter_map(Value::as_str);
        if entries().any(|entry| entry == explicit || entry.starts_with(&format!("{key}/")))
            && entries().all(|entry| entry != "dep:mocky")
        {
            list.push("dep:mocky");
        }
    }
}

fn is_listed(manifest: &DocumentMut, entry: &str) -> bool {
    let features = manifest.get("features").and_then(Item::as_table_like).into_iter().flat_map(TableLike::iter);
    features.filter_map(|(_, list)| list.as_array()).flatten().any(|own| own.as_str() == Some(entry))
}

/// Whether code, a target or another package names a feature of a package.
fn is_asked_for(feature: &str, id: PackageId, survey: &Survey) -> bool {
    let package = &survey.workspace.packages[id];
    let condition = format!("feature=\"{feature}\"");
    let path = format!("/{feature}");
    let mut sources = survey.sources.iter().filter(|source| source.package == id);
    // The survey has only an excerpt of most files.
    sources.any(|source| fs::read_to_string(&source.path).is_ok_and(|text| text.replace(' ', "").contains(&condition)))
        || package.targets.iter().flat_map(|target| &target.required_features).any(|name| name == feature)
        || survey.workspace.packages.iter().any(|other| {
            let uses = other.dependencies.iter().filter(|dependency| dependency.name == package.name);
            uses.flat_map(|dependency| &dependency.features).any(|name| name == feature)
                || other.enabled.iter().any(|entry| entry.ends_with(&path))
        })
}

/// `replacement` gives `Some` for an entry to change, with `None` inside to remove it.
fn replace_in_list<'r>(list: &mut Array, replacement: impl Fn(&str) -> Option<Option<&'r str>>) {
    for index in (0..list.len()).rev() {
        let Some(new) = list.get(index).and_then(Value::as_str).and_then(&replacement) else { continue };
        match new.filter(|new| list.iter().all(|entry| entry.as_str() != Some(new))) {
            Some(new) => _ = list.replace(index, new),
            None => {
                let removed = list.remove(index);
                if let (0, Some(first), Some(prefix)) = (index, list.get_mut(0), removed.decor().prefix()) {
                    first.decor_mut().set_prefix(prefix.clone());
                }
            }
        }
    }
}
