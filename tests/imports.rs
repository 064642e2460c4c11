//! Imports run one way. These tests read the `crate::` and `super::` paths in the sources, apart from test code.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

/// For each module, the modules beside it that it uses.
type Graph = BTreeMap<String, BTreeSet<String>>;

/// The paths from the crate's root that `code`, the source of `module`, names.
fn paths_in(code: &str, module: &[String]) -> Vec<Vec<String>> {
    let comment = Regex::new(r"(?m)^\s*//.*").unwrap();
    let path = Regex::new(r"\b((?:crate|super)(?:::\w+)*)(?:::\{([^;]*)\})?").unwrap();
    let code = comment.replace_all(code.split("\nmod tests {").next().unwrap(), "");
    let mut paths = Vec::new();
    for found in path.captures_iter(&code) {
        for item in found.get(2).map_or("", |list| list.as_str()).split(',') {
            let mut resolved = module.to_vec();
            for name in found[1].split("::").chain(item.trim().split("::")).filter(|name| !name.is_empty()) {
                match name {
                    "crate" => resolved.clear(),
                    "super" => drop(resolved.pop()),
                    _ => resolved.push(name.to_owned()),
                }
            }
            paths.push(resolved);
        }
    }
    paths
}

/// Every path named in the files below `file`, which is the source of `module`.
fn paths_below(file: &Path, module: &[String]) -> Vec<Vec<String>> {
    if file.is_file() {
        return paths_in(&fs::read_to_string(file).unwrap(), module);
    }
    let below = |(name, file): (String, std::path::PathBuf)| match name.as_str() {
        "mod" => paths_below(&file, module),
        _ => paths_below(&file, &[module, &[name]].concat()),
    };
    sources_in(file).into_iter().flat_map(below).collect()
}

fn sources_in(directory: &Path) -> Vec<(String, std::path::PathBuf)> {
    let files = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|file| file.is_dir() || file.extension().is_some_and(|extension| extension == "rs"));
    let named = files.map(|file| (file.file_stem().unwrap().to_str().unwrap().to_owned(), file));
    named.filter(|(name, _)| !["tests", "testing", "fuzzing"].contains(&name.as_str())).collect()
}

/// How the modules directly inside `parent` use each other.
fn graph_of(parent: &[&str]) -> Graph {
    let parent: Vec<String> = parent.iter().map(|name| name.to_string()).collect();
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(parent.join("/"));
    let mut graph = Graph::new();
    for (name, file) in sources_in(&directory) {
        if !["mod", "lib", "main"].contains(&name.as_str()) {
            let paths = paths_below(&file, &[parent.clone(), vec![name.clone()]].concat());
            let used = paths.iter().filter_map(|path| path.strip_prefix(&parent[..])?.first());
            graph.entry(name.clone()).or_default().extend(used.filter(|used| **used != name).cloned());
        }
    }
    graph
}

/// What is left after removing, again and again, each module that uses none of the rest.
fn cycles(mut graph: Graph) -> Graph {
    while let Some(leaf) = graph.keys().find(|name| graph[*name].iter().all(|used| !graph.contains_key(used))).cloned()
    {
        graph.remove(&leaf);
    }
    graph
}

#[test]
fn no_modules_import_each_other() {
    for parent in [&[][..], &["app"], &["search"]] {
        assert_eq!(cycles(graph_of(parent)), Graph::new(), "in {parent:?}");
    }
}

#[test]
fn a_cycle_is_found() {
    let mut graph = graph_of(&["app"]);
    graph.get_mut("settings").unwrap().insert("picker".into());
    assert!(cycles(graph).contains_key("picker"));
}

#[test]
fn the_engine_does_not_import_the_app() {
    for (module, used) in graph_of(&[]) {
        assert!(!used.contains("app"), "{module}");
    }
}

#[test]
fn settings_import_nothing_else_of_the_app() {
    assert_eq!(graph_of(&["app"])["settings"], BTreeSet::new());
}

#[test]
fn a_stage_of_the_search_uses_only_those_before_it() {
    let stages = ["query", "matching", "scoring", "run"];
    let graph = graph_of(&["search"]);
    for (at, stage) in stages.into_iter().enumerate() {
        // Going through the re-exports of `search` would hide the stage, so that fails too.
        for used in &graph[stage] {
            assert!(stages[..at].contains(&used.as_str()), "{stage} uses {used}");
        }
    }
}
