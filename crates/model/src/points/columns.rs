//! Choosing the columns that a question needs: by the header if there is one, else by their values.

use itertools::Itertools;

use super::header::{AXES, Header, NORMALS, Role, key, stem, variable_names};
use super::{Column, PointError, PointReader};
use crate::default_names;
use crate::number::excerpt;

/// Scanners round unit normals to a few decimals.
const UNIT_TOLERANCE: f64 = 2e-3;
/// A scanner's row: the point, and a normal or a colour, or both with an intensity.
const SCANNER_WIDTHS: std::ops::RangeInclusive<usize> = 6..=10;
/// Fewer rows than this may count up by chance.
const COUNTED_ROWS: usize = 6;

/// The places of the coordinates, and of the normal's components in the same order.
type Roles = (Vec<usize>, Vec<usize>);

fn roles_by_name(header: &Header) -> Roles {
    let coordinates = match (header.position(), header.up_to(Role::Value)) {
        (Some(vector), _) => vector.places.clone(),
        (None, values) if values.len() < 2 && header.vectors.is_empty() => {
            header.up_to(Role::Counter)
        }
        (None, values) => values,
    };
    let normal = header.vector(NORMALS).and_then(|normal| normal.places.get(..coordinates.len()));
    let normal = normal.unwrap_or_default().to_vec();
    (coordinates, normal)
}

/// Scanners follow x, y, z by unit normals, colours and an intensity, and number their points
/// before it. Anything else is all coordinates.
fn roles_by_values(columns: &[Column]) -> Roles {
    let first = usize::from(columns.len() > 3 && is_index(&columns[0]));
    let (point, rest) =
        ((first..first + 3).collect(), columns.get(first + 3..).unwrap_or_default());
    let is_whole = |column: &Column| column.sample.iter().all(|x| x.fract() == 0.0);
    let is_byte = |column: &Column| {
        is_whole(column) && column.sample.iter().all(|x| (0.0..=255.0).contains(x))
    };
    let is_unit = |triple: &[Column]| {
        let [x, y, z] = [0, 1, 2].map(|k| &triple[k].sample);
        let mut lengths = itertools::izip!(x, y, z).map(|(x, y, z)| x.hypot(*y).hypot(*z));
        !x.is_empty() && lengths.all(|length| (length - 1.0).abs() < UNIT_TOLERANCE)
    };
    if SCANNER_WIDTHS.contains(&(columns.len() - first)) {
        let has_colours = rest.windows(3).any(|triple| triple.iter().all(is_byte));
        if let Some(start) = rest.windows(3).position(is_unit) {
            return (point, (first + 3 + start..).take(3).collect());
        } else if has_colours && !columns[first..first + 3].iter().all(is_whole) {
            return (point, Vec::new());
        }
    }
    ((first..columns.len()).collect(), Vec::new())
}

fn is_index(column: &Column) -> bool {
    column.sample.len() >= COUNTED_ROWS && column.counts_rows()
}

impl PointReader<'_> {
    /// Narrows the rows to the coordinates, followed by the normal if `normals` is set, and names the coordinates.
    ///
    /// Columns named like `x`, `y`, `z` and `nx`, `ny`, `nz` are preferred, and come in that order.
    /// Normals without such names are the second half of the row. A note lists the columns that are left out.
    pub fn select_points(&mut self, normals: bool) -> Result<Vec<String>, PointError> {
        let (mut coordinates, mut components) = self.roles();
        if !normals {
            components.clear();
        } else if components.is_empty() {
            (coordinates, components) = self.halves(coordinates)?;
        }
        let dimension = coordinates.len();
        if dimension < 2 {
            return Err(self.lacks("a point needs at least two columns of coordinates"));
        }
        let first = &self.columns[coordinates[0]];
        if !self.chosen && dimension == 3 && first.name.is_none() && is_index(first) {
            let note = "column 1 counts the rows but is taken as x; the option `columns 2,3` leaves it out";
            self.notes.push(note.into());
        }
        self.keep(&[coordinates, components].concat());
        Ok(variable_names(&self.columns[..dimension])
            .unwrap_or_else(|| default_names(dimension, &[])))
    }

    /// Narrows the rows to one value for each of `names`: the columns so named, or else the coordinates in order.
    pub fn select_coordinates(&mut self, names: &[impl AsRef<str>]) -> Result<(), PointError> {
        let names = names.iter().map(AsRef::as_ref).collect_vec();
        let places = match (self.named(&names), self.header()) {
            (Some(places), _) => Some(places),
            (None, Some(header)) => self.coordinates_under(&header, &names),
            (None, None) => self.unnamed(names.len()).or(Some(self.roles().0)),
        };
        let Some(places) = places.filter(|places| places.len() == names.len()) else {
            return Err(self.lacks(&format!(
                "each row needs {} numbers, for {}",
                names.len(),
                names.join(", ")
            )));
        };
        self.keep(&places);
        Ok(())
    }

    /// Narrows the rows to the coordinates of lattice points. Without a header all columns count,
    /// since small integers look like anything; with one, so do symbols beside `x` and `y`.
    pub fn select_lattice_points(&mut self) -> Result<(), PointError> {
        let Some(header) = self.header() else { return Ok(()) };
        let (mut places, _) = roles_by_name(&header);
        let is_symbol = |place: &usize| {
            header.keys[*place].trim_end_matches(char::is_numeric).chars().count() == 1
        };
        places.extend(header.up_to(Role::Value).into_iter().filter(is_symbol));
        if places.is_empty() {
            return Err(self.lacks("a point needs columns of coordinates"));
        }
        self.keep(&places.into_iter().unique().collect_vec());
        Ok(())
    }

    /// Narrows the rows to these columns, each given by its name or by its number in the file, from 1.
    pub fn select_columns(&mut self, columns: &[impl AsRef<str>]) -> Result<(), PointError> {
        let place = |wanted: &str| {
            let numbered = |column: &Column| wanted.parse() == Ok(column.field + 1);
            let place = self.position(wanted).or_else(|| self.columns.iter().position(numbered));
            place.ok_or_else(|| self.lacks(&format!("there is no column {wanted} of numbers")))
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

    /// `None` if there is none, or the caller has chosen the columns.
    pub(super) fn header(&self) -> Option<Header> {
        Header::of(&self.columns).filter(|_| !self.chosen)
    }

    fn roles(&self) -> Roles {
        match self.header() {
            _ if self.chosen => ((0..self.width()).collect(), Vec::new()),
            Some(header) => roles_by_name(&header),
            None => roles_by_values(&self.columns),
        }
    }

    /// Points and normals that no name or length tells apart.
    fn halves(&self, coordinates: Vec<usize>) -> Result<Roles, PointError> {
        let mut all = match self.header() {
            Some(header) => {
                coordinates.into_iter().chain(header.up_to(Role::Value)).unique().collect()
            }
            None if self.width().is_multiple_of(2) || coordinates.len() < 4 => {
                (0..self.width()).collect()
            }
            None => coordinates,
        };
        if all.len() % 2 == 1 || all.len() < 4 {
            return Err(PointError::Layout(format!(
                "there are no normals among the {} columns; give each point and then its normal, \
                 or name the columns nx, ny, nz",
                self.width()
            )));
        }
        let normal = all.split_off(all.len() / 2);
        Ok((all, normal))
    }

    /// The columns for `names` where the header spells them otherwise.
    fn coordinates_under(&mut self, header: &Header, names: &[&str]) -> Option<Vec<usize>> {
        let vector = header.position().map_or(&[][..], |vector| &vector.places);
        let by_axis =
            |name: &&str| vector.get(AXES.iter().position(|axis| *axis == key(name))?).copied();
        let places = names.iter().map(by_axis).collect::<Option<Vec<_>>>();
        if let Some(places) = places.filter(|places| places.iter().all_unique()) {
            return Some(places);
        }
        let last_role = if vector.is_empty() { Role::Counter } else { Role::Value };
        let choices = [vector.to_vec(), header.up_to(Role::Value), header.up_to(last_role)];
        let places = choices.into_iter().find(|places| places.len() == names.len())?;
        // The order of the file may stand in for names, but not contradict them.
        let agrees = |(name, place): (&&str, &usize)| {
            self.position(name).is_none_or(|named| named == *place)
        };
        if !places.starts_with(vector) || !names.iter().zip(&places).all(agrees) {
            return None;
        }
        self.notes.push(format!(
            "the columns {} are read as {}",
            self.labels(&places),
            names.join(", ")
        ));
        Some(places)
    }

    /// All columns if they are `count`, or all but a first that counts the rows.
    pub(super) fn unnamed(&self, count: usize) -> Option<Vec<usize>> {
        let has_index = self.width() == count + 1 && !self.chosen && self.columns[0].counts_rows();
        (has_index || self.width() == count)
            .then(|| (usize::from(has_index)..self.width()).collect())
    }

    /// The columns of these names, if each has its own.
    pub(super) fn named(&self, names: &[impl AsRef<str>]) -> Option<Vec<usize>> {
        let places =
            names.iter().map(|name| self.position(name.as_ref())).collect::<Option<Vec<_>>>();
        places.filter(|places| places.iter().all_unique())
    }

    fn position(&self, wanted: &str) -> Option<usize> {
        let names = || self.columns.iter().map(|column| column.name.as_deref().unwrap_or_default());
        let wanted_key = Some(key(wanted)).filter(|key| !key.is_empty());
        let alike = |name: &str| Some(key(name)) == wanted_key;
        names().position(|name| stem(name) == wanted).or_else(|| names().position(alike))
    }

    /// The error for a file without the columns that are needed.
    pub(super) fn lacks(&self, need: &str) -> PointError {
        let all = (0..self.width()).collect_vec();
        PointError::Layout(match self.columns.first().is_some_and(|column| column.name.is_some()) {
            true => format!("{need}; the file has the columns {}", self.labels(&all)),
            false => format!("{need}; the file has {} columns", self.width()),
        })
    }

    pub(super) fn labels(&self, places: &[usize]) -> String {
        places.iter().map(|&place| label(&self.columns[place])).join(", ")
    }

    pub(super) fn keep(&mut self, places: &[usize]) {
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
    name.map_or_else(|| (column.field + 1).to_string(), excerpt)
}
