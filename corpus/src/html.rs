//! What the self-contained pages that we write have in common.

const STYLE: &str = "body{font:16px/1.45 system-ui,sans-serif;max-width:68rem;margin:2rem auto;padding:0 1rem;color:#222;background:#fff}\
table{border-collapse:collapse}th,td{padding:.2rem .6rem;border-bottom:1px solid #ddd;text-align:right;vertical-align:top}\
.text{text-align:left}figure{display:inline-block;margin:0 2rem 1rem 0;max-width:100%;vertical-align:top}\
svg{max-width:100%}svg text{font-size:11px;fill:#444}.warning{background:#fdf0d5;padding:.5rem}";

/// Fit for text and for quoted attributes.
pub fn escape(text: &str) -> String {
    quick_xml::escape::escape(text).replace("&apos;", "&#39;")
}

/// A whole page around `body`, which is markup. `style` adds to the common rules.
pub fn page(title: &str, style: &str, body: &str) -> String {
    let title = escape(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <title>{title}</title><style>{STYLE}{style}</style></head><body>\n<h1>{title}</h1>\n{body}</body></html>\n"
    )
}
