//! A command that one process describes in a file, and another starts.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Launch {
    /// Empty for the starter's own.
    pub directory: PathBuf,
    /// The program's name, and its arguments.
    pub words: Vec<OsString>,
    /// The whole environment.
    pub variables: BTreeMap<OsString, OsString>,
}

impl Launch {
    pub fn of(command: &Command) -> Self {
        let mut variables: BTreeMap<_, _> = std::env::vars_os().collect();
        for (name, value) in command.get_envs() {
            match value {
                Some(value) => variables.insert(name.to_owned(), value.to_owned()),
                None => variables.remove(name),
            };
        }
        let words = std::iter::once(command.get_program()).chain(command.get_args()).map(OsStr::to_owned).collect();
        Self { directory: PathBuf::new(), words, variables }
    }

    pub fn command(&self, program: &OsStr) -> Command {
        let mut command = Command::new(program);
        if let Some((name, arguments)) = self.words.split_first() {
            command.arg0(name).args(arguments);
        }
        if !self.directory.as_os_str().is_empty() {
            command.current_dir(&self.directory);
        }
        command.env_clear().envs(&self.variables);
        command
    }

    /// Each field is a letter for its kind, its bytes, and a NUL.
    pub fn write(&self, file: &Path) -> io::Result<()> {
        let words = self.words.iter().map(|word| (b'w', word.as_os_str()));
        let variables = self.variables.iter().flat_map(|(name, value)| [(b'n', &**name), (b'v', &**value)]);
        let mut bytes = Vec::new();
        for (kind, field) in words.chain(variables).chain([(b'd', self.directory.as_os_str())]) {
            if field.as_bytes().contains(&0) {
                return Err(io::Error::other("a command cannot hold a NUL"));
            }
            bytes.extend([&[kind], field.as_bytes(), &[0]].concat());
        }
        fs::write(file, bytes)
    }

    /// Reads the file and removes it, since an environment may hold secrets.
    pub fn take(file: &Path) -> io::Result<Self> {
        let bytes = fs::read(file)?;
        fs::remove_file(file)?;
        let mut launch = Self::default();
        let mut name = OsString::new();
        for (kind, field) in bytes.split(|&byte| byte == 0).filter_map(<[u8]>::split_first) {
            let field = OsStr::from_bytes(field).to_owned();
            match kind {
                b'w' => launch.words.push(field),
                b'n' => name = field,
                b'v' => _ = launch.variables.insert(std::mem::take(&mut name), field),
                _ => launch.directory = field.into(),
            }
        }
        Ok(launch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn empty_words_and_any_bytes_come_back() {
        let odd = || OsStr::from_bytes(b"a=\n\xff'").to_owned();
        let launch = Launch {
            directory: odd().into(),
            words: vec![odd(), "".into()],
            variables: [("A".into(), odd()), ("B".into(), "".into())].into(),
        };
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("launch");
        launch.write(&file).unwrap();
        assert_eq!(Launch::take(&file).unwrap(), launch);
        assert!(!file.exists());
    }
}
