//! The picture of trimmed faces.

use implicitize_solid::Assembly;

use crate::{Error, Options, Picture, Scene};

/// A shaded view of solids or trimmed surfaces.
pub fn faces(faces: &Assembly, options: &Options) -> Result<Picture, Error> {
    Scene::of_faces(faces, options.frame(2, 3)?)?.picture(options)
}
