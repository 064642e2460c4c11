//! Remembers something about each letter that a search has met.

const PAGE: usize = 128;

/// A text uses few of Unicode's pages, so they are made as they are needed.
pub struct LetterTable<T>(Vec<Option<Box<[Option<T>; PAGE]>>>);

impl<T> Default for LetterTable<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> LetterTable<T> {
    #[inline(always)]
    pub fn get(&self, letter: char) -> Option<T> {
        self.0.get(letter as usize / PAGE)?.as_ref()?[letter as usize % PAGE]
    }

    pub fn set(&mut self, letter: char, value: T) -> T {
        let page = letter as usize / PAGE;
        self.0.resize_with(self.0.len().max(page + 1), || None);
        self.0[page].get_or_insert_with(|| Box::new([None; PAGE]))[letter as usize % PAGE] = Some(value);
        value
    }
}
