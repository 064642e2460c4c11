//! What else a term may have meant. Each [`Variant`] is an alternative in the typed term's clause.

use super::{Case, Needle, Options, Term, TermKind};
use crate::text::Folding;
use crate::text::keyboard::is_other_script;
use crate::text::spelling::{Spelling, digraph, romanized};

/// How a term relates to what was typed. All but the first are listed and scored like a typo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    AsTyped,
    /// Case is ignored, though the term has capitals: `Readme` for `README`.
    AnyCase,
    /// The path of a pasted `path:line:column`.
    WithoutLocation,
    /// Its accents are dropped or written out: `größe` for `grosse` and `groesse`.
    Unaccented,
    /// What its keys type in the Latin layout: `ьфшт` for `main`.
    Retyped,
    /// It is matched with a line that is spelled in Latin letters: `moskva` for `Москва`.
    Spelled(Spelling),
}

impl Variant {
    pub fn spelling(self) -> Option<Spelling> {
        if let Self::Spelled(spelling) = self { Some(spelling) } else { None }
    }

    /// Whether it takes the term for a word of another script.
    pub fn is_reading(self) -> bool {
        matches!(self, Self::Retyped | Self::Spelled(Spelling::Keys(_) | Spelling::Romanized))
    }
}

impl Term {
    /// The [`Variant::AnyCase`] of this term, if case counts in it.
    pub fn in_any_case(&self) -> Option<Self> {
        (!self.needle.folding.case).then(|| self.variant_in_any_case(Variant::AnyCase, self.needle.clone()))
    }

    fn variant_in_any_case(&self, variant: Variant, needle: Needle) -> Self {
        let capitals = needle.letters.iter().copied().filter(|letter| letter.is_uppercase()).collect();
        Self { variant, needle: needle.in_any_case(), capitals, ..self.clone() }
    }

    /// The [`Variant::WithoutLocation`] of this term, if it ends as `:12`, `:12:7` or `:12:7:` do.
    pub fn without_location(&self) -> Option<Self> {
        fn without_number(text: &[char]) -> Option<&[char]> {
            let digits = text.iter().rev().take_while(|letter| letter.is_ascii_digit()).count();
            text[..text.len() - digits].strip_suffix(&[':']).filter(|_| digits > 0)
        }
        let letters = self.needle.letters.as_slice();
        let path = without_number(letters.strip_suffix(&[':']).unwrap_or(letters))?;
        let path = without_number(path).unwrap_or(path);
        let path = path.strip_prefix(&['.', '/']).unwrap_or(path);
        // A time of day is no path. The path must end the line, or `host:80` would find `host:443`.
        path.iter().any(|letter| letter.is_alphabetic()).then(|| Self {
            kind: TermKind::Suffix,
            variant: Variant::WithoutLocation,
            needle: Needle::new(path.to_vec(), self.needle.folding),
            ..self.clone()
        })
    }

    /// The variants that other languages and layouts give. The [`Variant::Spelled`] ones come only `with_spelled`, since
    /// no ASCII line can match them.
    pub fn in_other_languages(&self, options: &Options, with_spelled: bool) -> Vec<Self> {
        let mut variants = Vec::new();
        if self.negated || self.word.is_ascii() && !with_spelled {
            return variants;
        }
        if options.folds_letters() {
            self.add_unaccented(options, &mut variants);
            if with_spelled {
                self.add_digraphs(options, &mut variants);
            }
        }
        let is_fuzzy = self.plain && self.kind == TermKind::Fuzzy;
        // The quote that makes a term exact is a letter's key in other layouts: `'rhfy` is `экран`.
        let starts_with_quote = !self.plain && !options.exact && self.word.starts_with('\'');
        if options.languages.wrong_layout && (is_fuzzy || starts_with_quote) {
            let term = Self { kind: if is_fuzzy { self.kind } else { TermKind::Exact }, ..self.clone() };
            term.add_other_layouts(options, with_spelled, &mut variants);
        }
        if options.languages.transliterate && is_fuzzy && with_spelled {
            variants.extend(self.romanized());
        }
        variants
    }

    /// A variant in which case counts only if it must.
    fn respelled(&self, variant: Variant, needle: Needle, options: &Options) -> Self {
        match options.case {
            Case::Respect => Self { variant, needle, ..self.clone() },
            _ => self.variant_in_any_case(variant, needle),
        }
    }

    fn add_unaccented(&self, options: &Options, variants: &mut Vec<Self>) {
        /// `é` alone is typed to find the few lines that have it.
        const LEAST_LETTERS: usize = 3;
        let letters = &self.needle.letters;
        let folding = Folding { accents: true, ..self.needle.folding };
        let unaccented = self.written_out(|letter| letter == 'ß' || !folding.apply(letter).is_ascii());
        let written_out = self.written_out(|_| true);
        if letters.len() >= LEAST_LETTERS && unaccented != *letters {
            let mut needle = Needle::new(unaccented.clone(), folding);
            needle.forms = letters.iter().copied().filter(|&letter| !unaccented.contains(&letter)).collect();
            variants.push(self.respelled(Variant::Unaccented, needle, options));
        }
        if letters.len() >= LEAST_LETTERS && written_out != unaccented {
            variants.push(self.respelled(Variant::Unaccented, Needle::new(written_out, folding), options));
        }
    }

    /// The term's letters without accents, and with a digraph for each that has one and is `wanted`.
    fn written_out(&self, wanted: impl Fn(char) -> bool) -> Vec<char> {
        let folding = Folding { accents: true, ..self.needle.folding };
        let mut letters = Vec::new();
        for &letter in &self.needle.letters {
            let first = letters.len();
            match digraph(letter).filter(|_| wanted(letter)) {
                Some(digraph) => letters.extend(digraph.chars()),
                None => letters.push(folding.apply(letter)),
            }
            if letter.is_uppercase() {
                letters[first].make_ascii_uppercase();
            }
        }
        letters
    }

    fn add_digraphs(&self, options: &Options, variants: &mut Vec<Self>) {
        let letters = self.written_out(|_| true);
        // A spelled line has small letters only.
        if letters.len() > 1 && letters.iter().any(char::is_ascii_alphabetic) && options.case != Case::Respect {
            variants.push(self.spelled(Spelling::Digraphs, letters));
        }
    }

    fn add_other_layouts(&self, options: &Options, with_spelled: bool, variants: &mut Vec<Self>) {
        for word in self.keyboard.retype(&self.word) {
            variants.push(self.respelled(Variant::Retyped, Needle::parse(&word, options), options));
        }
        if with_spelled && self.word.chars().all(|letter| self.keyboard.has(letter)) {
            let needle = Needle::new(self.word.chars().collect(), Folding::NONE).for_spelled_lines();
            variants.push(Self { variant: Variant::Spelled(Spelling::Keys(self.keyboard)), needle, ..self.clone() });
        }
    }

    /// A term that mixes scripts, as `北jing` does, is romanised as well.
    fn romanized(&self) -> Option<Self> {
        let letters = self.written_out(|_| false);
        letters.iter().any(char::is_ascii_alphabetic).then(|| {
            let latin = |&letter: &char| if is_other_script(letter) { romanized(letter) } else { letter.into() };
            self.spelled(Spelling::Romanized, letters.iter().map(latin).collect::<String>().chars().collect())
        })
    }

    fn spelled(&self, spelling: Spelling, letters: Vec<char>) -> Self {
        let needle = Needle::new(letters, Folding { case: false, ..Folding::ALL });
        let term = self.variant_in_any_case(Variant::Spelled(spelling), needle);
        Self { needle: term.needle.for_spelled_lines(), ..term }
    }
}
