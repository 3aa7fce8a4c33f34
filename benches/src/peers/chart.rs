//! A line chart of seconds, on a logarithmic axis, against degree.

use itertools::Itertools;

const COLOURS: [&str; 4] = ["#c2410c", "#0369a1", "#4d7c0f", "#6b21a8"];
const LEFT: f64 = 70.0;
const RIGHT: f64 = 610.0;
const TOP: f64 = 50.0;
const BOTTOM: f64 = 350.0;

pub(super) struct Series {
    pub(super) name: &'static str,
    /// Degrees and seconds.
    pub(super) points: Vec<[f64; 2]>,
}

fn text(x: f64, y: f64, anchor: &str, colour: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#)
}

fn power_of_ten_seconds(exponent: i32) -> String {
    let (shift, unit) = if exponent < 0 { (3, "ms") } else { (0, "s") };
    format!("{} {unit}", 10f64.powi(exponent + shift))
}

pub(super) fn svg(title: &str, series: &[Series]) -> String {
    let points = || series.iter().flat_map(|series| &series.points);
    let last_degree = points().map(|point| point[0]).fold(10.0, f64::max);
    let low = points().map(|point| point[1].log10().floor()).fold(-3.0, f64::min);
    let high = points().map(|point| point[1].log10().ceil()).fold(0.0, f64::max);
    let x = |degree: f64| LEFT + (RIGHT - LEFT) * degree / last_degree;
    let y = |exponent: f64| BOTTOM - (BOTTOM - TOP) * (exponent - low) / (high - low);
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 400" font-family="sans-serif" font-size="14">"#.to_owned(),
        r#"<rect width="720" height="400" fill="white"/>"#.to_owned(),
        text(LEFT, 28.0, "start", "black", title),
        text((LEFT + RIGHT) / 2.0, 390.0, "middle", "#444", "degree"),
    ];
    for exponent in low as i32..=high as i32 {
        let level = y(exponent.into());
        parts.push(format!(r##"<path d="M{LEFT} {level:.1}H{RIGHT}" stroke="#ddd"/>"##));
        parts.push(text(LEFT - 8.0, level + 5.0, "end", "#444", &power_of_ten_seconds(exponent)));
    }
    for degree in (0..=last_degree as u32).step_by(10) {
        parts.push(text(x(degree.into()), BOTTOM + 20.0, "middle", "#444", &degree.to_string()));
    }
    for (series, colour) in series.iter().zip(COLOURS) {
        let places =
            series.points.iter().map(|point| (x(point[0]), y(point[1].log10()))).collect_vec();
        let Some(&(end_x, end_y)) = places.last() else { continue };
        let line = places.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ");
        parts.push(format!(
            r#"<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>"#
        ));
        let dot = |(x, y): &(f64, f64)| {
            format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#)
        };
        parts.extend(places.iter().map(dot));
        parts.push(text(end_x + 8.0, end_y + 5.0, "start", colour, series.name));
    }
    parts.join("\n") + "\n</svg>\n"
}
