//! A profile as a picture.

use super::curves::{Curves, Point, ticks};
use crate::display;
use crate::output::SVG_OPENING;

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 440.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 78.0;
const BOTTOM: f64 = HEIGHT - 86.0;
const INK: &str = "#24292f";
const GREY: &str = "#656d76";
const BAND: &str = "#dff3e3";
/// In the order of [`Point::bounds`]. The colours stay apart for the colour-blind.
const SERIES: [(&str, &str, &str); 5] = [
    ("Ψ inf (at most)", "#0072b2", "none"),
    ("integer", "#0072b2", "2 4"),
    ("Ψ sup (at least)", "#d55e00", "none"),
    ("integer", "#d55e00", "2 4"),
    ("LP (exactly)", INK, "none"),
];

struct Picture<'a> {
    curves: &'a Curves,
    counts: (f64, f64),
    values: (f64, f64),
    elements: Vec<String>,
}

pub fn draw(curves: &Curves, heading: &str) -> String {
    let (first, last) = (&curves.points[0], &curves.points[curves.points.len() - 1]);
    let counts = (first.count as f64 - 0.5, last.count as f64 + 0.5);
    let mut picture = Picture { curves, counts, values: curves.value_window(), elements: Vec::new() };
    picture.titles(heading);
    picture.band();
    picture.axes();
    picture.series();
    picture.legend();
    format!(
        "{SVG_OPENING}\n<title>{}</title>\n\
         <rect width='{WIDTH}' height='{HEIGHT}' fill='white'/>\n{}\n</svg>\n",
        escaped(heading),
        picture.elements.join("\n")
    )
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Picture<'_> {
    fn x(&self, count: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * (count - self.counts.0) / (self.counts.1 - self.counts.0)
    }

    /// Far below the plot for `-inf`.
    fn y(&self, value: f64) -> f64 {
        (BOTTOM - (BOTTOM - TOP) * (value - self.values.0) / (self.values.1 - self.values.0)).min(1e5)
    }

    fn text(&mut self, (x, y): (f64, f64), style: &str, text: &str) {
        self.elements.push(format!("<text x='{x:.1}' y='{y:.1}' {style}>{}</text>", escaped(text)));
    }

    fn level(&mut self, (from, to): (f64, f64), y: f64, style: &str) {
        self.elements.push(format!("<path d='M{from:.1} {y:.1}H{to:.1}' {style}/>"));
    }

    fn titles(&mut self, heading: &str) {
        let heading: String = heading.chars().take(72).collect();
        self.text((LEFT, 28.0), &format!("font-size='17' font-weight='bold' fill='{INK}'"), &heading);
        let range = self.curves.range;
        let finding = match range.is_empty() {
            true => "No solution reaches the cutoff.".into(),
            false => format!("The item count of every optimum is {}.", display::range(range)),
        };
        self.text(
            (LEFT, 50.0),
            &format!("fill='{GREY}'"),
            &format!("{finding} A bound below the threshold rules its count out."),
        );
    }

    fn band(&mut self) {
        let range = self.curves.range;
        let (from, to) =
            (self.x(range.lower as f64 - 0.5).max(LEFT), self.x(range.upper as f64 + 0.5).min(RIGHT));
        if to > from {
            let (width, height) = (to - from, BOTTOM - TOP);
            self.elements.push(format!(
                "<rect x='{from:.1}' y='{TOP}' width='{width:.1}' height='{height}' fill='{BAND}'/>"
            ));
            self.text(((from + to) / 2.0, TOP - 4.0), "text-anchor='middle' fill='#1a7f37'", "range");
        }
    }

    fn axes(&mut self) {
        let (values, decimals) = ticks(self.values.0, self.values.1, 7);
        for value in values {
            self.level((LEFT, RIGHT), self.y(value), "stroke='#d8dee4'");
            let label =
                if value.abs() < 1e8 { format!("{value:.decimals$}") } else { format!("{value:.4e}") };
            self.text(
                (LEFT - 8.0, self.y(value) + 4.0),
                &format!("text-anchor='end' font-size='12' fill='{GREY}'"),
                &label,
            );
        }
        let centred = format!("text-anchor='middle' fill='{GREY}'");
        let wanted = if self.counts.1 < 1000.0 { 20 } else { 10 };
        for count in ticks(self.counts.0, self.counts.1, wanted)
            .0
            .into_iter()
            .filter(|count| (count - count.round()).abs() < 1e-6)
        {
            self.text((self.x(count), BOTTOM + 18.0), &centred, &format!("{count:.0}"));
        }
        self.level((LEFT, RIGHT), BOTTOM, &format!("stroke='{GREY}'"));
        self.text(((LEFT + RIGHT) / 2.0, BOTTOM + 40.0), &centred, "number of items");
        self.text(
            (-(TOP + BOTTOM) / 2.0, 16.0),
            &format!("{centred} transform='rotate(-90)'"),
            "upper bound on the value",
        );
    }

    fn series(&mut self) {
        let (width, height) = (RIGHT - LEFT, BOTTOM - TOP);
        self.elements.push(format!(
            "<clipPath id='plot'><rect x='{LEFT}' y='{TOP}' width='{width}' height='{height}'/></clipPath>"
        ));
        self.elements
            .push("<g clip-path='url(#plot)' fill='none' stroke-width='2' stroke-linejoin='round'>".into());
        for (index, (_, colour, dashes)) in SERIES.into_iter().enumerate() {
            let place = |point: &Point| (self.x(point.count as f64), self.y(point.bounds()[index]));
            let places: Vec<_> = self
                .curves
                .points
                .iter()
                .filter(|point| point.bounds()[index].is_finite())
                .map(place)
                .collect();
            let path: Vec<String> = places.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            let is_lp = index == SERIES.len() - 1;
            let stroke = format!(
                "stroke='{colour}' stroke-dasharray='{dashes}' stroke-width='{}'",
                if is_lp { 1 } else { 2 }
            );
            self.elements.push(format!("<polyline points='{}' {stroke}/>", path.join(" ")));
            for (x, y) in places.into_iter().filter(|&(_, y)| is_lp && y < BOTTOM) {
                self.elements.push(format!("<circle cx='{x:.1}' cy='{y:.1}' r='3.5' fill='{colour}'/>"));
            }
        }
        self.elements.push("</g>".into());
        let y = self.y(self.curves.threshold.to_f64());
        self.level((LEFT, RIGHT), y, "stroke='#1a7f37' stroke-width='1.5' stroke-dasharray='8 4'");
        let label = format!("threshold {}", self.curves.threshold);
        self.text((LEFT + 6.0, y + 16.0), "fill='#1a7f37'", &label);
    }

    fn legend(&mut self) {
        let (mut x, y) = (LEFT, HEIGHT - 20.0);
        for (label, colour, dashes) in SERIES {
            self.level(
                (x, x + 26.0),
                y,
                &format!("stroke='{colour}' stroke-width='2' stroke-dasharray='{dashes}'"),
            );
            self.text((x + 32.0, y + 4.0), &format!("fill='{INK}'"), label);
            x += 56.0 + 6.5 * label.chars().count() as f64;
        }
    }
}
