//! The query, and readline's ways of editing it.
//!
//! Moving, deleting and cutting share one set of motions, so each editing action is a pair of the two.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::search::check_length;

pub struct Editor {
    text: String,
    /// A byte offset.
    cursor: usize,
    /// What was cut last, for `yank`.
    cut: String,
    /// Only slashes end words.
    path_words: bool,
}

/// Leads from the cursor to another offset.
#[derive(Clone, Copy)]
pub enum Motion {
    Start,
    End,
    Left,
    Right,
    WordLeft,
    WordRight,
    /// Like a word, but a capital after a small letter also starts one.
    SubwordLeft,
    SubwordRight,
    /// The start of the run of non-blank text to the left.
    BlankLeft,
}

impl Editor {
    pub fn new(text: &str, path_words: bool) -> Self {
        Self { text: text.to_owned(), cursor: text.len(), cut: String::new(), path_words }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn replace(&mut self, text: &str) -> Result<(), String> {
        check_length(text)?;
        self.text = text.to_owned();
        self.cursor = text.len();
        Ok(())
    }

    pub fn insert(&mut self, text: &str) -> Result<(), String> {
        let (before, after) = self.text.split_at(self.cursor);
        let cursor = self.cursor + text.len();
        self.replace(&format!("{before}{text}{after}")).map(|()| self.cursor = cursor)
    }

    pub fn go(&mut self, motion: Motion) {
        self.cursor = self.offset(motion);
    }

    /// `offset` is that of a character.
    pub fn go_to(&mut self, offset: usize) {
        self.cursor = offset;
    }

    pub fn delete(&mut self, motion: Motion) {
        let range = self.range(motion);
        self.cursor = range.start;
        self.text.replace_range(range, "");
    }

    pub fn cut(&mut self, motion: Motion) {
        if !self.range(motion).is_empty() {
            self.cut = self.text[self.range(motion)].to_owned();
            self.delete(motion);
        }
    }

    pub fn yank(&mut self) -> Result<(), String> {
        self.insert(&self.cut.clone())
    }

    fn range(&self, motion: Motion) -> Range<usize> {
        let offset = self.offset(motion);
        offset.min(self.cursor)..offset.max(self.cursor)
    }

    fn offset(&self, motion: Motion) -> usize {
        let (before, after) = self.text.split_at(self.cursor);
        let in_word = |letter: char| if self.path_words { letter != '/' } else { letter.is_alphanumeric() };
        match motion {
            Motion::Start => 0,
            Motion::End => self.text.len(),
            Motion::Left => self.cursor - before.graphemes(true).next_back().map_or(0, str::len),
            Motion::Right => self.cursor + after.graphemes(true).next().map_or(0, str::len),
            Motion::WordLeft => before.trim_end_matches(|letter| !in_word(letter)).trim_end_matches(in_word).len(),
            Motion::WordRight => {
                self.text.len() - after.trim_start_matches(|letter| !in_word(letter)).trim_start_matches(in_word).len()
            }
            Motion::SubwordLeft => {
                let word_start = before
                    .trim_end_matches(|letter: char| !letter.is_alphanumeric())
                    .trim_end_matches(char::is_alphanumeric)
                    .len();
                humps(before).last().unwrap_or(0).max(word_start)
            }
            Motion::SubwordRight => {
                let rest = after
                    .trim_start_matches(|letter: char| !letter.is_alphanumeric())
                    .trim_start_matches(char::is_alphanumeric);
                self.cursor + humps(after).next().unwrap_or(after.len()).min(after.len() - rest.len())
            }
            Motion::BlankLeft => before.trim_end().trim_end_matches(|letter: char| !letter.is_whitespace()).len(),
        }
    }
}

/// The offsets of the capitals that follow a small letter.
fn humps(text: &str) -> impl Iterator<Item = usize> {
    let pairs = text.chars().zip(text.char_indices().skip(1));
    pairs.filter(|(before, (_, letter))| before.is_lowercase() && letter.is_uppercase()).map(|(_, (at, _))| at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_cut_and_yanked() {
        let mut editor = Editor::new("src/main.rs te\u{301}", false);
        editor.delete(Motion::Left);
        editor.cut(Motion::BlankLeft);
        editor.cut(Motion::WordLeft);
        editor.go(Motion::Start);
        editor.go(Motion::WordRight);
        editor.yank().unwrap();
        assert_eq!((editor.text(), editor.cursor()), ("srcrs /main.", 6));
    }

    #[test]
    fn text_past_the_limit_is_refused_whole() {
        let mut editor = Editor::new("a", false);
        assert!(editor.insert(&"é".repeat(2000)).unwrap_err().contains("2000 characters"));
        assert_eq!(editor.text(), "a");
    }
}
