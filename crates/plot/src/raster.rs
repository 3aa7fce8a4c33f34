//! A page as a PNG file.

use itertools::Itertools;
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, Rect, Stroke,
    Transform,
};

use crate::drawing::Pixel;
use crate::layout::{Anchor, INK, Label, MARGINS, Mark, Page, Shape, rectangle};
use crate::{Error, Picture};

const WEIGHT: FontWeight = FontWeight::Regular;
const HEIGHT: RasterHeight = RasterHeight::Size16;

/// The rows of a glyph above its baseline.
const ASCENT: f64 = 12.0;

/// From the plotting area to the page.
fn shift() -> Transform {
    Transform::from_translate(MARGINS[0] as f32, MARGINS[1] as f32)
}

fn polylines(lines: &[Vec<Pixel>]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for line in lines {
        for (place, &[x, y]) in line.iter().enumerate() {
            let add = if place == 0 { PathBuilder::move_to } else { PathBuilder::line_to };
            add(&mut path, x as f32, y as f32);
        }
    }
    path.finish()
}

/// `None` if there is nothing to draw.
fn draw(canvas: &mut Pixmap, mark: &Mark, clip: Option<&Mask>) -> Option<()> {
    let ([red, green, blue], mut paint) = (mark.colour, Paint::default());
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    match &mark.shape {
        Shape::Rectangle { corner, size } => {
            canvas.fill_path(
                &polylines(&rectangle(*corner, *size))?,
                &paint,
                FillRule::Winding,
                shift(),
                clip,
            );
        }
        Shape::Area(polygons) => {
            canvas.fill_path(&polylines(polygons)?, &paint, FillRule::EvenOdd, shift(), clip);
        }
        Shape::Lines { lines, width, opacity } => {
            paint.shader.apply_opacity(*opacity as f32);
            let (width, line_cap, line_join) = (*width as f32, LineCap::Round, LineJoin::Round);
            let stroke = Stroke { width, line_cap, line_join, ..Stroke::default() };
            canvas.stroke_path(&polylines(lines)?, &paint, &stroke, shift(), clip);
        }
        Shape::Discs { centres, radius } => {
            let disc =
                |&[x, y]: &Pixel| PathBuilder::from_circle(x as f32, y as f32, *radius as f32);
            for disc in centres.iter().filter_map(disc) {
                canvas.fill_path(&disc, &paint, FillRule::Winding, shift(), clip);
            }
        }
    }
    Some(())
}

/// Blends a label's glyphs into `pixels`, whose rows have this `width`.
fn write(pixels: &mut [[u8; 3]], width: usize, Label { position: [x, y], anchor, text }: &Label) {
    let advance = get_raster_width(WEIGHT, HEIGHT);
    let share = match anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => 0.5,
        Anchor::End => 1.0,
    };
    let left = MARGINS[0] as f64 + x - share * (advance * text.chars().count()) as f64;
    let [left, top] = [left, MARGINS[1] as f64 + y - ASCENT].map(|edge| edge.round() as usize);
    let glyph = |letter| get_raster(letter, WEIGHT, HEIGHT).or(get_raster('?', WEIGHT, HEIGHT));
    for (place, glyph) in text.chars().filter_map(glyph).enumerate() {
        for (row, covers) in pixels.chunks_mut(width).skip(top).zip(glyph.rows()) {
            for (pixel, &cover) in row.iter_mut().skip(left + place * advance).zip(covers) {
                let blend = |k: usize| {
                    let (ink, ground) = (f64::from(INK[k]), f64::from(pixel[k]));
                    (ground + (ink - ground) * f64::from(cover) / 255.0).round() as u8
                };
                *pixel = [0, 1, 2].map(blend);
            }
        }
    }
}

impl Page {
    pub(crate) fn png(&self) -> Result<Picture, Error> {
        let [width, height] = self.size().map(|side| side as u32);
        let area = Rect::from_xywh(0.0, 0.0, self.area[0] as f32, self.area[1] as f32);
        let ((mut canvas, mut clip), area) =
            (Pixmap::new(width, height).zip(Mask::new(width, height)).zip(area))
                .expect("a size is positive and bounded");
        canvas.fill(Color::WHITE);
        clip.fill_path(&PathBuilder::from_rect(area), FillRule::Winding, false, shift());
        for (marks, clip) in [(&self.inside, Some(&clip)), (&self.outside, None)] {
            for mark in marks {
                draw(&mut canvas, mark, clip);
            }
        }
        let mut pixels =
            canvas.pixels().iter().map(|p| [p.red(), p.green(), p.blue()]).collect_vec();
        self.labels.iter().for_each(|label| write(&mut pixels, width as usize, label));
        Picture::png(self.size(), &pixels)
    }
}
