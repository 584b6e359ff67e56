//! Keeps the imports of the runtime, the macros and cargo-mocky flowing one way.
//!
//! A file depends on every other that one of its `crate::`, `super::` or `self::` paths, or one of its child modules,
//! leads to. A path through a re-export leads to the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::Visit;
use syn::{Item, UseTree, Visibility};

type ModulePath = Vec<String>;
type Graph = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

/// The paths in one file, as they are written.
#[derive(Default)]
struct Module {
    uses: Vec<ModulePath>,
    reexports: Vec<ModulePath>,
}

fn leaves(tree: &UseTree, prefix: &[String]) -> Vec<ModulePath> {
    let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        UseTree::Name(name) => vec![with(&name.ident)],
        UseTree::Rename(rename) => vec![with(&rename.ident)],
        UseTree::Glob(_) => vec![prefix.to_vec()],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect(),
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let list = if matches!(item.vis, Visibility::Inherited) { &mut self.uses } else { &mut self.reexports };
        list.extend(leaves(&item.tree, &[]));
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.uses.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }
}

/// Reads `file`, and the files of the modules that it declares.
fn read(file: &Path, path: ModulePath, modules: &mut BTreeMap<ModulePath, Module>) {
    let syntax = syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap();
    let is_folder = path.is_empty() || file.ends_with("mod.rs");
    let folder = if is_folder { file.parent().unwrap().to_owned() } else { file.with_extension("") };
    let mut module = Module::default();
    for item in &syntax.items {
        match item {
            Item::Mod(child) if child.content.is_none() => {
                let name = child.ident.to_string();
                let files = [folder.join(format!("{name}.rs")), folder.join(&name).join("mod.rs")];
                read(files.iter().find(|file| file.exists()).unwrap(), [&path[..], &[name]].concat(), modules);
            }
            _ => module.visit_item(item),
        }
    }
    modules.insert(path, module);
}

/// The file that a path written in `from` leads to, unless it leaves the crate.
fn resolve(modules: &BTreeMap<ModulePath, Module>, from: &[String], path: &[String]) -> Option<ModulePath> {
    let mut at = from.to_vec();
    for (position, name) in path.iter().enumerate() {
        match name.as_str() {
            "crate" => at.clear(),
            "super" => _ = at.pop(),
            "self" => {}
            _ if modules.contains_key(&[&at[..], std::slice::from_ref(name)].concat()) => at.push(name.clone()),
            _ if position == 0 => return None,
            _ => {
                let reexport = modules[&at].reexports.iter().find(|reexport| reexport.last() == Some(name));
                return reexport.and_then(|reexport| resolve(modules, &at, reexport)).or(Some(at));
            }
        }
    }
    Some(at)
}

/// `root` is a crate's root file, from the root of the workspace.
fn imports(root: &str) -> Graph {
    let mut modules = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(root), vec![], &mut modules);
    let targets = |from: &ModulePath, module: &Module| {
        module.uses.iter().filter_map(|path| resolve(&modules, from, path)).filter(|to| to != from).collect()
    };
    modules.iter().map(|(from, module)| (from.clone(), targets(from, module))).collect()
}

/// Takes away files that import nothing, or that nothing imports, until only circles are left.
fn circles(mut graph: Graph) -> Vec<String> {
    loop {
        let before = graph.clone();
        graph.retain(|file, targets| {
            targets.iter().any(|target| before.contains_key(target)) && before.values().any(|all| all.contains(file))
        });
        if graph.len() == before.len() {
            return graph.keys().map(|file| file.join("::")).collect();
        }
    }
}

/// The imports that go from one of `layers` to a later one.
fn backwards(graph: &Graph, layers: &[&str]) -> Vec<String> {
    let layer = |file: &ModulePath| layers.iter().position(|layer| file.first().is_some_and(|first| first == layer));
    let edges = graph.iter().flat_map(|(from, targets)| targets.iter().map(move |to| (from, to)));
    let wrong = edges.filter(|(from, to)| layer(from).is_some_and(|own| layer(to).is_none_or(|other| other > own)));
    wrong.map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::"))).collect()
}

const NONE: [&str; 0] = [];
const RUNTIME_LAYERS: [&str; 5] = ["value", "engine", "report", "typed", "api"];
const COMMAND_LAYERS: [&str; 11] = [
    "project",
    "source",
    "report",
    "survey",
    "bodies",
    "editing",
    "expectations",
    "rewrite",
    "manifest",
    "check",
    "command",
];

#[test]
fn the_runtime_flows_one_way() {
    let graph = imports("mocky-runtime/src/lib.rs");
    assert_eq!(backwards(&graph, &RUNTIME_LAYERS), NONE);
    assert_eq!(circles(graph), NONE, "these files import each other in a circle");
}

#[test]
fn the_macros_flow_one_way() {
    let graph = imports("mocky-macros/src/lib.rs");
    assert_eq!(backwards(&graph, &["syntax", "model", "parse", "emit", "entry"]), NONE);
    assert_eq!(circles(graph), NONE, "these files import each other in a circle");
}

#[test]
fn the_command_flows_one_way() {
    let graph = imports("cargo-mocky/src/main.rs");
    assert_eq!(backwards(&graph, &COMMAND_LAYERS), NONE);
    assert_eq!(circles(graph), NONE, "these files import each other in a circle");
}

#[test]
fn an_import_that_goes_back_is_found() {
    let mut graph = imports("cargo-mocky/src/main.rs");
    let file = |path: &str| path.split("::").map(String::from).collect::<ModulePath>();
    graph.get_mut(&file("source::syntax")).unwrap().insert(file("survey::mocks::method"));
    assert_eq!(backwards(&graph, &COMMAND_LAYERS), ["source::syntax uses survey::mocks::method"]);
    assert!(circles(graph).contains(&"survey::mocks::method".to_owned()));
}
