//! Verilog expressions that are too long or too irregular for a template.

use itertools::Itertools;

/// Lists wrap at this many characters, before their indentation.
const LINE: usize = 96;
/// Wide constants are built from pieces of this many bits.
const PIECE: usize = 256;

/// Keeps a register that is a copy of others, in Vivado, Synplify and Quartus. It also bars
/// recoding the register as a state machine, which crashes Yosys when the copies share their input.
pub const KEEP: &str =
    r#"(* keep = "true", syn_preserve = 1, preserve, dont_merge, fsm_encoding = "none" *)"#;

/// The passes of each procedural loop, if `passes` in all are needed. Some tools stop at 4,000.
pub fn loop_length(passes: usize) -> usize {
    passes.min(1024)
}

/// The OR of `terms`.
pub fn any(terms: impl IntoIterator<Item = String>) -> String {
    terms.into_iter().chunks(4).into_iter().map(|mut line| line.join(" | ")).join("\n      | ")
}

/// `signal` times a constant, as shifts and sums, for which no tool takes a multiplier.
pub fn times(signal: &str, factor: u32) -> String {
    (0..u32::BITS).filter(|bit| factor >> bit & 1 == 1).map(|bit| format!("({signal} << {bit})")).join(" + ")
}

/// A concatenation of `parts`, which are given lowest first.
pub fn concat(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    let mut lines: Vec<String> = Vec::new();
    for part in parts.iter().rev() {
        match lines.last_mut() {
            Some(line) if line.len() + part.len() < LINE => *line += &format!(", {part}"),
            _ => lines.push(part.clone()),
        }
    }
    match lines.as_slice() {
        [line] if parts.len() == 1 => line.clone(),
        [line] if line.len() < LINE / 2 => format!("{{{line}}}"),
        _ => format!("{{\n        {}\n      }}", lines.join(",\n        ")),
    }
}

/// A constant with these bits, lowest first.
pub fn constant(bits: &[bool]) -> String {
    let digit = |nibble: &[bool]| {
        format!("{:x}", nibble.iter().rev().fold(0, |value, &bit| value << 1 | u8::from(bit)))
    };
    concat(
        bits.chunks(PIECE)
            .map(|piece| format!("{}'h{}", piece.len(), piece.chunks(4).rev().map(digit).join(""))),
    )
}

/// A constant with a field of `width` bits for each value, the first lowest.
pub fn fields(values: &[usize], width: usize) -> String {
    constant(&values.iter().flat_map(|value| (0..width).map(move |bit| value >> bit & 1 == 1)).collect_vec())
}

/// The vector whose bit i is `signal[indices[i]]`.
pub fn gather(signal: &str, indices: &[usize]) -> String {
    gather_or(signal, &indices.iter().copied().map(Ok).collect_vec())
}

/// The lowest 2^`stages` bits of `signal`, in bit-reversed order.
pub fn bit_reversed(signal: &str, stages: usize) -> String {
    let source = |i: usize| i.reverse_bits() >> (usize::BITS as usize - stages);
    gather(signal, &(0..1 << stages).map(source).collect_vec())
}

/// Like [`gather`], where some bits are other expressions.
pub fn gather_or(signal: &str, bits: &[Result<usize, &str>]) -> String {
    concat(bits.chunk_by(|a, b| a.is_ok_and(|a| Ok(a + 1) == *b)).map(|run| match run[0] {
        Err(other) => other.into(),
        Ok(only) if run.len() == 1 => format!("{signal}[{only}]"),
        Ok(first) => format!("{signal}[{}:{first}]", first + run.len() - 1),
    }))
}

/// `signal` with zeros above it.
pub fn widen(signal: &str, from: usize, to: usize) -> String {
    if from == to { signal.into() } else { format!("{{{}'d0, {signal}}}", to - from) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_written_highest_first() {
        assert_eq!(gather("x", &[3, 4, 5, 9]), "{x[9], x[5:3]}");
        assert_eq!(constant(&[true, false, false, false, false, true]), "6'h21");
        assert_eq!(fields(&[1, 2, 3], 4), "12'h321");
    }
}
