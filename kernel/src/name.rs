//! Hierarchical names, interned for the life of the process.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use smallvec::SmallVec;

use crate::frozen;

/// A name such as `nat.succ`. Its hash and order depend on its text alone, never on its address.
#[derive(Clone, Copy)]
pub struct Name(&'static NameData);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum NamePart<'s> {
    Text(&'s str),
    Number(u32),
}

struct NameData {
    hash: u64,
    prefix: Option<Name>,
    last: NamePart<'static>,
    /// Keys, digests and artifacts spell names out all the time. `None` if it is too long to be kept for every suffix.
    encoded: Option<&'static [u8]>,
}

const MAX_KEPT_ENCODING: usize = 200;

/// In an encoded name, one of these stands before each part. No text has them.
const TEXT_FOLLOWS: u8 = 0xff;
const DIGITS_FOLLOW: u8 = 0xfe;

/// The name with this dotted text, interned once per call site.
#[macro_export]
macro_rules! name {
    ($text:literal) => {{
        static NAME: std::sync::LazyLock<$crate::Name> =
            std::sync::LazyLock::new(|| $crate::Name::new($text));
        *NAME
    }};
}

const SHARDS: usize = 64;
static INTERNED: [Mutex<HashTable<Name>>; SHARDS] = [const { Mutex::new(HashTable::new()) }; SHARDS];
static ROOT: NameData = NameData { hash: 11, prefix: None, last: NamePart::Text(""), encoded: Some(&[]) };

impl Name {
    /// The empty name, which is also the root namespace.
    pub const ANONYMOUS: Name = Name(&ROOT);

    /// Splits `dotted` at its dots.
    pub fn new(dotted: &str) -> Name {
        dotted.split('.').filter(|part| !part.is_empty()).fold(Name::ANONYMOUS, Name::child)
    }

    pub fn child(self, text: &str) -> Name {
        self.with_part(NamePart::Text(text))
    }

    pub fn with_part(self, part: NamePart<'_>) -> Name {
        let hash = FxBuildHasher.hash_one((self.0.hash, part));
        let shard = &INTERNED[(hash >> 32) as usize % SHARDS];
        let mut table = shard.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = table.find(hash, |name| name.0.prefix == Some(self) && name.0.last == part) {
            return name;
        }
        let last = match part {
            NamePart::Text(text) => NamePart::Text(frozen::keep_boxed::<str>(text.into())),
            NamePart::Number(number) => NamePart::Number(number),
        };
        let encoded = self.0.encoded.map(|prefix| [prefix, &part.encoded()].concat().into_boxed_slice());
        let encoded = encoded.filter(|it| it.len() <= MAX_KEPT_ENCODING).map(|it| &*frozen::keep_boxed(it));
        let name = Name(frozen::keep(NameData { hash, prefix: Some(self), last, encoded }));
        table.insert_unique(hash, name, |name| name.0.hash);
        name
    }

    /// `self.suffix`.
    pub fn join(self, suffix: Name) -> Name {
        match suffix.0.prefix {
            None => self,
            _ if self.is_anonymous() => suffix,
            Some(prefix) => self.join(prefix).with_part(suffix.0.last),
        }
    }

    /// Appends to the last part: `a.b` with `_1` is `a.b_1`.
    pub fn with_suffix(self, suffix: &str) -> Name {
        match self.0.last {
            NamePart::Text(text) => self.prefix().child(&format!("{text}{suffix}")),
            NamePart::Number(_) => self.child(suffix),
        }
    }

    /// `x` with 2 is `x_2`.
    pub fn with_index(self, index: usize) -> Name {
        self.with_suffix(&format!("_{index}"))
    }

    /// `x_1`, `x_2` and so on.
    pub fn numbered(self) -> impl Iterator<Item = Name> {
        (1..).map(move |index| self.with_index(index))
    }

    /// The first of `x`, `x_1`, `x_2`, … that is not taken.
    pub fn first_unused(self, is_taken: impl Fn(Name) -> bool) -> Name {
        [self].into_iter().chain(self.numbered()).find(|&name| !is_taken(name)).unwrap_or(self)
    }

    pub fn is_anonymous(self) -> bool {
        self.0.prefix.is_none()
    }

    pub fn is_atomic(self) -> bool {
        self.prefix().is_anonymous()
    }

    /// All but the last part.
    pub fn prefix(self) -> Name {
        self.0.prefix.unwrap_or(Name::ANONYMOUS)
    }

    pub fn last(self) -> NamePart<'static> {
        self.0.last
    }

    /// The last part, or the empty string if that is a number.
    pub fn last_text(self) -> &'static str {
        match self.0.last {
            NamePart::Text(text) => text,
            NamePart::Number(_) => "",
        }
    }

    pub fn parts(self) -> Vec<NamePart<'static>> {
        let ancestors = std::iter::successors(Some(self), |name| name.0.prefix);
        let mut parts: Vec<_> = ancestors.filter(|name| !name.is_anonymous()).map(Name::last).collect();
        parts.reverse();
        parts
    }

    /// What follows `prefix`, if the name starts with it.
    pub fn strip_prefix(self, prefix: Name) -> Option<Name> {
        if self == prefix {
            return Some(Name::ANONYMOUS);
        }
        Some(self.0.prefix?.strip_prefix(prefix)?.with_part(self.0.last))
    }

    pub fn starts_with(self, prefix: Name) -> bool {
        self == prefix || self.0.prefix.is_some_and(|shorter| shorter.starts_with(prefix))
    }

    /// The same in every run.
    #[inline]
    pub fn content_hash(self) -> u64 {
        self.0.hash
    }

    /// Bytes that no other name has.
    #[inline]
    pub(crate) fn encoded(self) -> Cow<'static, [u8]> {
        self.0
            .encoded
            .map_or_else(|| self.parts().into_iter().flat_map(NamePart::encoded).collect(), Cow::from)
    }

    fn decode(encoded: &[u8]) -> Option<Name> {
        encoded.chunk_by(|_, &next| next < DIGITS_FOLLOW).try_fold(Name::ANONYMOUS, |prefix, part| {
            let text = str::from_utf8(&part[1..]).ok()?;
            match part[0] {
                TEXT_FOLLOWS => Some(prefix.child(text)),
                DIGITS_FOLLOW => Some(prefix.with_part(NamePart::Number(text.parse().ok()?))),
                _ => None,
            }
        })
    }
}

impl NamePart<'_> {
    fn encoded(self) -> SmallVec<[u8; 64]> {
        let after = |mark, text: &str| std::iter::once(mark).chain(text.bytes()).collect();
        match self {
            NamePart::Text(text) => after(TEXT_FOLLOWS, text),
            NamePart::Number(number) => after(DIGITS_FOLLOW, &number.to_string()),
        }
    }
}

impl Default for Name {
    fn default() -> Name {
        Name::ANONYMOUS
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        if self.0.prefix == other.0.prefix {
            self.0.last.cmp(&other.0.last)
        } else {
            self.parts().cmp(&other.parts())
        }
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.encoded())
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Name, D::Error> {
        Name::decode(Deserialize::deserialize(deserializer)?)
            .ok_or_else(|| D::Error::custom("ill-formed name"))
    }
}
