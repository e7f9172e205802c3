//! Correspondence analysis of texts by their commonest words.

use crate::collection::{Collection, Unit, ranked};
use crate::plots::{self, Point};
use nalgebra::DMatrix;
use priscian_corpus::grid::Grid;
use priscian_corpus::pattern::Pattern;
use priscian_corpus::report::Report;

/// The most words that the plot names.
const PLOTTED: usize = 40;

impl Collection {
    /// The principal coordinates on the first two axes, of the texts and of the `most` commonest values.
    pub fn correspondence(&self, unit: Unit, filter: Option<&Pattern>, most: usize) -> Result<Report, String> {
        let values = self.values(unit);
        let (texts, totals) = self.by_text(&values, filter);
        let items: Vec<u32> = ranked(&totals).into_iter().take(most).collect();
        let texts: Vec<_> =
            self.names.iter().zip(texts).filter(|text| items.iter().any(|item| text.1.contains_key(item))).collect();
        if texts.len() < 3 || items.len() < 3 {
            return Err("two axes need at least three texts and three different words".into());
        }
        let counts = DMatrix::from_fn(texts.len(), items.len(), |row, column| {
            texts[row].1.get(&items[column]).copied().unwrap_or(0) as f64
        });
        let shares = &counts / counts.sum();
        let (row_masses, column_masses) = (shares.column_sum(), shares.row_sum());
        let residuals = shares.map_with_location(|row, column, share| {
            let expected = row_masses[row] * column_masses[column];
            (share - expected) / expected.sqrt()
        });
        let inertia = residuals.norm_squared();
        let found = residuals.try_svd(true, true, f64::EPSILON, 100_000).filter(|_| inertia > 1e-20);
        let (left, singular, right) = found
            .and_then(|svd| Some((svd.u?, svd.singular_values, svd.v_t?)))
            .ok_or("the texts do not differ in these words")?;
        // An axis has no direction of its own, so the first text is put on its positive side.
        let scale = |axis: usize| singular[axis].copysign(left[(0, axis)]);
        let of_texts = texts
            .iter()
            .enumerate()
            .map(|(row, text)| (true, text.0, row_masses[row], [0, 1].map(|axis| left[(row, axis)])));
        let of_items = items.iter().enumerate().map(|(column, &item)| {
            (false, &values.labels[item as usize], column_masses[column], [0, 1].map(|axis| right[(axis, column)]))
        });
        let points: Vec<(Point, f64)> = of_texts
            .chain(of_items)
            .map(|(is_main, label, mass, unit)| {
                (Point { label, is_main, at: [0, 1].map(|axis| unit[axis] * scale(axis) / mass.sqrt()) }, mass)
            })
            .collect();
        let row = |(point, mass): &(Point, f64)| {
            vec![
                if point.is_main { "text" } else { unit.name() }.into(),
                point.label.into(),
                (*mass).into(),
                point.at[0].into(),
                point.at[1].into(),
            ]
        };
        let axes = [0, 1].map(|axis| {
            format!("axis {} holds {:.1} % of the inertia", axis + 1, 100.0 * singular[axis].powi(2) / inertia)
        });
        let mut plotted: Vec<_> = points.iter().collect();
        let weight = |(point, mass): &(Point, f64)| {
            if point.is_main { f64::INFINITY } else { mass * point.at[0].hypot(point.at[1]).powi(2) }
        };
        plotted.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        let plot =
            plots::scatter(&plotted.iter().take(texts.len() + PLOTTED).map(|point| point.0).collect::<Vec<_>>(), &axes);
        let mut notes = vec![format!("The total inertia is {inertia:.4}; {}, and {}.", axes[0], axes[1])];
        notes.extend(
            (texts.len() < self.names.len())
                .then(|| format!("{} texts have none of these words.", self.names.len() - texts.len())),
        );
        Ok(Report {
            notes,
            plots: vec![plot],
            ..Report::new(
                "Correspondence analysis",
                Grid::new(&["kind", "name", "mass", "axis_1", "axis_2"], points.iter().map(row)),
            )
        })
    }
}
