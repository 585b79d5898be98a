//! Parity-check matrices, and MacKay's alist format for them.

use itertools::Itertools;

use crate::code::Code;

/// The XOR of the bits in `columns`, which ascend, is `parity`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Check {
    pub columns: Vec<usize>,
    pub parity: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckMatrix {
    pub width: usize,
    pub rows: Vec<Check>,
}

impl CheckMatrix {
    /// One check on the codeword for each frozen bit: column i of F^(⊗n).
    pub fn dense(frozen: &[bool]) -> Self {
        let width = frozen.len();
        let check = |i| Check { columns: (i..width).filter(|j| j & i == i).collect(), parity: false };
        Self { width, rows: frozen.iter().positions(|&f| f).map(check).collect() }
    }

    /// The checks of the CRC on the free positions of u, thinned as Geiselhart does: while the sum
    /// of two rows is lighter than the heavier one, it takes that one's place.
    pub fn thinned_crc(code: &Code) -> Self {
        let free = code.syndrome_columns().iter().zip(code.frozen()).filter(|(_, frozen)| !**frozen);
        let columns = free.map(|(&column, _)| column).collect_vec();
        // Each row is kept as the set of original checks that it sums.
        let odd = |column: u64, row: u64| (column & row).count_ones() % 2 == 1;
        let weighed = |row: u64| (columns.iter().filter(|&&column| odd(column, row)).count(), row);
        let mut rows = (0..code.check_bits()).map(|j| weighed(1 << j)).collect_vec();
        let mut thinning = true;
        while std::mem::take(&mut thinning) {
            for (a, b) in (0..rows.len()).tuple_combinations() {
                let heavier = if rows[a].0 >= rows[b].0 { a } else { b };
                let sum = weighed(rows[a].1 ^ rows[b].1);
                if sum.0 < rows[heavier].0 {
                    (rows[heavier], thinning) = (sum, true);
                }
            }
        }
        let check = |(_, row)| Check {
            columns: columns.iter().positions(|&column| odd(column, row)).collect(),
            parity: odd(code.check_constant(), row),
        };
        Self { width: columns.len(), rows: rows.into_iter().map(check).collect() }
    }

    /// The number of ones.
    pub fn edges(&self) -> usize {
        self.rows.iter().map(|row| row.columns.len()).sum()
    }

    pub fn holds(&self, bit: impl Fn(usize) -> bool) -> bool {
        self.rows.iter().all(|row| row.columns.iter().fold(false, |sum, &i| sum ^ bit(i)) == row.parity)
    }

    /// Columns come before rows, indices start at 1, and zeros pad each line to the largest degree.
    pub fn alist(&self) -> String {
        let rows = self.rows.iter().map(|row| row.columns.clone()).collect_vec();
        let mut columns = vec![Vec::new(); self.width];
        for (index, row) in rows.iter().enumerate() {
            row.iter().for_each(|&column| columns[column].push(index));
        }
        let sides = [columns, rows];
        let most = sides.each_ref().map(|side| side.iter().map(Vec::len).max().unwrap_or(0));
        let mut lines = vec![vec![self.width, self.rows.len()], most.to_vec()];
        lines.extend(sides.iter().map(|side| side.iter().map(Vec::len).collect()));
        for (side, most) in sides.iter().zip(most) {
            lines.extend(
                side.iter().map(|indices| indices.iter().map(|i| i + 1).pad_using(most, |_| 0).collect()),
            );
        }
        lines.iter().map(|line| line.iter().join(" ") + "\n").collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Crc;

    #[test]
    fn alist_lists_columns_then_rows_from_one() {
        let text = CheckMatrix::dense(&[true, true, false, false]).alist();
        assert_eq!(text, "4 2\n2 4\n1 2 1 2\n4 2\n1 0\n1 2\n1 0\n1 2\n1 2 3 4\n2 4 0 0\n");
    }

    #[test]
    fn thinning_keeps_the_code_and_drops_edges() {
        let rows = Crc::CRC6.rows(10);
        let code = Code::with_checks(16, (0..10).collect(), (10..16).collect(), &rows, 0b10_1100);
        let thinned = CheckMatrix::thinned_crc(&code);
        assert!(thinned.edges() < 6 + rows.iter().map(|row| row.count_ones() as usize).sum::<usize>());
        for value in 0..1u32 << 16 {
            let word = (0..16).map(|i| (value >> i & 1) as u8).collect_vec();
            assert_eq!(thinned.holds(|i| word[i] == 1), code.checks_hold(&word));
        }
    }
}
