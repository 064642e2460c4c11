//! The word lists of `--words`: the built-in English one, or a file.
//!
//! Unlike other input a file is read whole, since its format and encoding are known only then.

mod counts;
mod parse;

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};

use super::feed::{Feed, ReadError};
use super::source::{name_of, open, replaced_bytes_warning};
use crate::app::memory::is_available;
use crate::app::settings::Decoding;
use crate::app::settings::ReadOptions;
use crate::app::text::encoding::encoding_named;
use crate::app::text::stream::Decoded;
use crate::text::decode::{lenient_text, read_bytes, read_some, to_utf8};

/// English words in UTF-8, each ended by a newline, sorted without regard to case or accents.
pub static ENGLISH: &[u8] = include_bytes!("../../../../assets/words/american-english.txt");

const BATCH_WORDS: usize = 1 << 14;
const MAX_BYTES: usize = 256 << 20;
const MAX_AFFIX_BYTES: u64 = 64 << 20;
/// The memory that parsing takes for each word.
const PARSING_PER_WORD: usize = 112;

fn out_of_memory() -> ReadError {
    ReadError::Failed("out of memory for a word list, under the limit that ulimit sets".into())
}

pub fn read_words(path: &Path, reading: &ReadOptions, feed: &Feed) -> Result<(), ReadError> {
    let content = read_as_utf8(path, reading.format.encoding, feed)?;
    let lines = [b'\n', b'\r'].map(|end| memchr::memchr_iter(end, &content).count());
    if !is_available(content.len() + PARSING_PER_WORD * lines[0].max(lines[1])) {
        return Err(out_of_memory());
    }
    let named_dic = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dic"));
    let list = parse::parse_list(&content, named_dic, reading.header_lines);
    if let Some(counts) = list.counts {
        feed.set_counts(counts.into());
    }
    let mut batches = list.words.chunks(BATCH_WORDS);
    batches.try_for_each(|words| feed.fill(|writer| words.iter().for_each(|word| writer.push(word))))
}

fn read_as_utf8(path: &Path, encoding: Option<&'static Encoding>, feed: &Feed) -> Result<Vec<u8>, ReadError> {
    let mut stream = Decoded::new(open(path)?, Decoding { encoding, ..Decoding::default() })?;
    let mut content = read_within_limit(&mut stream)?;
    let mut mangled = stream.mangled();
    if Encoding::utf8_valid_up_to(&content) < content.len() {
        // One byte can become three.
        if !is_available(3 * content.len()) {
            return Err(out_of_memory());
        }
        content = match declared_encoding(path).map_err(ReadError::Failed)?.filter(|&declared| declared != UTF_8) {
            Some(declared) => {
                let (text, had_errors) = declared.decode_without_bom_handling(&content);
                mangled = had_errors.then_some(declared);
                text.into_owned().into_bytes()
            }
            None => {
                let advice = "such lines were read as Windows-1252; --encoding LABEL names another encoding";
                feed.warning(format!("{} is not all UTF-8: {advice}", name_of(path)));
                lenient_text(&content).into_bytes()
            }
        };
    }
    mangled.inspect(|encoding| feed.warning(replaced_bytes_warning(&name_of(path), encoding)));
    Ok(content)
}

/// Reads on when memory runs out, since more memory would not help a list that is past the limit.
fn read_within_limit(stream: &mut impl Read) -> Result<Vec<u8>, ReadError> {
    // None once it no longer fits.
    let mut content = Some(Vec::new());
    let mut buffer = vec![0; 1 << 20];
    let mut total = 0;
    while let count @ 1.. = read_some(stream, &mut buffer)? {
        total += count;
        if total > MAX_BYTES {
            return Err(ReadError::Failed(format!("larger than the limit of {} MiB for a word list", MAX_BYTES >> 20)));
        }
        content = content.filter(|content| total <= content.capacity() || is_available(2 * total));
        content.iter_mut().for_each(|content| content.extend_from_slice(&buffer[..count]));
    }
    content.ok_or_else(out_of_memory)
}

/// What the `SET` line says in the affix file beside a Hunspell dictionary.
fn declared_encoding(dictionary: &Path) -> Result<Option<&'static Encoding>, String> {
    let places = [Some(dictionary.to_owned()), dictionary.canonicalize().ok()].into_iter().flatten();
    let mut files = places.flat_map(|place| ["aff", "AFF"].map(|extension| place.with_extension(extension)));
    let Some(file) = files.find(|file| file.is_file()) else { return Ok(None) };
    let bytes = read_bytes(&file, MAX_AFFIX_BYTES).map_err(|error| error.in_file(&file))?;
    let text = to_utf8(&bytes);
    let label = text.split(|byte| matches!(byte, b'\n' | b'\r')).find_map(|line| {
        let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        words.next().filter(|word| word == b"SET").and(words.next())
    });
    let encoding = label.map(|label| encoding_named(&String::from_utf8_lossy(label))).transpose();
    encoding.map_err(|message| format!("{}: {message}", file.display()))
}
