//! Terms as bytes: the way into the frozen tier, and the form in which they are stored.
//!
//! The bytes list levels, lists of levels and nodes, and the last node is the term. An entry is a tag and some
//! numbers, and refers to earlier entries. Equal subterms get one entry, so the bytes depend on the term alone and
//! not on how it was shared.

use std::fmt;
use std::sync::OnceLock;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::fingerprint::{Digester, Fingerprint};
use crate::{Arena, Expr, Name};

mod read;
mod write;

/// Copies `e` out of its arena into memory that lives, and can be read by every thread, until exit.
pub fn freeze(e: Expr<'_>) -> Expr<'static> {
    FlatTerm::of(e).thaw()
}

/// Writes terms so that what they share is written once. It is for keys, and cannot be read back.
pub fn serialize_together<S: Serializer>(terms: &[Expr<'_>], serializer: S) -> Result<S::Ok, S::Error> {
    FlatTerm::of_all(terms).serialize(serializer)
}

/// A type, a value or a proof. Most are never looked at, so it stays in its compact form until it is.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Packed {
    flat: FlatTerm,
    #[serde(skip)]
    fingerprint: Fingerprint,
    #[serde(skip)]
    term: OnceLock<Expr<'static>>,
}

/// It is well formed: made from a term, or checked when it was read.
#[derive(Serialize)]
struct FlatTerm {
    names: Box<[Name]>,
    #[serde(with = "serde_bytes")]
    code: Box<[u8]>,
    #[serde(skip)]
    num_nodes: usize,
}

/// The first byte of an entry. A node is referred to by how many nodes back it is, and all else by its place.
mod tag {
    pub const ZERO: u8 = 0;
    pub const SUCC: u8 = 1;
    pub const MAX: u8 = 2;
    pub const IMAX: u8 = 3;
    pub const PARAM: u8 = 4;
    pub const GLOBAL: u8 = 5;
    pub const LEVEL_META: u8 = 6;
    pub const LEVEL_LIST: u8 = 7;
    pub const APP: u8 = 8;
    pub const VAR: u8 = 9;
    pub const SORT: u8 = 10;
    pub const CONST: u8 = 11;
    pub const LAMBDA: u8 = 12;
    pub const PI: u8 = 13;
    pub const LOCAL: u8 = 14;
    pub const META: u8 = 15;
    pub const MARKED: u8 = 16;
}

impl Packed {
    pub fn new(e: Expr<'_>) -> Packed {
        Packed::of(FlatTerm::of(e))
    }

    /// Also shows `note` each constant that occurs.
    pub(crate) fn noting_constants(e: Expr<'_>, note: impl FnMut(Name)) -> Packed {
        Packed::of(FlatTerm::noting_constants(e, note))
    }

    fn of(flat: FlatTerm) -> Packed {
        let digester = &mut Digester::with_capacity(32 * flat.names.len() + flat.code.len() + 16);
        Packed {
            fingerprint: digester.names(&flat.names).bytes(&flat.code).finish(),
            flat,
            term: OnceLock::new(),
        }
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    #[inline]
    pub fn term(&self) -> Expr<'static> {
        *self.term.get_or_init(|| self.flat.thaw())
    }

    /// The term for one task, which leaves it packed for the others.
    pub fn term_in<'a>(&self, arena: &Arena<'a>) -> Expr<'a> {
        self.flat.unpack_in(arena)
    }
}

impl fmt::Debug for Packed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.term().fmt(f)
    }
}

impl<'de> Deserialize<'de> for FlatTerm {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<FlatTerm, D::Error> {
        let (names, code): (Box<[Name]>, &[u8]) = Deserialize::deserialize(deserializer)?;
        let num_nodes = read::count_nodes(&names, code).ok_or_else(|| D::Error::custom("ill-formed term"))?;
        Ok(FlatTerm { names, code: code.into(), num_nodes })
    }
}

impl<'de> Deserialize<'de> for Packed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Packed, D::Error> {
        FlatTerm::deserialize(deserializer).map(Packed::of)
    }
}

impl Serialize for Expr<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FlatTerm::of(*self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Expr<'static> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        FlatTerm::deserialize(deserializer).map(|flat| flat.thaw())
    }
}
