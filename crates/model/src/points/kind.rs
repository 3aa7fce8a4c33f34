//! Telling the kinds of point file apart.

use super::{list, off, stl};
use crate::format::{foreign, has_obj_statements};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Ply,
    Pcd,
    Off,
    Stl,
    BinaryStl,
    Obj,
    /// Points in brackets.
    List,
    /// Anything else.
    Table,
}

impl Kind {
    /// The kind of a file that starts with these bytes, which decode to this text; or its refusal.
    pub(crate) fn of(bytes: &[u8], text: &str) -> Result<Self, String> {
        // The header of a binary STL file may hold anything, another format's signature too.
        if stl::has_announced_length(bytes) {
            return Ok(Self::BinaryStl);
        } else if let Some(refusal) = foreign::refusal(bytes, text) {
            return Err(refusal);
        }
        Ok(match Self::of_header(text) {
            None | Some(Self::Stl) if stl::has_binary_facets(bytes) => Self::BinaryStl,
            Some(kind) => kind,
            None if has_obj_statements(text) => Self::Obj,
            None if list::listed_rows(text) > 0 => Self::List,
            None => Self::Table,
        })
    }

    /// The kind that a text names in its first words.
    pub(crate) fn of_header(text: &str) -> Option<Self> {
        let lines =
            text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let mut keywords = lines.clone().filter_map(|line| line.split_whitespace().next());
        let first = keywords.next()?;
        let is = |word: &str, name: &str| word.eq_ignore_ascii_case(name);
        if is(lines.clone().next()?, "ply") {
            Some(Self::Ply)
        } else if off::Keyword::parse(first).is_some() {
            Some(Self::Off)
        } else if is(first, "solid") {
            keywords
                .next()
                .filter(|word| is(word, "facet") || is(word, "endsolid"))
                .map(|_| Self::Stl)
        } else {
            let fields = if first == "VERSION" { keywords.next()? } else { first };
            (["FIELDS", "COLUMNS"].contains(&fields) && keywords.next()? == "SIZE")
                .then_some(Self::Pcd)
        }
    }
}
