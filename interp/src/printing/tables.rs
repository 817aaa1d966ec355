//! Matrices, Betti tables and resolutions, laid out in columns.

use std::fmt::{Display, Write};

use itertools::Itertools;

use crate::algebra::{Grid, Resolution};

/// Pads the entries of a matrix into columns. Where the page is too narrow for that, the long
/// entries give way to their names, such as `m[1,2]`.
pub(super) fn aligned(entries: &Grid<String>, name: &str, page_width: usize) -> String {
    let (rows, columns) = (entries.rows, entries.columns);
    if rows == 0 || columns == 0 {
        return format!("{rows} x {columns} zero matrix");
    }
    let comma = |i, j| if (i + 1, j + 1) == (rows, columns) { "" } else { "," };
    let label = |i, j| format!("{name}[{},{}]{}", i + 1, j + 1, comma(i, j));
    let mut longest = (page_width / columns).max(8);
    let mut cells =
        Grid::from_fn(rows, columns, |i, j| match entries[(i, j)].clone() + comma(i, j) {
            cell if cell.len() > page_width => {
                longest = longest.max(label(i, j).len());
                label(i, j)
            }
            cell => cell,
        });
    let widths = |cells: &Grid<String>| -> Vec<usize> {
        (0..columns).map(|j| cells.column(j).map(String::len).max().unwrap_or(0)).collect()
    };
    if widths(&cells).iter().sum::<usize>() > page_width {
        for (j, i) in (0..columns).rev().cartesian_product((0..rows).rev()) {
            if cells[(i, j)].len() > longest {
                cells[(i, j)] = label(i, j);
                longest = longest.max(cells[(i, j)].len());
            }
        }
    }
    let widths = widths(&cells);
    let line = |i: usize| {
        let (mut line, mut used) = (String::new(), 0);
        for (cell, &width) in cells.row(i).iter().zip(&widths) {
            if used > 0 && used + width > page_width {
                line.push_str("\n  ");
                used = 2;
            }
            used += width;
            _ = write!(line, "{cell:<width$}");
        }
        line
    };
    (0..rows).map(line).join("\n")
}

/// The rows of an intmat, with commas between all entries.
pub(super) fn int_rows(matrix: &Grid<i64>, between_rows: &str) -> String {
    match matrix.columns {
        1 => matrix.entries.iter().join(","),
        _ => (0..matrix.rows).map(|row| matrix.row(row).iter().join(",")).join(between_rows) + " ",
    }
}

/// The rows of a bigintmat, in columns that are aligned on the right.
pub(super) fn right_aligned(matrix: &Grid<impl Display + Clone>) -> String {
    let cells = matrix.map(ToString::to_string);
    let widths = (0..cells.columns)
        .map(|j| cells.column(j).map(String::len).max().unwrap_or(0))
        .collect_vec();
    let padded = |(cell, &width): (&String, &usize)| " ".repeat(width - cell.len()) + cell;
    (0..cells.rows).map(|i| cells.row(i).iter().zip(&widths).map(padded).join(",")).join(",\n")
}

/// `print(…, "betti")`, whose first row has the degree `shift`.
pub(crate) fn betti_table(numbers: &Grid<i64>, shift: i64) -> String {
    let line = |label: String, cells: Vec<String>| {
        format!("{label:>6}{}\n", cells.iter().map(|cell| format!(" {cell:>5}")).join(""))
    };
    let rule = "-".repeat(6 * (numbers.columns + 1)) + "\n";
    let mut text =
        line(String::new(), (0..numbers.columns).map(|j| j.to_string()).collect()) + &rule;
    for row in 0..numbers.rows {
        let cells =
            numbers.row(row).iter().map(|&n| if n == 0 { "-".to_owned() } else { n.to_string() });
        text += &line(format!("{}:", shift.wrapping_add(row as i64)), cells.collect());
    }
    let totals = (0..numbers.columns).map(|j| numbers.column(j).sum::<i64>().to_string());
    text + &rule + &line("total:".to_owned(), totals.collect())
}

/// The free modules of a resolution, each with its rank above it and its number below.
pub(super) fn resolution_diagram(resolution: &Resolution, ring_name: &str) -> String {
    let sizes =
        resolution.maps.iter().map(|map| map.nonzero().count()).take_while(|&size| size > 0);
    let ranks = std::iter::once(resolution.maps[0].rank).chain(sizes).collect_vec();
    let (mut above, mut middle, mut below) = (String::new(), String::new(), String::new());
    for (index, rank) in ranks.iter().enumerate() {
        let width = ring_name.len() + rank.to_string().len() + 5;
        _ = write!(above, "{}{rank}     ", " ".repeat(ring_name.len()));
        _ = write!(below, "{index:<width$}");
        if index + 1 < ranks.len() {
            _ = write!(middle, "{:<width$}", format!("{ring_name} <--"));
        } else {
            middle.push_str(ring_name);
        }
    }
    let remark = if resolution.is_minimal { "" } else { "resolution not minimized yet\n" };
    format!("{above}\n{middle}\n\n{below}\n{remark}")
}
