//! What the names in a header mean.
//!
//! A vector is a set of columns whose names differ only in the axis: `x, y, z`, `pos_x, pos_y`,
//! `dx, dy` or `Points:0, Points:1`. What is left of the name says which vector it is.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Column;

pub(super) const AXES: [&str; 4] = ["x", "y", "z", "w"];
/// A map's axes, which make the vector [`MAP`].
const COMPASS: [&str; 3] = [
    "east easting lon long lng longitude",
    "north northing lat latitude",
    "elevation elev altitude alt height up",
];
const MAP: &str = "map";
const UNITS: &str = "mm cm m km um µm μm nm in inch ft px deg";

/// Names of vectors, best first. The plain `x, y, z` has the empty name.
pub(super) const POSITIONS: &str = " pos position positions p pt point points coord coords coordinate coordinates vertex loc location map";
pub(super) const NORMALS: &str = "n normal normals norm nor";
pub(super) const ORIGINS: &str = "o origin origins orig org start from source src eye 0";
pub(super) const DIRECTIONS: &str = "d dir direction directions delta v vec vector";
/// A second point, which is no direction.
pub(super) const ENDS: &str = "end to target stop dest 1 2 b";

/// Columns that label the rows.
const LABELS: &str =
    "id index idx ind no nr number point pt row level0 fid oid objectid serial name vertex node";
/// Columns that label the rows if they count them.
const COUNTERS: &str = "n i k num frame step sample obs count item line sn";
/// Columns that describe a point.
const ATTRIBUTES: &str = "red green blue alpha rgb rgba intensity label class classification confidence quality time timestamp";

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The name without a unit, such as `X` for `X (mm)`.
pub(super) fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or_default().trim()
}

/// The stem in lower case, with only its letters and digits.
pub(super) fn key(name: &str) -> String {
    words(stem(name)).concat()
}

/// The words of a name in lower case; a capital or a digit may start one.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for next in name.chars() {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == next.is_numeric()
            && !(previous.is_lowercase() && next.is_uppercase());
        match words.last_mut() {
            _ if !next.is_alphanumeric() => {}
            Some(word) if continues => word.extend(next.to_lowercase()),
            _ => words.push(next.to_lowercase().collect()),
        }
        previous = next;
    }
    words
}

/// Each vector and axis that a name could stand for, and whether the axis is given by a number.
fn readings(name: &str) -> Vec<(String, usize, bool)> {
    let is_indexed = name
        .split_once('[')
        .is_some_and(|(_, index)| index.len() == 2 && index.starts_with(char::is_numeric));
    let mut words =
        words(if is_indexed { name } else { stem(name).split('/').next().unwrap_or_default() });
    if words.len() > 1 {
        words.pop_if(|word| is_among(word, UNITS));
        words.retain(|word| word != "ray");
    }
    let (key, mut found) = (words.concat(), Vec::new());
    found.extend(
        COMPASS.iter().position(|list| is_among(&key, list)).map(|axis| (MAP.into(), axis, false)),
    );
    for (axis, letter) in AXES.iter().enumerate() {
        let beside = words
            .iter()
            .position(|word| word == letter)
            .map(|at| [&words[..at], &words[at + 1..]].concat().concat());
        let joined = || key.strip_suffix(letter).or(key.strip_prefix(letter)).map(str::to_owned);
        let vector = beside.or_else(joined).filter(|vector| !AXES[..3].contains(&vector.as_str()));
        found.extend(vector.map(|vector| {
            (if is_among(&vector, "mm cm") { String::new() } else { vector }, axis, false)
        }));
    }
    if let [vector, number] = &words[..]
        && let Ok(number) = number.parse()
        && [POSITIONS, NORMALS, ORIGINS, DIRECTIONS].iter().any(|list| is_among(vector, list))
    {
        found.push((vector.clone(), number, true));
    }
    found
}

/// The places of a vector's columns, by axis.
pub(super) struct Vector {
    pub(super) name: String,
    pub(super) places: Vec<usize>,
}

/// The vectors with at least two axes, in the order of the file.
fn vectors<'n>(names: impl Iterator<Item = (usize, &'n str)> + Clone) -> Vec<Vector> {
    let mut found = BTreeMap::<(String, bool), BTreeMap<usize, usize>>::new();
    for (place, name) in names.clone() {
        for (vector, axis, is_numbered) in readings(name) {
            found.entry((vector, is_numbered)).or_default().entry(axis).or_insert(place);
        }
    }
    let find = |list: &str| names.clone().find(|(_, name)| is_among(&key(name), list));
    if let Some(plain) = found.get_mut(&(String::new(), false)) {
        if let Some((place, _)) = find("elevation elev altitude") {
            plain.entry(2).or_insert(place);
        }
        // In `x, y, z, u, v, w` the w belongs to a texture or a velocity.
        if find("u").and(find("v")).is_some() {
            plain.remove(&3);
        }
    }
    let vector = |((name, is_numbered), axes): ((String, bool), BTreeMap<usize, usize>)| {
        let first = usize::from(is_numbered && !axes.contains_key(&0));
        Vector { name, places: (first..).map_while(|axis| axes.get(&axis).copied()).collect() }
    };
    let vectors = found.into_iter().map(vector).filter(|vector| vector.places.len() > 1);
    vectors.sorted_by_key(|vector| vector.places[0]).collect()
}

pub(super) fn has_axes(names: &[impl AsRef<str>]) -> bool {
    !vectors(names.iter().map(AsRef::as_ref).enumerate()).is_empty()
}

/// The places of the vector that is named as the point.
pub(super) fn position_places(names: &[String]) -> Vec<usize> {
    let mut all = vectors(names.iter().map(String::as_str).enumerate());
    let best =
        POSITIONS.split(' ').find_map(|name| all.iter().position(|vector| vector.name == name));
    best.map(|best| all.swap_remove(best).places).unwrap_or_default()
}

/// The columns' names as variables; `None` unless each has its own.
pub(super) fn variable_names(columns: &[Column]) -> Option<Vec<String>> {
    let variable = |column: &Column| {
        let (full, name) = column.name.as_deref().map(|name| (name, stem(name)))?;
        let plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let axis = || readings(full).first().and_then(|reading| AXES.get(reading.1).copied());
        Some(if plain { name } else { axis()? }.to_owned())
    };
    let names = columns.iter().map(variable).collect::<Option<Vec<_>>>();
    names.filter(|names| names.iter().all_unique())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// May be a coordinate.
    Value,
    /// A time, colour, normal or the like.
    Attribute,
    /// Counts the rows, under a name that a parameter could have too.
    Counter,
    /// An index or id.
    Label,
}

/// The meaning of a table's columns.
pub(super) struct Header {
    pub(super) keys: Vec<String>,
    pub(super) roles: Vec<Role>,
    pub(super) vectors: Vec<Vector>,
}

impl Header {
    pub(super) fn of(columns: &[Column]) -> Option<Self> {
        let names: Vec<&str> =
            columns.iter().map(|column| column.name.as_deref()).collect::<Option<_>>()?;
        let keys = names.iter().map(|name| key(name)).collect_vec();
        let counts = keys.iter().map(String::as_str).counts();
        let has = |key: &str| counts.contains_key(key);
        let role = |(place, key): (usize, &String)| {
            let words = words(stem(names[place]));
            let is_id = |word: Option<&String>| {
                word.is_some_and(|word| is_among(word, "id index idx no nr number unnamed"))
            };
            // R calls the row labels that it has read back X.
            let is_twin = place == 0 && key == "x" && counts["x"] > 1;
            let is_counter = is_among(key, COUNTERS) && !has("j");
            if key.is_empty()
                || is_among(key, LABELS)
                || is_id(words.first())
                || is_id(words.last())
                || is_among(key, "pointid rowid ptid")
            {
                Role::Label
            } else if (is_twin || is_counter) && columns[place].counts_rows() {
                if is_twin { Role::Label } else { Role::Counter }
            } else if is_among(key, ATTRIBUTES)
                || is_among(key, "r g b") && has("r") && has("g") && has("b")
            {
                Role::Attribute
            } else {
                Role::Value
            }
        };
        let mut roles = keys.iter().enumerate().map(role).collect_vec();
        let vectors = vectors(
            names.iter().copied().enumerate().filter(|&(place, _)| roles[place] != Role::Label),
        );
        let normals = vectors.iter().filter(|vector| is_among(&vector.name, NORMALS));
        normals.flat_map(|vector| &vector.places).for_each(|&place| roles[place] = Role::Attribute);
        Some(Self { keys, roles, vectors })
    }

    /// The vector with the earliest name in `list`.
    pub(super) fn vector(&self, list: &str) -> Option<&Vector> {
        list.split(' ').find_map(|name| self.vectors.iter().find(|vector| vector.name == name))
    }

    /// The vector that is the point: one named so, or else the only one.
    pub(super) fn position(&self) -> Option<&Vector> {
        let others = self.vectors.iter().filter(|vector| !is_among(&vector.name, NORMALS));
        self.vector(POSITIONS).or(others.exactly_one().ok())
    }

    /// The columns with this role or one before it.
    pub(super) fn up_to(&self, role: Role) -> Vec<usize> {
        self.roles.iter().positions(|&own| own <= role).collect()
    }

    /// The columns with the names in `list`, if all are there.
    pub(super) fn spelt<'l>(&self, list: impl Iterator<Item = &'l str>) -> Option<Vec<usize>> {
        list.map(|name| self.keys.iter().position(|key| key == name)).collect()
    }
}
