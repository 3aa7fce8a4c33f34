//! A finished picture, and the kinds of file that hold one.

use crate::Error;

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Image {
    /// Scalable Vector Graphics; for curves only.
    Svg,
    /// Portable Network Graphics.
    Png,
}

impl Image {
    /// The usual ending of such a file's name.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
        }
    }
}

/// A picture as the contents of its file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// The kind of file.
    pub image: Image,
    /// The file.
    pub bytes: Vec<u8>,
    /// What was chosen or left out, one sentence each.
    pub notes: Vec<String>,
}

impl Picture {
    pub(crate) fn svg(text: String) -> Self {
        Self { image: Image::Svg, bytes: text.into_bytes(), notes: Vec::new() }
    }

    /// `pixels` run row by row.
    pub(crate) fn png([width, height]: [usize; 2], pixels: &[[u8; 3]]) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(pixels.as_flattened()).and_then(|()| writer.finish())
        });
        written.map_err(|error| Error::Invalid(format!("cannot encode the picture: {error}")))?;
        Ok(Self { image: Image::Png, bytes, notes: Vec::new() })
    }

    /// Puts notes before the picture's own.
    pub(crate) fn after(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.splice(..0, notes);
        self
    }
}
