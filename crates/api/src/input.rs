//! What a caller brings, before it is read.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read};
use std::sync::{Arc, OnceLock};

use implicitize_algebra::{ErrorKind, Rational};
use implicitize_model::{Format, Formula, Patch, PointError, PointReader, decode_text};

use crate::{Error, Result};

/// A file that is parsed as a whole takes many times its size in memory.
const MAX_BYTES: u64 = 256 << 20;

/// Enough of a file to tell its kind, also in UTF-16.
const SAMPLE_BYTES: u64 = 4 << 20;

/// A formula's file then takes one read.
const FIRST_READ: usize = 4096;

type Open = dyn Fn() -> io::Result<Box<dyn Read + Send>> + Send + Sync;

#[derive(Clone)]
pub(crate) enum Data {
    Bytes(Arc<Vec<u8>>),
    Stream(Arc<Open>),
    Formula(Arc<Formula>),
    Patches(Arc<[Patch]>),
    /// Points row by row, and the width of a row.
    Rows(Arc<Vec<f64>>, usize),
}

/// A formula, patches or points: as text, as the bytes of a file in any known format, or as values.
///
/// The calls take anything that converts into one. Clones share the data. An `f64` stands for its
/// exact binary value, and the text `0.1` for one tenth.
#[derive(Clone)]
pub struct Input {
    name: Option<String>,
    pub(crate) data: Data,
    /// Told when a call first asks.
    format: OnceLock<Format>,
}

impl Input {
    fn of(data: Data) -> Self {
        Self { name: None, data, format: OnceLock::new() }
    }

    /// A file that `open` starts afresh for each reading. Points are then never held in memory.
    pub fn stream<R: Read + Send + 'static>(
        open: impl Fn() -> io::Result<R> + Send + Sync + 'static,
    ) -> Self {
        Self::of(Data::Stream(Arc::new(move || Ok(Box::new(open()?)))))
    }

    /// All that `reader` gives, up to 256 MiB.
    pub fn read(reader: impl Read) -> Result<Self> {
        Ok(read_whole(reader)?.into())
    }

    /// A table of points, row by row, with `width` numbers in each.
    pub fn points(values: impl Into<Vec<f64>>, width: usize) -> Self {
        Self::of(Data::Rows(Arc::new(values.into()), width))
    }

    /// A Bézier curve (one degree) or tensor-product surface (two), with its control points row by row.
    ///
    /// `weights` is empty, or has a positive weight for each point.
    pub fn bezier(
        degrees: &[usize],
        points: &[impl AsRef<[f64]>],
        weights: &[f64],
    ) -> Result<Self> {
        Self::beziers([(degrees, points, weights)])
    }

    /// Several patches of one model, each as for [`bezier`](Self::bezier).
    pub fn beziers<'a, P: AsRef<[f64]> + 'a>(
        patches: impl IntoIterator<Item = (&'a [usize], &'a [P], &'a [f64])>,
    ) -> Result<Self> {
        let exact = |values: &[f64]| {
            let all = values.iter().map(|&x| Rational::from_f64(x)).collect::<Option<Vec<_>>>();
            all.ok_or_else(|| Error::bad_input("a control point or weight is not a finite number"))
        };
        let patch = |(degrees, points, weights): (&[usize], &[P], &[f64])| {
            let points = points.iter().map(|point| exact(point.as_ref())).collect::<Result<_>>()?;
            Ok(match weights {
                [] => Patch::polynomial(degrees, points)?,
                _ => Patch::rational(degrees, points, exact(weights)?)?,
            })
        };
        Ok(patches.into_iter().map(patch).collect::<Result<Vec<_>>>()?.into())
    }

    /// Gives the name, such as a file's, that stands before each message about this input.
    pub fn named(self, name: impl fmt::Display) -> Self {
        Self { name: Some(name.to_string()), ..Self::of(self.data) }
    }

    /// Whether a word that names no file was still meant as a path: formulas have separators and no extension.
    pub fn looks_like_path(text: &str) -> bool {
        let is_extension =
            |end: &str| end.len() > 2 && end.bytes().all(|b| b.is_ascii_alphabetic());
        let has_extension = text.rsplit_once('.').is_some_and(|(_, end)| is_extension(end));
        let has_separator =
            text.contains([',', ';', '=', '\n', '^', '*', '[', '<', '{']) || text.contains(" + ");
        has_extension
            || !has_separator && !text.trim().is_empty() && Format::of(text) != Format::SvgPath
    }

    /// `error` with the input's name before it.
    pub(crate) fn blame(&self, error: impl Into<Error>) -> Error {
        self.name.iter().fold(error.into(), Error::within)
    }

    /// The first `count` bytes of a file, or all of them if they are at hand.
    fn start(&self, count: u64) -> Result<Cow<'_, [u8]>> {
        match &self.data {
            Data::Bytes(bytes) => Ok(Cow::Borrowed(bytes)),
            Data::Stream(open) => Ok(read_whole(open().map_err(unreadable)?.take(count))?.into()),
            _ => Err(Error::bad_input("text is needed here, not typed values")),
        }
    }

    /// The kind of a file or text. Only a typed line is a formula without looking like one.
    pub(crate) fn format(&self) -> Result<Format> {
        let format = self.format.get().map_or_else(|| self.tell_format(), |known| Ok(*known))?;
        Ok(*self.format.get_or_init(|| format))
    }

    fn tell_format(&self) -> Result<Format> {
        let start = self.start(SAMPLE_BYTES)?;
        let line = str::from_utf8(&start).ok().filter(|text| !text.contains(['\n', '\r', '\0']));
        if let (Some(line), None, Data::Bytes(_)) = (line, &self.name, &self.data) {
            return Ok(Format::of(&decode_text(line.as_bytes())));
        }
        let format = Format::of_file(&start)?;
        // The curves and surfaces of an OBJ file come after its vertices.
        let is_cut_short = start.len() as u64 == SAMPLE_BYTES;
        if is_cut_short
            && format == Format::Points
            && Format::of(&decode_text(&start)) == Format::Obj
        {
            return self.bytes().map_or(Ok(format), |whole| Ok(Format::of_file(&whole)?));
        }
        Ok(format)
    }

    pub(crate) fn bytes(&self) -> Result<Cow<'_, [u8]>> {
        self.start(u64::MAX)
    }

    pub(crate) fn text(&self) -> Result<String> {
        Ok(decode_text(&self.bytes()?))
    }

    /// The rows of a table, from the first, narrowed to `columns` if there are any.
    pub(crate) fn rows(
        &self,
        columns: &[String],
    ) -> std::result::Result<PointReader<'_>, PointError> {
        let mut reader = match &self.data {
            Data::Bytes(bytes) => PointReader::new(&bytes[..])?,
            Data::Stream(open) => PointReader::new(open()?)?,
            Data::Rows(values, width) => PointReader::from_doubles(values, *width)?,
            _ => {
                return Err(PointError::Layout(
                    "points are needed here, not a curve or surface".into(),
                ));
            }
        };
        if !columns.is_empty() {
            reader.select_columns(columns)?;
        }
        Ok(reader)
    }
}

/// The expressions of several inputs as one list.
pub(crate) fn expressions(inputs: impl IntoIterator<Item = impl Into<Input>>) -> Result<String> {
    let text = |input: Input| {
        input.format().and_then(|_| input.text()).map_err(|error| input.blame(error))
    };
    Ok(inputs.into_iter().map(Into::into).map(text).collect::<Result<Vec<_>>>()?.join("\n,"))
}

fn unreadable(error: io::Error) -> Error {
    Error::bad_input(format!("cannot be read: {error}"))
}

fn read_whole(reader: impl Read) -> Result<Vec<u8>> {
    let (mut bytes, mut reader) = (Vec::with_capacity(FIRST_READ), reader.take(MAX_BYTES + 1));
    reader.read_to_end(&mut bytes).map_err(unreadable)?;
    if reader.limit() == 0 {
        let message = format!("the file is past the limit of {} MiB", MAX_BYTES >> 20);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(bytes)
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

macro_rules! conversions {
    ($($value:ident: $kind:ty => $data:expr,)*) => {$(
        impl From<$kind> for Input {
            fn from($value: $kind) -> Self {
                Self::of($data)
            }
        }
    )*};
}

conversions! {
    text: &str => Data::Bytes(Arc::new(text.into())),
    text: &String => Data::Bytes(Arc::new(text.as_str().into())),
    text: String => Data::Bytes(Arc::new(text.into())),
    bytes: &[u8] => Data::Bytes(Arc::new(bytes.into())),
    bytes: Vec<u8> => Data::Bytes(Arc::new(bytes)),
    formula: Formula => Data::Formula(Arc::new(formula)),
    patch: Patch => Data::Patches(Arc::new([patch])),
    patches: &[Patch] => Data::Patches(patches.into()),
    patches: Vec<Patch> => Data::Patches(patches.into()),
}

impl From<&Input> for Input {
    fn from(input: &Input) -> Self {
        input.clone()
    }
}
