//! Choosing the columns of rows with two parts: an origin and a direction, or parameters and a point.

use itertools::Itertools;

use super::header::{
    AXES, DIRECTIONS, ENDS, Header, NORMALS, ORIGINS, POSITIONS, Role, is_among, key,
};
use super::{PointError, PointReader};

/// Names of parameters, in their usual order.
const PARAMETERS: &str = "s t u v w theta θ phi φ t1 t2 u1 u2 param parameter time angle";
/// Directions as plots of vector fields, machine tools and lens designers name them.
const COMPONENTS: [&str; 3] = ["u v w", "i j k", "l m n"];

impl PointReader<'_> {
    /// Narrows the rows to an origin and then a direction, each with one value for each of `names`.
    ///
    /// A header may have them in any order, as in `dir_x, dir_y, pos_x, pos_y` or `ox, oy, dx, dy`.
    pub fn select_rays(&mut self, names: &[impl AsRef<str>]) -> Result<(), PointError> {
        let names = names.iter().map(AsRef::as_ref).collect_vec();
        let spelt = |prefixes: [&str; 2]| {
            let all = prefixes.iter().cartesian_product(&names);
            self.named(&all.map(|(prefix, name)| format!("{prefix}{name}")).collect_vec())
        };
        let prefixes = [["o", "d"], ["", "d"], ["origin_", "direction_"], ["origin_", "dir_"]];
        let places = match (prefixes.into_iter().find_map(spelt), self.header()) {
            (Some(places), _) => Some(places),
            (None, Some(header)) => self.rays_under(&header, &names)?,
            (None, None) => self.unnamed(2 * names.len()),
        };
        let need =
            format!("a ray is {} numbers, the origin and then the direction", 2 * names.len());
        let places =
            places.filter(|places| places.iter().all_unique()).ok_or_else(|| self.lacks(&need))?;
        self.keep(&places);
        Ok(())
    }

    fn rays_under(
        &mut self,
        header: &Header,
        names: &[&str],
    ) -> Result<Option<Vec<usize>>, PointError> {
        let places = |list: &str| header.vector(list).map(|vector| vector.places.clone());
        let components =
            || COMPONENTS.iter().find_map(|list| header.spelt(list.split(' ').take(names.len())));
        let origin = places(ORIGINS).or_else(|| places(POSITIONS));
        let direction = places(DIRECTIONS).or_else(|| places(NORMALS)).or_else(components);
        if let Some(end) = header.vector(ENDS).filter(|_| direction.is_none()) {
            return Err(PointError::Layout(format!(
                "the columns {} look like a point, but a ray needs a direction; if they are one, name them dx, dy, dz",
                self.labels(&end.places)
            )));
        }
        // What the names leave open is settled by the order of the file.
        let is_named = origin.is_some() && direction.is_some();
        let taken = origin.iter().chain(&direction).flatten().copied().collect_vec();
        let vectors = header.vectors.iter().flat_map(|vector| vector.places.clone());
        let rest = vectors
            .chain(header.up_to(Role::Value))
            .unique()
            .filter(|place| !taken.contains(place))
            .collect_vec();
        let mut rest = rest.chunks(names.len().max(1)).map(<[usize]>::to_vec);
        let parts =
            [origin, direction].map(|part| part.or_else(|| rest.next()).unwrap_or_default());
        if parts.iter().any(|part| part.len() != names.len()) || !is_named && rest.next().is_some()
        {
            return Ok(None);
        } else if !is_named {
            let [origin, direction] = parts.each_ref().map(|part| self.labels(part));
            self.notes.push(format!(
                "the origin is read from {origin}, and the direction from {direction}"
            ));
        }
        // Coordinates may be named out of order, as in `y = t, x = t^2`.
        let axes = names
            .iter()
            .map(|name| AXES.iter().take(names.len()).position(|axis| *axis == key(name)));
        let axes = axes.collect::<Option<Vec<_>>>().filter(|_| !header.vectors.is_empty());
        let axes = axes.unwrap_or_else(|| (0..names.len()).collect());
        Ok(Some(parts.iter().cartesian_product(axes).map(|(part, axis)| part[axis]).collect()))
    }

    /// Narrows the rows to the values of parameters and then their point, and counts the parameters.
    ///
    /// Without a `count` they are as many as the header names beside `x` and `y`, or else one.
    pub fn select_samples(&mut self, count: Option<usize>) -> Result<usize, PointError> {
        let Some(header) = self.header() else { return Ok(count.unwrap_or(1)) };
        let point = header.position().map_or(&[][..], |vector| &vector.places);
        let rank =
            |&place: &usize| PARAMETERS.split(' ').position(|name| name == header.keys[place]);
        let mut others = header.up_to(Role::Counter);
        others.retain(|place| !point.contains(place));
        let mut named = others
            .iter()
            .copied()
            .filter(|place| rank(place).is_some())
            .sorted_by_key(rank)
            .collect_vec();
        // A time or an angle beside a plain parameter is a mere attribute.
        if named.iter().any(|&place| !is_among(&header.keys[place], "time angle")) {
            named.retain(|&place| !is_among(&header.keys[place], "time angle"));
        }
        let count = count.unwrap_or(if point.len() > 2 && named.len() == 2 { 2 } else { 1 });
        let is_value = |place: &usize| header.roles[*place] == Role::Value;
        let values = others.iter().copied().filter(is_value).collect_vec();
        let places = if point.is_empty() {
            // Without axes, any letter may be a coordinate, so only the plainest names overrule the order.
            let first = match &named[..] {
                &[place]
                    if count == 1 && is_among(&header.keys[place], "t time param parameter") =>
                {
                    vec![place]
                }
                _ if values.len() < count + 2 => others,
                _ => Vec::new(),
            };
            first.into_iter().chain(values).unique().collect()
        } else if let Some(parameters) =
            [named, values, others.clone()].into_iter().find(|choice| choice.len() == count)
        {
            [&parameters, point].concat()
        } else if others.len() < count && others.len() + point.len() >= count + 2 {
            // A graph, whose first axes are its parameters.
            [&others, point].concat()
        } else {
            return Err(self.lacks(&format!(
                "cannot tell which {count} of the columns hold the parameters; list those first in the option `columns`"
            )));
        };
        self.keep(&places);
        Ok(count)
    }
}
