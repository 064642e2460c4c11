//! The shell that runs the user's commands, and how it wants words quoted.

use std::borrow::Cow;
use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

#[derive(Clone, Debug)]
pub struct Shell {
    pub program: OsString,
    pub flags: Vec<String>,
}

impl Default for Shell {
    fn default() -> Self {
        let program = std::env::var_os("SHELL").filter(|shell| !shell.is_empty()).unwrap_or_else(|| "sh".into());
        Self { program, flags: vec!["-c".into()] }
    }
}

impl Shell {
    pub fn sh() -> Self {
        Self { program: "/bin/sh".into(), flags: vec!["-c".into()] }
    }

    /// A program and its flags, such as `bash -c`.
    pub fn parse(words: &str) -> Result<Self, String> {
        let words = shlex::split(words).ok_or("a quote is not closed")?;
        Ok(words
            .split_first()
            .map_or_else(Self::default, |(program, flags)| Self { program: program.into(), flags: flags.to_vec() }))
    }

    /// The shell for `script`. One that starts with the line `#!sh` is for sh, whichever shell the user has.
    pub fn for_script(&self, script: &[u8]) -> Cow<'_, Self> {
        match script.strip_prefix(b"#!sh") {
            Some([b'\n' | b'\r', ..]) => Cow::Owned(Self::sh()),
            _ => Cow::Borrowed(self),
        }
    }

    /// Appends `text` as one word that this shell takes literally.
    pub fn quote(&self, text: &[u8], out: &mut Vec<u8>) {
        let is_fish = Path::new(&self.program).file_name().is_some_and(|name| name.as_bytes().starts_with(b"fish"));
        out.push(b'\'');
        for &byte in text {
            match byte {
                b'\'' | b'\\' if is_fish => out.extend([b'\\', byte]),
                b'\'' => out.extend(br"'\''"),
                _ => out.push(byte),
            }
        }
        out.push(b'\'');
    }
}
