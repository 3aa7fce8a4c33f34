//! A page as an SVG file.

use itertools::Itertools;

use crate::drawing::Pixel;
use crate::layout::{Anchor, Colour, INK, Label, MARGINS, Mark, Page, Shape};

/// Vertices that stray less than this, in pixels, from a straight line are left out.
const FLATNESS: f64 = 0.08;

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

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn mark(Mark { class, colour, shape }: &Mark) -> String {
    let colour = hex(*colour);
    match shape {
        Shape::Rectangle { corner: [x, y], size: [width, height] } => format!(
            r#"<rect class="{class}" x="{x}" y="{y}" width="{width}" height="{height}" fill="{colour}"/>"#
        ),
        Shape::Area(polygons) => format!(
            r#"<path class="{class}" fill="{colour}" fill-rule="evenodd" d="{}"/>"#,
            path(polygons)
        ),
        Shape::Lines { lines, width, opacity } => {
            let faint = if *opacity < 1.0 { format!(r#" opacity="{opacity}""#) } else { "".into() };
            format!(
                r#"<path class="{class}" stroke="{colour}" stroke-width="{width}"{faint} d="{}"/>"#,
                path(lines)
            )
        }
        Shape::Discs { centres, radius } => {
            let circle =
                |[x, y]: &Pixel| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
            format!(
                r#"<g class="{class}" fill="{colour}">{}</g>"#,
                centres.iter().map(circle).format("")
            )
        }
    }
}

fn label(Label { position: [x, y], anchor, text }: &Label) -> String {
    let anchor = match anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(text))
}

impl Page {
    pub(crate) fn svg(&self) -> String {
        let ([width, height], [left, top, ..]) = (self.size(), MARGINS);
        let marks = |marks: &[Mark]| marks.iter().map(mark).join("\n");
        let parts = [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">"#
            ),
            format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
            format!(
                r#"<clipPath id="area"><rect width="{}" height="{}"/></clipPath>"#,
                self.area[0], self.area[1]
            ),
            format!(r#"<g transform="translate({left} {top})" fill="none">"#),
            r#"<g clip-path="url(#area)" stroke-linecap="round" stroke-linejoin="round">"#.into(),
            marks(&self.inside),
            "</g>".into(),
            marks(&self.outside),
            format!(r#"<g fill="{}">{}</g>"#, hex(INK), self.labels.iter().map(label).format("")),
            "</g></svg>\n".into(),
        ];
        parts.join("\n")
    }
}
