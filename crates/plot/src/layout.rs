//! A drawing as marks on a page, with axes and a legend. `svg` and `raster` write the page.

use crate::Drawing;
use crate::drawing::Pixel;

pub(crate) type Colour = [u8; 3];

const NEGATIVE: Colour = [0xcf, 0xe0, 0xf5];
const POSITIVE: Colour = [0xfd, 0xf3, 0xe3];
pub(crate) const INK: Colour = [0x3d, 0x44, 0x50];
pub(crate) const ARC: Colour = [0xe8, 0x59, 0x0c];
pub(crate) const STRAY: Colour = [0x7a, 0x70, 0x8c];

/// The margins around the plotting area: left, top, right and bottom.
pub(crate) const MARGINS: [usize; 4] = [64, 36, 20, 58];

/// The least distance in pixels between the labels of the two axes, so that they do not touch.
const TICK_SPACING: [usize; 2] = [70, 55];

/// From this many points on, large dots would hide one another.
const CROWD: usize = 300;

/// The radius in pixels of each of so many dots.
pub(crate) fn dot_radius(count: usize) -> f64 {
    if count < CROWD { 3.0 } else { 1.4 }
}

/// Which end of a label, or its middle, stands at its position.
#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

pub(crate) enum Shape {
    Rectangle {
        corner: Pixel,
        size: Pixel,
    },
    /// Polygons, filled by the even-odd rule.
    Area(Vec<Vec<Pixel>>),
    Lines {
        lines: Vec<Vec<Pixel>>,
        width: f64,
        opacity: f64,
    },
    Discs {
        centres: Vec<Pixel>,
        radius: f64,
    },
}

pub(crate) struct Mark {
    /// What it shows, for style sheets.
    pub(crate) class: &'static str,
    pub(crate) colour: Colour,
    pub(crate) shape: Shape,
}

/// Text on a baseline.
pub(crate) struct Label {
    pub(crate) position: Pixel,
    pub(crate) anchor: Anchor,
    pub(crate) text: String,
}

/// Positions are counted from the top left corner of the plotting area.
pub(crate) struct Page {
    /// The size of the plotting area.
    pub(crate) area: [usize; 2],
    /// The marks that are clipped to it, from the bottom up.
    pub(crate) inside: Vec<Mark>,
    pub(crate) outside: Vec<Mark>,
    pub(crate) labels: Vec<Label>,
}

impl Page {
    /// The size with the margins.
    pub(crate) fn size(&self) -> [usize; 2] {
        [0, 1].map(|axis| MARGINS[axis] + self.area[axis] + MARGINS[axis + 2])
    }

    fn label(&mut self, position: Pixel, anchor: Anchor, text: &str) {
        if !text.is_empty() {
            self.labels.push(Label { position, anchor, text: text.to_owned() });
        }
    }

    fn stroke(&mut self, class: &'static str, lines: &[Vec<Pixel>], colour: Colour, width: f64) {
        let shape = Shape::Lines { lines: lines.to_vec(), width, opacity: 1.0 };
        self.inside.extend((!lines.is_empty()).then_some(Mark { class, colour, shape }));
    }

    fn discs(&mut self, class: &'static str, centres: &[Pixel], colour: Colour, radius: f64) {
        let shape = Shape::Discs { centres: centres.to_vec(), radius };
        self.inside.extend((!centres.is_empty()).then_some(Mark { class, colour, shape }));
    }
}

/// The plotting area of a picture of this size.
pub(crate) fn inner_size([width, height]: [usize; 2]) -> [usize; 2] {
    [
        width.saturating_sub(MARGINS[0] + MARGINS[2]).max(8),
        height.saturating_sub(MARGINS[1] + MARGINS[3]).max(8),
    ]
}

pub(crate) fn rectangle([x, y]: Pixel, [width, height]: Pixel) -> Vec<Vec<Pixel>> {
    vec![vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]]]
}

fn faint(class: &'static str, lines: Vec<Vec<Pixel>>, opacity: f64) -> Mark {
    Mark { class, colour: INK, shape: Shape::Lines { lines, width: 1.0, opacity } }
}

/// About `count` round values in a range, each with its text.
fn ticks([low, high]: [f64; 2], count: usize) -> Vec<(f64, String)> {
    let rough = (high - low) / count.max(1) as f64;
    let power = rough.log10().floor() as i32;
    let step = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .find(|step| step * 10f64.powi(power) >= rough)
        .unwrap_or(10.0);
    let first = (low / step / 10f64.powi(power)).ceil();
    // Reading the value from decimal text keeps its own text short.
    let values = (0..=count).filter_map(|index| {
        format!("{}e{power}", (first + index as f64) * step).parse::<f64>().ok()
    });
    let text = |value: f64| {
        if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
            (value + 0.0).to_string()
        } else {
            format!("{value:e}")
        }
    };
    values.filter(|value| *value <= high).map(|value| (value, text(value))).collect()
}

impl Drawing {
    pub(crate) fn page(&self) -> Page {
        let (inside, outside, labels) = Default::default();
        let (mut page, extent) = (Page { area: self.size, inside, outside, labels }, self.extent());
        self.fill_sides(&mut page);
        self.draw_axes(&mut page);
        let radius = dot_radius(self.dots.len() + self.strays.len());
        page.discs("strays", &self.strays, STRAY, radius);
        page.discs("points", &self.dots, ARC, radius);
        let is_alone = self.sides.is_some() || !self.dots.is_empty();
        page.stroke("zero-set", &self.zero_set, INK, if is_alone { 1.5 } else { 0.5 });
        page.discs("isolated", &self.isolated, INK, 2.5);
        page.stroke("curve", &self.arcs, ARC, 3.0);
        page.outside.push(faint("border", rectangle([0.0; 2], extent), 0.4));
        page.label([extent[0] / 2.0, -12.0], Anchor::Middle, &self.caption);
        self.draw_legend(&mut page);
        page
    }

    fn extent(&self) -> Pixel {
        self.size.map(|pixels| pixels as f64)
    }

    fn fill_sides(&self, page: &mut Page) {
        let Some((is_positive, polygons)) = &self.sides else { return };
        let mut sides = [("negative", NEGATIVE), ("positive", POSITIVE)];
        if *is_positive {
            sides.reverse();
        }
        let areas = [
            Shape::Rectangle { corner: [0.0; 2], size: self.extent() },
            Shape::Area(polygons.clone()),
        ];
        for ((class, colour), shape) in sides.into_iter().zip(areas) {
            page.inside.push(Mark { class, colour, shape });
        }
    }

    fn draw_axes(&self, page: &mut Page) {
        let Some([across, up]) = &self.names else { return };
        let ([width, height], mut lines) = (self.extent(), Vec::new());
        page.label([width, height + 34.0], Anchor::End, across);
        page.label([-8.0, -10.0], Anchor::End, up);
        for (value, text) in ticks(self.window[0], self.size[0] / TICK_SPACING[0]) {
            let [x, _] = self.pixel(&[value, 0.0]);
            lines.push(vec![[x, 0.0], [x, height]]);
            page.label([x, height + 17.0], Anchor::Middle, &text);
        }
        for (value, text) in ticks(self.window[1], self.size[1] / TICK_SPACING[1]) {
            let [_, y] = self.pixel(&[0.0, value]);
            lines.push(vec![[0.0, y], [width, y]]);
            page.label([-8.0, y + 4.0], Anchor::End, &text);
        }
        page.inside.push(faint("grid", lines, 0.14));
    }

    fn draw_legend(&self, page: &mut Page) {
        let entries = [
            (self.sides.is_some(), NEGATIVE, 12.0, "f < 0"),
            (self.sides.is_some(), POSITIVE, 12.0, "f > 0"),
            (!self.zero_set.is_empty(), INK, 1.5, "f = 0"),
            (!self.arcs.is_empty(), ARC, 3.5, "curve"),
            (!self.dots.is_empty(), ARC, 3.5, "points"),
            (!self.strays.is_empty(), STRAY, 3.5, "strays"),
        ];
        let y = self.extent()[1] + 40.0;
        for (place, (_, colour, height, text)) in entries.into_iter().filter(|e| e.0).enumerate() {
            let x = 82.0 * place as f64;
            let shape = Shape::Rectangle { corner: [x, y - height / 2.0], size: [20.0, height] };
            page.outside.push(Mark { class: "legend", colour, shape });
            page.label([x + 26.0, y + 4.0], Anchor::Start, text);
        }
    }
}
