//! `polargen alist`.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::cli::args::SpecArgs;
use crate::cli::output::{emit, emit_json, note};
use crate::error::{Result, refuse};
use crate::files::Kind;
use crate::reference::{CheckMatrix, TannerGraph};

const EXAMPLES: &str = "\
Examples:
  polargen alist --n 256 --crc none --out polar.alist
  polargen alist --n 8 --crc none --matrix dense
  polargen alist --n 2048 --crc none --json";

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Matrix {
    /// The factor graph, pruned as by Cammerer et al. The columns are hidden bits, and then the N code bits
    Pruned,
    /// The whole factor graph. The columns are u, whose frozen bits are 0, hidden bits, and then the code
    /// bits
    Full,
    /// One check on the N code bits for each frozen bit
    Dense,
    /// The checks of the CRC, made sparser, on the free positions of u
    Crc,
}

/// Write a parity-check matrix for LDPC tools
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The matrix to write. Only crc includes the checks of the CRC
    #[arg(long, default_value = "pruned")]
    matrix: Matrix,
    /// Write the matrix here, and not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print the matrix's size as JSON. The matrix itself is then written only with --out
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    spec: SpecArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let core = self.spec.resolve()?;
        let out = self.spec.claims().optional("--out", self.out.as_deref(), Kind::Alist)?;
        let code = core.spec().code();
        let matrix = match self.matrix {
            Matrix::Pruned => TannerGraph::pruned(code.frozen()).matrix(),
            Matrix::Full => TannerGraph::new(code.length()).matrix(),
            Matrix::Dense => CheckMatrix::dense(code.frozen()),
            Matrix::Crc if code.check_bits() == 0 => refuse!("--matrix crc needs a CRC; give --crc"),
            Matrix::Crc => CheckMatrix::thinned_crc(code),
        };
        if matrix.rows.is_empty() {
            refuse!("this code freezes no bit, so its matrix has no rows; lower --k");
        }
        if matrix.rows.iter().any(|row| row.parity) {
            refuse!(
                "--matrix crc: an alist cannot hold the constant that a 5G format, --crc-init or --crc-xor adds to \
                 the CRC; use --crc alone"
            );
        }
        match out {
            Some(out) => out.write(matrix.alist().as_bytes())?,
            None if self.json => {}
            None => emit(matrix.alist().trim_end())?,
        }
        let (rows, columns, edges) = (matrix.rows.len(), matrix.width, matrix.edges());
        let density = edges as f64 / (rows * columns) as f64;
        if self.json {
            return emit_json(
                &serde_json::json!({ "rows": rows, "columns": columns, "edges": edges, "density": density }),
            );
        }
        note(format_args!("{rows} rows, {columns} columns, {edges} ones ({:.3}%)", 100.0 * density));
        Ok(())
    }
}
