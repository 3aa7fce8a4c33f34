//! Pictures: drawings of curves, as SVG or PNG, and shaded views of surfaces, as PNG.
//!
//! A plane curve is drawn with its zero set and the two sides of it, a space curve in projection,
//! and a surface by one line of sight for each pixel.
//!
//! ```
//! use implicitize_plot::{Image, Options, formula};
//!
//! let folium = "x = 3t/(1+t^3), y = 3t^2/(1+t^3)".parse()?;
//! let picture = formula(&folium, &Options::new())?;
//! assert_eq!(picture.image, Image::Svg);
//! assert!(String::from_utf8(picture.bytes)?.contains("f = x^3 + y^3 - 3*x*y"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod beam;
mod camera;
mod cloud;
mod drawing;
mod error;
mod faces;
mod frame;
mod layout;
mod mesh;
mod options;
mod picture;
mod raster;
mod scene;
mod screen;
mod shading;
mod subject;
mod survey;
mod svg;
mod sweep;

pub use camera::Camera;
pub use cloud::{Cloud, points};
use drawing::Drawing;
pub use error::Error;
pub use faces::faces;
use frame::Frame;
pub use options::{Options, Size};
pub use picture::{Image, Picture};
use scene::Scene;
pub use subject::{equation, formula, patches};
use sweep::Sweep;

type Vector = [f64; 3];
