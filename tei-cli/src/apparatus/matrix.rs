//! The matrix of witnesses by entries, as CSV.

use std::io;

use tei_apparatus::{Apparatus, Cell, TextOptions};

use super::sheet;
use crate::outcome::{counted, note};

/// Warns of the cells that are unknown only because the file is silent.
pub(super) fn render(
    name: &str,
    apparatus: &Apparatus<'_>,
    options: &TextOptions,
) -> io::Result<String> {
    let matrix = apparatus.matrix(options);
    let silent = matrix.rows().flatten().filter(|cell| **cell == Cell::Unaccounted).count();
    if silent > 0 {
        let cells = counted(silent, "cell");
        note(format!(
            "{name}: warning: a positive apparatus does not account for the witness in {cells}, given as `?`"
        ));
    }
    let heads = ["witness".to_owned()]
        .into_iter()
        .chain(matrix.entries().iter().map(|it| (it + 1).to_string()));
    let rows = matrix.witnesses().iter().zip(matrix.rows()).map(|(&witness, cells)| {
        [apparatus.witnesses()[witness].siglum().to_owned()]
            .into_iter()
            .chain(cells.iter().map(Cell::to_string))
    });
    sheet::csv(heads, rows)
}
