//! Plots as SVG, for the page of a report.

use priscian_corpus::grid::{Cell, Grid};
use priscian_corpus::html::escape;

const MOST_BARS: usize = 25;
const INK: &str = "#274b78";

fn figure(size: [f64; 2], caption: &str, content: &str) -> String {
    let ([width, height], caption) = (size, escape(caption));
    format!(
        "<figure><svg viewBox=\"0 0 {width} {height}\" width=\"{width}\" role=\"img\" aria-label=\"{caption}\">\n{content}</svg><figcaption>{caption}</figcaption></figure>\n"
    )
}

/// A bar for each of the first rows, named by the columns in `labels`.
pub fn bars(grid: &Grid, labels: &[usize], column: usize) -> String {
    let rows = &grid.rows[..grid.rows.len().min(MOST_BARS)];
    let label = |row: &[Cell]| labels.iter().map(|&place| row[place].shown(0)).collect::<Vec<_>>().join(" · ");
    let size = |row: &[Cell]| row[column].number().unwrap_or(0.0).abs();
    let largest = rows.iter().map(|row| size(row)).fold(f64::MIN_POSITIVE, f64::max);
    let left = 12.0 + 6.5 * rows.iter().map(|row| label(row).chars().count()).max().unwrap_or(0).min(90) as f64;
    let bar = |(place, row): (usize, &Vec<Cell>)| {
        let (top, length) = (place * 18, 300.0 * size(row) / largest);
        format!(
            "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text><rect x=\"{left}\" y=\"{top}\" width=\"{length:.1}\" height=\"14\" fill=\"{INK}\"/><text x=\"{:.1}\" y=\"{1}\">{}</text>\n",
            left - 6.0,
            top + 11,
            escape(&label(row)),
            left + length + 5.0,
            row[column].shown(2)
        )
    };
    let caption =
        grid.columns[column].replace('_', " ") + if rows.len() < grid.rows.len() { ", for the first rows" } else { "" };
    if rows.is_empty() {
        String::new()
    } else {
        figure(
            [left + 370.0, 18.0 * rows.len() as f64],
            &caption,
            &rows.iter().enumerate().map(bar).collect::<String>(),
        )
    }
}

#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub label: &'a str,
    pub is_main: bool,
    pub at: [f64; 2],
}

/// Both axes have one scale, since distances are what the plot shows. A label that would cover an earlier one is left to the tooltip.
pub fn scatter(points: &[Point], axes: &[String; 2]) -> String {
    let reach = |axis: usize, sign: f64| points.iter().map(|point| point.at[axis] * sign).fold(1e-9, f64::max);
    let scale = (760.0 / (reach(0, 1.0) + reach(0, -1.0))).min(620.0 / (reach(1, 1.0) + reach(1, -1.0)));
    let origin = [130.0 + reach(0, -1.0) * scale, 30.0 + reach(1, 1.0) * scale];
    let size = [(origin[0] + reach(0, 1.0) * scale + 130.0).ceil(), (origin[1] + reach(1, -1.0) * scale + 20.0).ceil()];
    let mut content =
        format!("<path d=\"M0 {:.1}H{}M{:.1} 0V{}\" stroke=\"#bbb\"/>\n", origin[1], size[0], origin[0], size[1]);
    let mut taken: Vec<[f64; 3]> = Vec::new();
    for point in points {
        let (x, y, label) = (origin[0] + point.at[0] * scale, origin[1] - point.at[1] * scale, escape(point.label));
        let (style, radius) = if point.is_main {
            (format!("fill:{INK};font-weight:600"), 4)
        } else {
            ("fill:#a35d00;font-style:italic".into(), 2)
        };
        content += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" style=\"{style}\"><title>{label}</title></circle>\n"
        );
        let half = 3.2 * point.label.chars().count() as f64;
        let is_free =
            |y: &f64| taken.iter().all(|other| (other[0] - x).abs() > other[2] + half || (other[1] - y).abs() > 11.0);
        if let Some(y) = [y - 7.0, y + 14.0].into_iter().find(is_free) {
            content +=
                &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"middle\" style=\"{style}\">{label}</text>\n");
            taken.push([x, y, half]);
        }
    }
    figure(size, &format!("Across, {}; upwards, {}", axes[0], axes[1]), &content)
}
