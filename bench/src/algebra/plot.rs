//! The ratios of all cases as bars on a logarithmic axis, in SVG.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use super::{Row, table};
use crate::Outcome;

const WIDTH: f64 = 860.0;
const LABELS: f64 = 270.0;
const LINE: usize = 18;
const TOP: usize = 56;

/// Writes it to `BENCH_PLOT`, or beside this program, and returns the path.
pub(crate) fn write_plot(topics: &[(&str, Vec<Row>)]) -> Outcome<PathBuf> {
    let beside = env::current_exe()?.with_file_name("ratios.svg");
    let path = env::var_os("BENCH_PLOT").map_or(beside, PathBuf::from);
    fs::write(&path, draw(topics)?).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(path)
}

fn draw(topics: &[(&str, Vec<Row>)]) -> Outcome<String> {
    let ratios = topics.iter().flat_map(|(_, rows)| rows).filter_map(Row::ratio);
    let logarithms: Vec<f64> = ratios.map(|(ratio, _)| ratio.log10()).collect();
    let lowest = logarithms.iter().copied().fold(-0.5, f64::min).floor();
    let highest = logarithms.iter().copied().fold(1.0, f64::max).ceil();
    let x = |logarithm: f64| {
        LABELS + (logarithm - lowest) / (highest - lowest) * (WIDTH - LABELS - 60.0)
    };
    let height = TOP + LINE * (logarithms.len() + topics.len() + 1);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' \
         font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' fill='white'/>\n\
         <text x='{LABELS}' y='20' font-size='14'>Time of the fastest peer over Lasker's</text>\n"
    );
    for power in lowest as i32..=highest as i32 {
        let (x, colour) = (x(power.into()), if power == 0 { "#444" } else { "#ddd" });
        writeln!(svg, "<path d='M{x:.1} {TOP}V{}' stroke='{colour}'/>", height - LINE / 2)?;
        writeln!(
            svg,
            "<text x='{x:.1}' y='{}' text-anchor='middle'>{}</text>",
            TOP - 8,
            10f64.powi(power)
        )?;
    }
    let mut y = TOP;
    for (topic, rows) in topics {
        y += LINE;
        writeln!(svg, "<text x='8' y='{y}' font-weight='bold'>{topic}</text>")?;
        for (row, ratio) in rows.iter().filter_map(|row| Some((row, row.ratio()?))) {
            y += LINE;
            let (one, end) = (x(0.0), x(ratio.0.log10()));
            let colour = if ratio.0 < 1.0 { "#c8602b" } else { "#2b6cb0" };
            let label = table::ratio(ratio).replace('>', "&gt;");
            writeln!(svg, "<text x='20' y='{y}'>{}</text>", row.name())?;
            writeln!(
                svg,
                "<path d='M{one:.1} {}H{end:.1}' stroke='{colour}' stroke-width='12'/>",
                y - 4
            )?;
            writeln!(svg, "<text x='{:.1}' y='{y}'>{label}</text>", one.max(end) + 5.0)?;
        }
    }
    Ok(svg + "</svg>\n")
}
