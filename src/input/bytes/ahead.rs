//! Reads a costly stream on a thread of its own, a few blocks ahead of its reader.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

const BLOCK: usize = 64 << 10;
/// The most blocks that wait for the reader.
const WAITING: usize = 16;

/// The bytes of a stream, and then its error if it has one.
pub(super) struct ReadAhead<R> {
    blocks: Arc<Mutex<Blocks<R>>>,
    /// The blocks from the other thread, once there is one.
    ahead: Option<Receiver<io::Result<Vec<u8>>>>,
    current: Cursor<Vec<u8>>,
}

struct Blocks<R> {
    /// What is still unread, until it has ended or failed.
    stream: Option<R>,
    /// It comes after the bytes that were read before it.
    error: Option<io::Error>,
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut block = Vec::with_capacity(BLOCK);
        if let Some(stream) = &mut self.stream {
            self.error = stream.take(BLOCK as u64).read_to_end(&mut block).err();
            self.stream.take_if(|_| self.error.is_some() || block.len() < BLOCK);
        }
        if block.is_empty() { self.error.take().map(Err) } else { Some(Ok(block)) }
    }
}

fn next_of<R: Read>(blocks: &Mutex<Blocks<R>>) -> Option<io::Result<Vec<u8>>> {
    blocks.lock().unwrap_or_else(PoisonError::into_inner).next()
}

impl<R: Read + Send + 'static> ReadAhead<R> {
    pub(super) fn new(stream: R) -> Self {
        let blocks = Arc::new(Mutex::new(Blocks { stream: Some(stream), error: None }));
        Self { blocks, ahead: None, current: Cursor::default() }
    }

    /// A stream of one block, or a run with one thread, gets no other. Nor does one where the system refuses it.
    fn next_block(&mut self) -> Option<io::Result<Vec<u8>>> {
        if let Some(ahead) = &self.ahead {
            // A thread that has panicked must not pass for the end of the stream.
            let broken = || self.blocks.is_poisoned().then(|| Err(io::Error::other("unpacking it failed")));
            return ahead.recv().ok().or_else(broken);
        }
        let block = next_of(&self.blocks)?;
        if block.as_ref().is_ok_and(|block| block.len() == BLOCK) && rayon::current_num_threads() > 1 {
            let (blocks, (sender, receiver)) = (Arc::clone(&self.blocks), sync_channel(WAITING));
            let read_on =
                move || std::iter::from_fn(|| next_of(&blocks)).try_for_each(|block| sender.send(block));
            self.ahead = thread::Builder::new().spawn(read_on).ok().map(|_| receiver);
        }
        Some(block)
    }
}

impl<R: Read + Send + 'static> Read for ReadAhead<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.fill_buf()?.is_empty() {
            self.current = Cursor::new(self.next_block().transpose()?.unwrap_or_default());
        }
        self.current.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Failing;

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("damaged"))
        }
    }

    #[test]
    fn a_stream_of_any_length_gives_all_its_bytes_and_then_its_error() {
        for length in [0, 1, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK, 3 * WAITING * BLOCK + 7] {
            let bytes: Vec<_> = (0..length).map(|at| (at % 251) as u8).collect();
            let (mut whole, mut damaged) = (Vec::new(), Vec::new());
            ReadAhead::new(Cursor::new(bytes.clone())).read_to_end(&mut whole).unwrap();
            let outcome = ReadAhead::new(Cursor::new(bytes.clone()).chain(Failing)).read_to_end(&mut damaged);
            assert_eq!(outcome.unwrap_err().to_string(), "damaged");
            assert!(whole == bytes && damaged == bytes, "{length} bytes");
        }
    }
}
