//! Lists the hosts in ssh's config files and in its files of known hosts. It only reads files.

use std::path::{Path, PathBuf};

use super::definitions::{Definition, Definitions, expand_pattern};

const SYSTEM_FOLDER: &str = "/etc/ssh";

pub fn hosts() -> Vec<Definition> {
    let home = directories::BaseDirs::new().map(|user| user.home_dir().to_owned()).unwrap_or_default();
    hosts_of(&home, Path::new(SYSTEM_FOLDER))
}

pub fn hosts_of(home: &Path, system: &Path) -> Vec<Definition> {
    let user = home.join(".ssh");
    let known = [user.join("known_hosts"), user.join("known_hosts2"), system.join("ssh_known_hosts")];
    let mut reader = HostReader { home, found: Definitions::default(), known_hosts: known.into() };
    reader.read_config(&user.join("config"), &user);
    reader.read_config(&system.join("ssh_config"), system);
    for file in &reader.known_hosts {
        let Some(text) = reader.found.open(file) else { continue };
        for (line, number) in text.lines().zip(1..) {
            known_hosts(line).for_each(|host| reader.found.add(host, file, number));
        }
    }
    reader.found.into_list()
}

struct HostReader<'a> {
    home: &'a Path,
    found: Definitions,
    known_hosts: Vec<PathBuf>,
}

impl HostReader<'_> {
    /// A relative `Include` starts at `folder`.
    fn read_config(&mut self, file: &Path, folder: &Path) {
        let Some(text) = self.found.open(file) else { return };
        for (line, number) in text.lines().zip(1..) {
            let (keyword, words) = directive(line);
            for word in words {
                let path = || match word.strip_prefix("~/").or(word.strip_prefix("%d/")) {
                    Some(rest) => self.home.join(rest),
                    None => folder.join(&word),
                };
                match keyword.as_str() {
                    "host" if !is_pattern(&word) => self.found.add(&word, file, number),
                    "include" => expand_pattern(&path()).iter().for_each(|file| self.read_config(file, folder)),
                    "userknownhostsfile" | "globalknownhostsfile" => self.known_hosts.push(path()),
                    _ => {}
                }
            }
        }
    }
}

fn is_pattern(name: &str) -> bool {
    name.starts_with('!') || name.contains(['*', '?'])
}

/// The keyword of a config's line in lower case, and its arguments without their quotes.
fn directive(line: &str) -> (String, Vec<String>) {
    let line = line.trim();
    let (keyword, rest) = line.split_once([' ', '\t', '=']).unwrap_or((line, ""));
    let rest = rest.trim_start();
    let mut letters = rest.strip_prefix('=').unwrap_or(rest).chars().peekable();
    let (mut words, mut word, mut quote) = (Vec::new(), String::new(), None);
    while let Some(letter) = letters.next() {
        match (letter, quote) {
            ('\\', _) => word.push(letters.next_if(|next| r#"\"' "#.contains(*next)).unwrap_or('\\')),
            ('#', None) if word.is_empty() => break,
            (' ' | '\t', None) => words.push(std::mem::take(&mut word)),
            // A quote that is never closed would be an error to ssh. Here it is part of the name.
            ('"' | '\'', None) if letters.clone().any(|later| later == letter) => quote = Some(letter),
            _ if quote == Some(letter) => quote = None,
            _ => word.push(letter),
        }
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    (keyword.to_ascii_lowercase(), words)
}

/// The names on a line of known hosts. Hashed names cannot be read, and a marker such as `@revoked` names no host.
fn known_hosts(line: &str) -> impl Iterator<Item = &str> {
    let names = line.split_whitespace().next().filter(|names| !names.starts_with(['#', '|', '@']));
    let names = names.into_iter().flat_map(|names| names.split(',')).filter(|name| !is_pattern(name));
    names.map(|name| name.strip_prefix('[').and_then(|rest| rest.split_once("]:")).map_or(name, |(host, _port)| host))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn hosts_come_from_the_config_its_includes_and_known_hosts() {
        let home = tempfile::tempdir().unwrap();
        let ssh = home.path().join(".ssh");
        fs::create_dir_all(ssh.join("conf.d")).unwrap();
        let config = "Host one two *.net !no wh? # note\n HostName real\nInclude conf.d/*.conf ~/more config\n\
                      hOsT = \"a b\" it's $(x) -o\n#Host off\nUserKnownHostsFile ~/seen\nMatch host other\n";
        fs::write(ssh.join("config"), config).unwrap();
        fs::write(ssh.join("conf.d/a.conf"), "Host=inner one\r\nInclude config\r\n").unwrap();
        fs::write(ssh.join("conf.d/b.off"), "Host unread\n").unwrap();
        fs::write(home.path().join("more"), "\tHost\tmore\n").unwrap();
        fs::write(home.path().join("seen"), "seen key\n").unwrap();
        let known = "k,10.0.0.1 key\n[port]:22 key\n|1|hash key\n@revoked bad key\n*.org key\n# note\n\ntwo key\n";
        fs::write(ssh.join("known_hosts"), known).unwrap();
        let found = hosts_of(home.path(), &home.path().join("none"));
        let names: Vec<_> = found.iter().map(|host| host.name.as_str()).collect();
        let expected = ["one", "two", "inner", "more", "a b", "it's", "$(x)", "-o", "k", "10.0.0.1", "port", "seen"];
        assert_eq!(names, expected);
        assert_eq!((&found[4].file, found[4].line), (&ssh.join("config"), 4));
    }
}
