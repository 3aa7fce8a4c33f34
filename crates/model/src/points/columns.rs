//! Telling coordinates from normals, colours and other columns.

use itertools::Itertools;

use super::{Column, PointError, PointReader};
use crate::formula::default_names;

const AXES: [&str; 4] = ["x", "y", "z", "w"];
/// Names, as [`key`] spells them, of columns that are never coordinates.
const EXTRAS: &str = "id index idx no nr number point pointid row unnamed0 red green blue alpha rgb \
                      intensity label class classification confidence quality time timestamp";
/// Scanners round unit normals to a few decimals.
const UNIT_TOLERANCE: f64 = 2e-3;

/// The name without a unit, such as `X` for `X (mm)`.
fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or_default().trim()
}

/// The stem in lower case, with only its letters and digits.
fn key(name: &str) -> String {
    stem(name).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The axis in a name such as `x`, `pos_x`, `X/mm` or `Points:0`.
fn axis(name: &str, prefixes: &[&str], suffixes: &[&str]) -> Option<usize> {
    let key = key(name.split('/').next().unwrap_or_default());
    let spelt = |label: &str| {
        key.split_once(label).is_some_and(|(before, after)| {
            (after.is_empty() && prefixes.contains(&before))
                || (before.is_empty() && suffixes.contains(&after))
        })
    };
    let numbered = |index: usize| {
        prefixes.iter().any(|word| word.ends_with('s') && key == format!("{word}{index}"))
    };
    (0..AXES.len()).find(|&index| spelt(AXES[index]) || numbered(index))
}

fn coordinate_axis(name: &str) -> Option<usize> {
    let prefixes = ["", "p", "pos", "position", "point", "points", "coord"];
    axis(name, &prefixes, &["pos", "coord", "coordinate", "mm", "cm", "m"])
}

fn normal_axis(name: &str) -> Option<usize> {
    axis(name, &["n", "normal", "normals", "norm"], &["n", "normal", "norm"])
}

pub(super) fn has_axes(names: &[&str]) -> bool {
    [0, 1].iter().all(|&axis| names.iter().any(|name| coordinate_axis(name) == Some(axis)))
}

pub(super) fn variable_names(columns: &[Column]) -> Option<Vec<String>> {
    let variable = |column: &Column| {
        let name = stem(column.name.as_ref()?);
        let plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if plain {
            Some(name.to_owned())
        } else {
            coordinate_axis(name).map(|axis| AXES[axis].to_owned())
        }
    };
    columns
        .iter()
        .map(variable)
        .collect::<Option<Vec<_>>>()
        .filter(|names| names.iter().all_unique())
}

/// The places of the coordinates, and of the normal's components in the same order.
type Roles = (Vec<usize>, Vec<usize>);

fn roles_by_name(names: &[&str]) -> Roles {
    let keys = names.iter().map(|name| key(name)).collect_vec();
    let colours = ["r", "g", "b"];
    let has_colours = colours.iter().all(|colour| keys.iter().any(|key| key == colour));
    let is_extra = |i: usize| {
        let key = keys[i].as_str();
        key.is_empty()
            || EXTRAS.split(' ').contains(&key)
            || (has_colours && colours.contains(&key))
    };
    let coordinates = if has_axes(names) {
        names.iter().positions(|name| coordinate_axis(name).is_some()).collect_vec()
    } else {
        (0..names.len()).filter(|&i| !is_extra(i) && normal_axis(names[i]).is_none()).collect()
    };
    let component = |(order, &i): (usize, &usize)| {
        let axis = coordinate_axis(names[i]).unwrap_or(order);
        names.iter().position(|name| normal_axis(name) == Some(axis))
    };
    let normals = coordinates.iter().enumerate().map(component).collect::<Option<_>>();
    (coordinates, normals.unwrap_or_default())
}

/// Scanners follow x, y, z by unit normals, colours and an intensity. Anything else is all coordinates.
fn roles_by_values(columns: &[Column]) -> Roles {
    let width = columns.len();
    let is_whole = |column: &Column| column.sample.iter().all(|x| x.fract() == 0.0);
    let is_byte = |column: &Column| {
        is_whole(column) && column.sample.iter().all(|x| (0.0..=255.0).contains(x))
    };
    let is_unit = |&start: &usize| {
        let [x, y, z] = [0, 1, 2].map(|k| &columns[start + k].sample);
        let mut lengths = itertools::izip!(x, y, z).map(|(x, y, z)| x.hypot(*y).hypot(*z));
        !x.is_empty() && lengths.all(|length| (length - 1.0).abs() < UNIT_TOLERANCE)
    };
    if (6..=10).contains(&width) {
        let has_colours = columns[3..].windows(3).any(|triple| triple.iter().all(is_byte));
        if let Some(start) = (3..=width - 3).find(is_unit) {
            return (vec![0, 1, 2], (start..start + 3).collect());
        } else if has_colours && !columns[..3].iter().all(is_whole) {
            return (vec![0, 1, 2], Vec::new());
        }
    }
    ((0..width).collect(), Vec::new())
}

impl PointReader<'_> {
    /// Narrows the rows to the coordinates, followed by the normal if `normals` is set, and names the coordinates.
    ///
    /// Columns named like `x`, `y`, `z` and `nx`, `ny`, `nz` are preferred. Normals without such
    /// names are the second half of the row. A note lists the columns that are left out.
    pub fn select_points(&mut self, normals: bool) -> Result<Vec<String>, PointError> {
        let (mut coordinates, mut components) = self.roles();
        if !normals {
            components.clear();
        } else if components.is_empty() {
            if coordinates.len() < 4 {
                coordinates = (0..self.width()).collect();
            }
            if coordinates.len() % 2 == 1 || coordinates.len() < 4 {
                return Err(PointError::Layout(format!(
                    "there are no normals among the {} columns; give each point and then its normal, \
                     or name the columns nx, ny, nz",
                    self.width()
                )));
            }
            components = coordinates.split_off(coordinates.len() / 2);
        }
        let dimension = coordinates.len();
        if dimension < 2 {
            return Err(PointError::Layout(
                "a point needs at least two columns of coordinates".into(),
            ));
        }
        self.keep(&[coordinates, components].concat());
        Ok(variable_names(&self.columns[..dimension])
            .unwrap_or_else(|| default_names(dimension, &[])))
    }

    /// Narrows the rows to one value for each of `names`: the columns so named, or else the coordinates in order.
    pub fn select_coordinates(&mut self, names: &[impl AsRef<str>]) -> Result<(), PointError> {
        let named =
            names.iter().map(|name| self.position(name.as_ref())).collect::<Option<Vec<_>>>();
        let places = match named.filter(|places| places.iter().all_unique()) {
            Some(places) => places,
            None if self.width() == names.len() => (0..names.len()).collect(),
            None => self.roles().0,
        };
        if places.len() != names.len() {
            let (needed, found) = (names.len(), places.len());
            return Err(PointError::Layout(format!(
                "each row needs {needed} numbers, but the file has {found}"
            )));
        }
        self.keep(&places);
        Ok(())
    }

    /// Narrows the rows to these columns, each given by its name or by its number in the file, from 1.
    pub fn select_columns(&mut self, columns: &[impl AsRef<str>]) -> Result<(), PointError> {
        let place = |wanted: &str| {
            let numbered = |column: &Column| wanted.parse() == Ok(column.field + 1);
            self.position(wanted).or_else(|| self.columns.iter().position(numbered)).ok_or_else(
                || {
                    let present = self.columns.iter().map(label).join(", ");
                    PointError::Layout(format!(
                        "there is no column {wanted} of numbers; the file has {present}"
                    ))
                },
            )
        };
        let places: Vec<usize> =
            columns.iter().map(|wanted| place(wanted.as_ref())).try_collect()?;
        if !places.iter().all_unique() {
            return Err(PointError::Layout("a column is chosen twice".into()));
        }
        self.reorder(&places);
        self.chosen = true;
        Ok(())
    }

    fn roles(&self) -> Roles {
        match self.columns.iter().map(|column| column.name.as_deref()).collect::<Option<Vec<_>>>() {
            _ if self.chosen => ((0..self.width()).collect(), Vec::new()),
            Some(names) => roles_by_name(&names),
            None => roles_by_values(&self.columns),
        }
    }

    fn position(&self, wanted: &str) -> Option<usize> {
        let names = || self.columns.iter().map(|column| column.name.as_deref().unwrap_or_default());
        let alike = |name: &str| !key(name).is_empty() && key(name) == key(wanted);
        names().position(|name| stem(name) == wanted).or_else(|| names().position(alike))
    }

    fn keep(&mut self, places: &[usize]) {
        let dropped = self.reorder(places);
        if !dropped.is_empty() {
            self.notes.push(format!("columns not used: {}", dropped.iter().map(label).join(", ")));
        }
    }

    /// Keeps the columns at `places`, in that order, and returns the others.
    fn reorder(&mut self, places: &[usize]) -> Vec<Column> {
        let mut all = std::mem::take(&mut self.columns).into_iter().map(Some).collect_vec();
        self.columns = places.iter().filter_map(|&place| all[place].take()).collect();
        all.into_iter().flatten().collect()
    }
}

fn label(column: &Column) -> String {
    let name = column.name.as_deref().filter(|name| !name.is_empty());
    name.map_or_else(|| (column.field + 1).to_string(), crate::number::excerpt)
}
