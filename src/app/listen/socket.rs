//! A TCP port and a Unix socket, behind one interface.

use std::fs;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::time::Duration;

use rustix::fs::Mode;
use rustix::process::umask;

use super::Server;
use crate::app::error::IoError;
use crate::app::exit::Cleanup;
use crate::app::settings::ListenAddress;

pub trait Stream: Read + Write + Send {
    fn set_timeout(&self, timeout: Duration) -> io::Result<()>;
    fn close_output(&self);
}

macro_rules! impl_stream {
    ($($type:ty),*) => {$(
        impl Stream for $type {
            fn set_timeout(&self, timeout: Duration) -> io::Result<()> {
                self.set_read_timeout(Some(timeout)).and(self.set_write_timeout(Some(timeout)))
            }

            fn close_output(&self) {
                let _ = self.shutdown(Shutdown::Write);
            }
        }
    )*};
}

impl_stream!(TcpStream, UnixStream);

pub enum Listener {
    Tcp(TcpListener),
    Unix(UnixListener),
}

impl Listener {
    pub fn bind(address: &ListenAddress) -> Result<(Self, Server), IoError> {
        match address {
            ListenAddress::Tcp { host, port } => bind_port(host, *port)
                .map_err(|error| IoError::new(format_args!("cannot listen on {host}:{port}"), error)),
            ListenAddress::Socket(path) => bind_socket(path)
                .map_err(|error| IoError::new(format_args!("cannot listen on {}", path.display()), error)),
        }
    }

    pub fn accept(&self) -> io::Result<Box<dyn Stream>> {
        Ok(match self {
            Self::Tcp(listener) => Box::new(listener.accept()?.0),
            Self::Unix(listener) => Box::new(listener.accept()?.0),
        })
    }
}

fn bind_port(host: &str, port: u16) -> io::Result<(Listener, Server)> {
    let listener = TcpListener::bind((host, port))?;
    let variable = ("FZF_PORT", listener.local_addr()?.port().to_string());
    Ok((Listener::Tcp(listener), Server { variable, _remove_socket: None }))
}

fn bind_socket(path: &Path) -> io::Result<(Listener, Server)> {
    // What an earlier run or `mktemp` left makes way. A file with content does not.
    if let Ok(old) = path.symlink_metadata() {
        let is_socket = old.file_type().is_socket();
        if is_socket && UnixStream::connect(path).is_ok() {
            return Err(io::Error::other("the socket is in use"));
        } else if !is_socket && old.len() > 0 {
            return Err(io::Error::other("a file that is no socket is in the way"));
        }
        fs::remove_file(path)?;
    }
    // Changing the mode afterwards would leave a moment in which others can connect.
    let usual = umask(Mode::XUSR | Mode::RWXG | Mode::RWXO);
    let listener = UnixListener::bind(path);
    umask(usual);
    let listener = listener?;
    let (own, inode) = (path.to_owned(), path.symlink_metadata()?.ino());
    let remove = Cleanup::new(move || {
        if own.symlink_metadata().is_ok_and(|now| now.ino() == inode) {
            let _ = fs::remove_file(own);
        }
    });
    let variable = ("FZF_SOCK", path.display().to_string());
    Ok((Listener::Unix(listener), Server { variable, _remove_socket: Some(remove) }))
}
