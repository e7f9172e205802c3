//! The report as one self-contained page.

use crate::report::{Report, Scores};
use priscian_corpus::html::{self, escape};

/// A line through points whose coordinates are percentages, beside the diagonal.
fn plot(points: &[(f64, f64)], across: &str, up: &str, caption: &str) -> String {
    let place = |&(x, y): &(f64, f64)| (50.0 + 3.0 * x, 310.0 - 3.0 * y);
    let mut svg = format!(
        "<figure><svg viewBox=\"0 0 370 355\" width=\"370\" role=\"img\" aria-label=\"{up} against {across}\">"
    );
    for tick in (0..=100).step_by(20) {
        let (x, y) = place(&(tick.into(), tick.into()));
        svg += &format!(
            "<path d=\"M{x} 10V310M50 {y}H350\" stroke=\"#e4e4e4\"/><text x=\"{x}\" y=\"325\" text-anchor=\"middle\">{tick}</text>"
        );
        svg += &format!("<text x=\"44\" y=\"{}\" text-anchor=\"end\">{tick}</text>", y + 4.0);
    }
    let line: Vec<String> = points.iter().map(place).map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    svg += "<path d=\"M50 310L350 10\" stroke=\"#888\" stroke-dasharray=\"4\"/>";
    svg += &format!("<polyline points=\"{}\" fill=\"none\" stroke=\"#1b5e9b\" stroke-width=\"2\"/>", line.join(" "));
    svg.extend(
        points
            .iter()
            .filter(|_| points.len() <= 10)
            .map(place)
            .map(|(x, y)| format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"#1b5e9b\"/>")),
    );
    svg += &format!(
        "<text x=\"200\" y=\"345\" text-anchor=\"middle\">{across}</text><text transform=\"translate(14 160) rotate(-90)\" text-anchor=\"middle\">{up}</text>"
    );
    svg + &format!("</svg><figcaption>{caption}</figcaption></figure>\n")
}

impl Report {
    pub fn to_html(&self) -> String {
        let mut page = String::new();
        page.extend(self.warnings.iter().map(|warning| format!("<p class=\"warning\">{}</p>\n", escape(warning))));
        page += "<h2>Accuracy</h2>\n<p>In percent. A word is <em>exact</em> if its lemma, index, part of speech and core features are all right.</p>\n<table><tr><td></td>";
        page.extend(Scores::COLUMNS.map(|name| format!("<th>{name}</th>")));
        for (name, scores) in self.rows() {
            page += &format!("</tr>\n<tr><th class=\"text\">{}</th>", escape(&name));
            page.extend(scores.cells().map(|cell| format!("<td>{cell}</td>")));
        }
        page += "</tr></table>\n";
        if !self.reliability.is_empty() {
            page += "<h2>Confidence</h2>\n";
            let reliability: Vec<_> = self.reliability.iter().map(|bin| (bin.confidence, bin.accuracy)).collect();
            page += &plot(
                &reliability,
                "confidence, %",
                "words right, %",
                "Reliability. On the diagonal, confidence means what it says.",
            );
            let found: Vec<_> =
                (0..).zip(&self.errors_found).map(|(checked, &found)| (f64::from(checked), found)).collect();
            page += &plot(
                &found,
                "words checked, %",
                "errors found, %",
                "Errors found by checking the least sure words first. The diagonal is checking at random.",
            );
        }
        page += "<h2>Features</h2>\n<table><tr><td></td><th>words</th><th>right</th></tr>\n";
        page.extend(self.features.iter().map(|(name, score)| {
            format!("<tr><th class=\"text\">{name}</th><td>{}</td><td>{:.2}</td></tr>\n", score.words, score.accuracy)
        }));
        page += "</table>\n<h2>Commonest confusions</h2>\n<table><tr><th>errors</th><th class=\"text\">gold</th><th class=\"text\">tagged as</th><th class=\"text\">examples</th></tr>\n";
        for confusion in &self.confusions {
            let examples = confusion.examples.iter().map(|[before, word, after]| {
                format!("{} <mark>{}</mark> {}", escape(before), escape(word), escape(after))
            });
            let (gold, system, examples) =
                (escape(&confusion.gold), escape(&confusion.system), examples.collect::<Vec<_>>().join("<br>"));
            page += &format!(
                "<tr><td>{}</td><td class=\"text\">{gold}</td><td class=\"text\">{system}</td><td class=\"text\" lang=\"la\">{examples}</td></tr>\n",
                confusion.count
            );
        }
        html::page("Priscian evaluation", "figure{width:24rem}", &(page + "</table>\n"))
    }
}
