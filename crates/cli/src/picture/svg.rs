//! A drawing as an SVG file, with axes and a legend.

use itertools::Itertools;

use super::Drawing;
use super::drawing::Pixel;

const NEGATIVE: &str = "#cfe0f5";
const POSITIVE: &str = "#fdf3e3";
const ZERO: &str = "#3d4450";
const ARC: &str = "#e8590c";

/// The margins around the plotting area: left, top, right and bottom.
const MARGINS: [usize; 4] = [64, 36, 20, 58];

/// Vertices that stray less than this, in pixels, from a straight line are left out.
const FLATNESS: f64 = 0.08;

/// The plotting area of a picture of this size.
pub(crate) fn inner_size([width, height]: [usize; 2]) -> [usize; 2] {
    [
        width.saturating_sub(MARGINS[0] + MARGINS[2]).max(8),
        height.saturating_sub(MARGINS[1] + MARGINS[3]).max(8),
    ]
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(char::is_control, " ")
}

/// The vertices that matter, by the method of Ramer, Douglas and Peucker.
fn simplified(line: &[Pixel]) -> Vec<Pixel> {
    let (mut kept, mut pending) = (vec![line[0]], vec![(0, line.len() - 1)]);
    while let Some((first, last)) = pending.pop() {
        let ([ax, ay], [bx, by]) = (line[first], line[last]);
        let stray = |index: &usize| {
            let ([x, y], (dx, dy)) = (line[*index], (bx - ax, by - ay));
            let share =
                (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-30)).clamp(0.0, 1.0);
            (x - ax - share * dx).hypot(y - ay - share * dy)
        };
        match (first + 1..last)
            .max_by(|a, b| stray(a).total_cmp(&stray(b)))
            .filter(|worst| stray(worst) > FLATNESS)
        {
            Some(worst) => pending.extend([(worst, last), (first, worst)]),
            None => kept.push(line[last]),
        }
    }
    kept
}

fn path(lines: &[Vec<Pixel>]) -> String {
    let line = |line: &Vec<Pixel>| {
        format!("M{}", simplified(line).iter().map(|[x, y]| format!("{x:.1} {y:.1}")).join(" "))
    };
    lines.iter().map(line).collect()
}

fn stroke(class: &str, lines: &[Vec<Pixel>], colour: &str, width: f64) -> String {
    let element = || {
        format!(
            r#"<path class="{class}" stroke="{colour}" stroke-width="{width}" d="{}"/>"#,
            path(lines)
        )
    };
    if lines.is_empty() { String::new() } else { element() }
}

fn discs(class: &str, centres: &[Pixel], colour: &str, radius: f64) -> String {
    let circles = centres
        .iter()
        .map(|[x, y]| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#))
        .join("");
    if centres.is_empty() {
        circles
    } else {
        format!(r#"<g class="{class}" fill="{colour}">{circles}</g>"#)
    }
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(text))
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
    /// The grid lines, and the labels outside the plotting area.
    fn axes(&self) -> [String; 2] {
        let Some([across, up]) = &self.names else { return Default::default() };
        let [width, height] = self.size.map(|pixels| pixels as f64);
        let mut lines = Vec::new();
        let mut labels =
            label(width, height + 34.0, "end", across) + &label(-8.0, -10.0, "end", up);
        for (value, text) in ticks(self.window[0], self.size[0] / 70) {
            let [x, _] = self.pixel(&[value, 0.0]);
            lines.push(vec![[x, 0.0], [x, height]]);
            labels += &label(x, height + 17.0, "middle", &text);
        }
        for (value, text) in ticks(self.window[1], self.size[1] / 55) {
            let [_, y] = self.pixel(&[0.0, value]);
            lines.push(vec![[0.0, y], [width, y]]);
            labels += &label(-8.0, y + 4.0, "end", &text);
        }
        [format!(r#"<g opacity="0.14">{}</g>"#, stroke("grid", &lines, ZERO, 1.0)), labels]
    }

    fn fills(&self) -> String {
        let Some((is_positive, polygons)) = &self.sides else { return String::new() };
        let mut sides = [("negative", NEGATIVE), ("positive", POSITIVE)];
        if *is_positive {
            sides.reverse();
        }
        let ([(outer, outer_colour), (inner, inner_colour)], [width, height]) = (sides, self.size);
        let ground = format!(
            r#"<rect class="{outer}" width="{width}" height="{height}" fill="{outer_colour}"/>"#
        );
        format!(
            r#"{ground}<path class="{inner}" fill="{inner_colour}" fill-rule="evenodd" d="{}"/>"#,
            path(polygons)
        )
    }

    fn legend(&self) -> String {
        let entries = [
            (self.sides.is_some(), NEGATIVE, 12.0, "f < 0"),
            (self.sides.is_some(), POSITIVE, 12.0, "f > 0"),
            (!self.zero_set.is_empty(), ZERO, 1.5, "f = 0"),
            (!self.arcs.is_empty(), ARC, 3.5, "curve"),
            (!self.dots.is_empty(), ARC, 3.5, "points"),
        ];
        let y = self.size[1] as f64 + 40.0;
        let entry = |(place, (_, colour, height, text)): (usize, (bool, &str, f64, &str))| {
            let (x, top) = (82.0 * place as f64, y - height / 2.0);
            format!(r#"<rect x="{x}" y="{top}" width="20" height="{height}" fill="{colour}"/>"#)
                + &label(x + 26.0, y + 4.0, "start", text)
        };
        entries.into_iter().filter(|entry| entry.0).enumerate().map(entry).collect()
    }

    pub(crate) fn svg(&self) -> String {
        let ([width, height], [left, top, right, bottom]) = (self.size, MARGINS);
        let (full_width, full_height) = (left + width + right, top + height + bottom);
        let ([grid, labels], area) = (self.axes(), format!(r#"width="{width}" height="{height}""#));
        let parts = [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{full_width}" height="{full_height}" viewBox="0 0 {full_width} {full_height}" font-family="sans-serif" font-size="13">"#
            ),
            format!(r#"<rect width="{full_width}" height="{full_height}" fill="white"/>"#),
            format!(r#"<clipPath id="area"><rect {area}/></clipPath>"#),
            format!(r#"<g transform="translate({left} {top})" fill="{ZERO}">"#),
            r#"<g clip-path="url(#area)" fill="none" stroke-linecap="round" stroke-linejoin="round">"#.into(),
            self.fills(),
            grid,
            stroke("zero-set", &self.zero_set, ZERO, if self.sides.is_some() { 1.5 } else { 0.5 }),
            discs("isolated", &self.isolated, ZERO, 2.5),
            stroke("curve", &self.arcs, ARC, 3.0),
            discs("points", &self.dots, ARC, if self.dots.len() < 300 { 3.0 } else { 1.3 }),
            "</g>".into(),
            format!(r#"<rect {area} fill="none" stroke="{ZERO}" stroke-opacity="0.4"/>"#),
            labels,
            label(width as f64 / 2.0, -12.0, "middle", &self.caption),
            self.legend(),
            "</g></svg>\n".into(),
        ];
        parts.iter().filter(|part| !part.is_empty()).join("\n")
    }
}
