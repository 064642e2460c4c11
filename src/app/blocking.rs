//! Files that wait until they are ready, even if another program has made them non-blocking.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd};

use filedescriptor::{POLLIN, POLLOUT, poll, pollfd};

/// Unbuffered. Unlike [`io::Stdout`], it reports a descriptor that is not open for writing.
pub struct BlockingFile(pub File);

impl BlockingFile {
    pub fn duplicate(stream: impl AsFd) -> io::Result<Self> {
        Ok(Self(stream.as_fd().try_clone_to_owned()?.into()))
    }

    fn when_ready(&self, events: i16, mut transfer: impl FnMut(&File) -> io::Result<usize>) -> io::Result<usize> {
        loop {
            match transfer(&self.0) {
                // Whatever ends the wait, the next try tells what is the matter.
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    _ = poll(&mut [pollfd { fd: self.0.as_raw_fd(), events, revents: 0 }], None);
                }
                result => return result,
            }
        }
    }
}

impl Read for BlockingFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.when_ready(POLLIN, |mut file| file.read(buffer))
    }
}

impl Write for BlockingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.when_ready(POLLOUT, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
