//! The files that built-in lists are read from: a Makefile, and ssh's config and known hosts.

use std::collections::HashSet;

use super::FuzzTarget;
use crate::app::input::{hosts_of, targets};

pub const DEFINITIONS: FuzzTarget = FuzzTarget {
    name: "definitions",
    check: definitions,
    seeds: &[
        "A := a $(B)\nB += ${A} $$\n.PHONY: all\nall $(A) b\\ c: d # e\n\techo \\\n f\ndefine X\ng:\nendef\n-include M*",
        "Host a \"b c\" *.d !e # f\n  HostName=g\nInclude c[o]nfig\nUserKnownHostsFile h\ni,[j]:22 key\n|1|k key",
    ],
    words: "$( ) ${ } $ : :: = := ?= += != \\ # % ; export include define endef Host Include \" ' [ ] * , @",
};

fn definitions(bytes: &[u8]) {
    // An include has to stay within the folder.
    let bytes: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != b'/').collect();
    let home = tempfile::tempdir().expect("a temporary folder");
    let folder = home.path().join(".ssh");
    std::fs::create_dir(&folder).expect("room for a folder");
    for name in ["Makefile", "config", "known_hosts"] {
        std::fs::write(folder.join(name), &bytes).expect("room for a small file");
    }
    let line_ends = bytes.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
    for list in [hosts_of(home.path(), &folder), targets(&folder).expect("a Makefile")] {
        let mut names = HashSet::new();
        for found in &list {
            assert!(!found.name.is_empty() && !found.name.contains('\n'), "a name is one line");
            assert!(names.insert(&found.name), "a name is listed once");
            assert!((1..=line_ends + 1).contains(&found.line), "it is defined on a line of the file");
        }
    }
}
