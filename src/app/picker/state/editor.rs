//! The query, and readline's ways of editing it.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::search::check_length;

pub struct Editor {
    text: String,
    /// A byte offset.
    cursor: usize,
    cut: String,
    /// Only slashes end words.
    path_words: bool,
}

/// A place relative to the cursor.
#[derive(Clone, Copy)]
pub enum Place {
    Start,
    End,
    Left,
    Right,
    WordLeft,
    WordRight,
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
        (self.text, self.cursor) = (text.to_owned(), text.len());
        Ok(())
    }

    pub fn insert(&mut self, text: &str) -> Result<(), String> {
        let (before, after) = self.text.split_at(self.cursor);
        let cursor = self.cursor + text.len();
        self.replace(&format!("{before}{text}{after}")).map(|()| self.cursor = cursor)
    }

    pub fn go(&mut self, place: Place) {
        self.cursor = self.offset(place);
    }

    pub fn delete(&mut self, place: Place) {
        let range = self.range(place);
        self.cursor = range.start;
        self.text.replace_range(range, "");
    }

    pub fn cut(&mut self, place: Place) {
        if !self.range(place).is_empty() {
            self.cut = self.text[self.range(place)].to_owned();
            self.delete(place);
        }
    }

    pub fn yank(&mut self) -> Result<(), String> {
        self.insert(&self.cut.clone())
    }

    fn range(&self, place: Place) -> Range<usize> {
        let offset = self.offset(place);
        offset.min(self.cursor)..offset.max(self.cursor)
    }

    fn offset(&self, place: Place) -> usize {
        let (before, after) = self.text.split_at(self.cursor);
        let in_word = |letter: char| if self.path_words { letter != '/' } else { letter.is_alphanumeric() };
        match place {
            Place::Start => 0,
            Place::End => self.text.len(),
            Place::Left => self.cursor - before.graphemes(true).next_back().map_or(0, str::len),
            Place::Right => self.cursor + after.graphemes(true).next().map_or(0, str::len),
            Place::WordLeft => before.trim_end_matches(|letter| !in_word(letter)).trim_end_matches(in_word).len(),
            Place::WordRight => {
                self.text.len() - after.trim_start_matches(|letter| !in_word(letter)).trim_start_matches(in_word).len()
            }
            Place::BlankLeft => before.trim_end().trim_end_matches(|letter: char| !letter.is_whitespace()).len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_cut_and_yanked() {
        let mut editor = Editor::new("src/main.rs te\u{301}", false);
        editor.delete(Place::Left);
        editor.cut(Place::BlankLeft);
        editor.cut(Place::WordLeft);
        editor.go(Place::Start);
        editor.go(Place::WordRight);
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
