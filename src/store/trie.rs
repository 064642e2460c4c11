//! The public [`Trie`]: a [`Store`] of keys, with a value for each.
//!
//! The store holds the keys and [`Seek`] searches them, as in the program. Only the sorted order is kept differently. A
//! [`super::SortedIndex`] is one array that is built once, and inserting into it would take linear time, so here the
//! array is cut into short runs.

use super::Store;
use crate::sorted::Seek;

/// A run of the sorted index is split beyond this length, to keep insertion cheap.
const MAX_RUN: usize = 1024;

/// A map from text keys to values, with look-ups by prefix. Look-ups are case-sensitive.
///
/// SortKeyFn are kept in the trie store that the `typick` program keeps its lines in: a key that
/// starts like the one inserted before it takes only the room of its remaining bytes.
///
/// ```
/// use typick::Trie;
///
/// let states: Trie = ["Colorado", "Texas", "California", "Florida"].into_iter().collect();
/// assert!(states.contains_key("Texas") && states.has_prefix("Cal") && !states.has_prefix("cal"));
/// assert!(states.keys_with_prefix("C").eq(["California", "Colorado"]));
///
/// let mut ages = Trie::new();
/// ages.insert("Michael Jones", 31);
/// ages.insert("Michael Jackson", 50);
/// assert_eq!(ages.get("Michael Jones"), Some(&31));
/// assert!(ages.values_with_prefix("Michael J").eq(&[50, 31]));
/// ```
pub struct Trie<V = ()> {
    keys: Store,
    /// By the key's index in the store; none once the key is removed.
    values: Vec<Option<V>>,
    /// The indices of the live keys in sorted order, cut into runs that are never empty.
    runs: Vec<Vec<u32>>,
    len: usize,
}

impl<V> Trie<V> {
    /// An empty trie.
    pub fn new() -> Self {
        Self { keys: Store::default(), values: Vec::new(), runs: Vec::new(), len: 0 }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Sets the value of `key`, and returns the one it replaces.
    pub fn insert(&mut self, key: &str, value: V) -> Option<V> {
        let (run, at) = match self.locate(key) {
            Ok((run, at)) => return self.values[self.runs[run][at] as usize].replace(value),
            Err(place) => place,
        };
        if self.runs.is_empty() {
            self.runs.push(Vec::new());
        }
        self.runs[run].insert(at, self.values.len() as u32);
        if self.runs[run].len() > MAX_RUN {
            let upper = self.runs[run].split_off(MAX_RUN / 2);
            self.runs.insert(run + 1, upper);
        }
        self.keys.push(key.as_bytes());
        self.values.push(Some(value));
        self.len += 1;
        None
    }

    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&V> {
        let (run, at) = self.locate(key).ok()?;
        self.values[self.runs[run][at] as usize].as_ref()
    }

    /// Removes `key`, and returns its value.
    pub fn remove(&mut self, key: &str) -> Option<V> {
        let (run, at) = self.locate(key).ok()?;
        let value = self.values[self.runs[run].remove(at) as usize].take();
        if self.runs[run].is_empty() {
            self.runs.remove(run);
        }
        self.len -= 1;
        if self.values.len() > 2 * self.len + MAX_RUN {
            self.drop_removed_keys();
        }
        value
    }

    /// Whether `key` is one of the keys.
    pub fn contains_key(&self, key: &str) -> bool {
        self.locate(key).is_ok()
    }

    /// Whether any key starts with `prefix`.
    pub fn has_prefix(&self, prefix: &str) -> bool {
        self.with_prefix(prefix).next().is_some()
    }

    /// All keys, in the order in which they were first inserted.
    pub fn keys(&self) -> impl Iterator<Item = String> {
        let mut buffer = Vec::new();
        let live = (0..self.values.len()).filter(|&index| self.values[index].is_some());
        live.map(move |index| self.key(index as u32, &mut buffer))
    }

    /// The keys that start with `prefix`, in byte order. Use [`Iterator::take`] for a limit.
    pub fn keys_with_prefix(&self, prefix: &str) -> impl Iterator<Item = String> {
        self.with_prefix(prefix).map(|(key, _)| key)
    }

    /// The values of the keys that start with `prefix`, in the keys' byte order.
    pub fn values_with_prefix(&self, prefix: &str) -> impl Iterator<Item = &V> {
        self.with_prefix(prefix).filter_map(|(_, index)| self.values[index as usize].as_ref())
    }

    fn with_prefix(&self, prefix: &str) -> impl Iterator<Item = (String, u32)> {
        let (Ok((run, at)) | Err((run, at))) = self.locate(prefix);
        let mut buffer = Vec::new();
        let later = self.runs[run..].iter().flatten().skip(at);
        later
            .map(move |&index| (self.key(index, &mut buffer), index))
            .take_while(move |(key, _)| key.starts_with(prefix))
    }

    fn key(&self, index: u32, buffer: &mut Vec<u8>) -> String {
        String::from_utf8_lossy(self.keys.line(index, buffer)).into_owned()
    }

    /// The run and the place in it where `key` is, or else belongs.
    fn locate(&self, key: &str) -> Result<(usize, usize), (usize, usize)> {
        let mut buffer = Vec::new();
        let mut compare = |&index: &u32| self.keys.line(index, &mut buffer).cmp(key.as_bytes());
        let run = Seek::Le.find_by(&self.runs, |run| compare(&run[0])).unwrap_or(0);
        let place = self.runs.get(run).map_or(Err(0), |run| run.binary_search_by(compare));
        place.map(|at| (run, at)).map_err(|at| (run, at))
    }

    fn drop_removed_keys(&mut self) {
        let keys: Vec<String> = self.keys().collect();
        *self = keys.into_iter().zip(std::mem::take(&mut self.values).into_iter().flatten()).collect();
    }
}

impl<V> Default for Trie<V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<V: std::fmt::Debug> std::fmt::Debug for Trie<V> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_map().entries(self.keys().zip(self.values.iter().flatten())).finish()
    }
}

impl<K: AsRef<str>, V> FromIterator<(K, V)> for Trie<V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut trie = Self::new();
        for (key, value) in entries {
            trie.insert(key.as_ref(), value);
        }
        trie
    }
}

impl<'a> FromIterator<&'a str> for Trie {
    fn from_iter<I: IntoIterator<Item = &'a str>>(keys: I) -> Self {
        keys.into_iter().map(|key| (key, ())).collect()
    }
}
