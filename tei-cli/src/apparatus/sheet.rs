//! Rows as CSV, or as aligned columns.

use std::io;

use unicode_width::UnicodeWidthStr;

/// A longer cell pushes the rest of its own row aside, so that it does not widen all the others.
const MAX_WIDTH: usize = 40;

/// The forms of a list of variants or problems.
#[derive(Clone, Copy)]
pub(super) enum Listing {
    Table,
    Csv,
    Json,
}

pub(super) fn csv(
    heads: impl IntoIterator<Item: AsRef<[u8]>>,
    rows: impl Iterator<Item: IntoIterator<Item = String>>,
) -> io::Result<String> {
    // A spreadsheet would take these for formulas, but keeps a cell that starts with `'` as text.
    let as_text = |cell: String| {
        if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(heads)?;
    for row in rows {
        writer.write_record(row.into_iter().map(as_text))?;
    }
    String::from_utf8(writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
        .map_err(io::Error::other)
}

pub(super) fn table<const N: usize>(
    heads: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> String {
    let rows: Vec<_> = [heads.map(str::to_owned)].into_iter().chain(rows).collect();
    let width = |column: usize| {
        rows.iter().map(|row| row[column].width()).filter(|&width| width <= MAX_WIDTH).max()
    };
    let (widths, mut text) =
        (std::array::from_fn::<_, N, _>(|column| width(column).unwrap_or(0)), String::new());
    for row in &rows {
        let padded = row.iter().zip(widths).map(|(cell, width)| {
            format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
        });
        text.extend([padded.collect::<String>().trim_end(), "\n"]);
    }
    text
}
