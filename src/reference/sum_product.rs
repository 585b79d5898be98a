//! Flooding sum-product decoding on a parity-check matrix, with likelihood ratios as messages.

use super::matrix::CheckMatrix;

/// The bound on a check's message, an LLR of 32: beyond it tanh(LLR / 2) rounds towards 1.
const MOST_CERTAIN: f64 = 1.0 - 2.5e-14;
/// Keeps the product at a variable of high degree finite.
const LARGEST_PRODUCT: f64 = 1e250;

pub struct SumProduct {
    matrix: CheckMatrix,
    /// The variable of each edge, row after row.
    variables: Vec<usize>,
    /// The message from the check, on each edge.
    messages: Vec<f64>,
    /// tanh(LLR / 2) of the message from the variable, on each edge.
    incoming: Vec<f64>,
    /// The product of the checks' messages to each variable.
    extrinsic: Vec<f64>,
}

impl SumProduct {
    pub fn new(matrix: CheckMatrix) -> Self {
        Self {
            variables: matrix.rows.iter().flat_map(|row| row.columns.iter().copied()).collect(),
            messages: vec![1.0; matrix.edges()],
            incoming: vec![0.0; matrix.edges()],
            extrinsic: vec![1.0; matrix.width],
            matrix,
        }
    }

    pub fn matrix(&self) -> &CheckMatrix {
        &self.matrix
    }

    /// What the checks say about each variable.
    pub fn extrinsic(&self) -> &[f64] {
        &self.extrinsic
    }

    pub fn reset(&mut self) {
        self.messages.fill(1.0);
        self.extrinsic.fill(1.0);
    }

    /// Updates every variable and then every check: Cammerer's equations 2 and 1.
    pub fn iterate(&mut self, priors: &[f32]) {
        crate::simd::vectorised!(self.flood(priors));
    }

    #[inline(always)]
    fn flood(&mut self, priors: &[f32]) {
        self.extrinsic.iter_mut().zip(priors).for_each(|(total, &prior)| *total *= f64::from(prior));
        self.incoming.iter_mut().zip(&self.variables).for_each(|(total, &v)| *total = self.extrinsic[v]);
        for (total, message) in self.incoming.iter_mut().zip(&self.messages) {
            *total = (*total - message) / (*total + message);
        }
        let mut start = 0;
        for row in &self.matrix.rows {
            let edges = start..start + row.columns.len();
            start = edges.end;
            let (incoming, others) = (&self.incoming[edges.clone()], &mut self.messages[edges]);
            let mut product = if row.parity { -MOST_CERTAIN } else { MOST_CERTAIN };
            for (other, tanh) in others.iter_mut().zip(incoming) {
                (*other, product) = (product, product * tanh);
            }
            product = 1.0;
            for (other, tanh) in others.iter_mut().zip(incoming).rev() {
                (*other, product) = (*other * product, product * tanh);
            }
        }
        self.messages.iter_mut().for_each(|tanh| *tanh = (1.0 + *tanh) / (1.0 - *tanh));
        self.extrinsic.fill(1.0);
        for (&variable, message) in self.variables.iter().zip(&self.messages) {
            let product = &mut self.extrinsic[variable];
            *product = (*product * message).clamp(1.0 / LARGEST_PRODUCT, LARGEST_PRODUCT);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::matrix::Check;
    use super::*;

    #[test]
    fn on_a_tree_it_gives_the_exact_marginals() {
        let check = |columns: &[usize], parity| Check { columns: columns.to_vec(), parity };
        let rows = vec![check(&[0, 1, 2], false), check(&[2, 3, 4], true), check(&[4, 5], false)];
        let matrix = CheckMatrix { width: 6, rows };
        let priors = [3.0, 0.2, 1.0, 40.0, 0.7, 1.5];
        let mut sums = [[0.0; 2]; 6];
        for word in (0..64usize).filter(|word| matrix.holds(|i| word >> i & 1 == 1)) {
            let weight: f64 = (0..6).filter(|i| word >> i & 1 == 0).map(|i| f64::from(priors[i])).product();
            (0..6).for_each(|i| sums[i][word >> i & 1] += weight);
        }
        let mut decoder = SumProduct::new(matrix);
        (0..4).for_each(|_| decoder.iterate(&priors));
        for ((extrinsic, prior), [zero, one]) in decoder.extrinsic().iter().zip(priors).zip(sums) {
            assert!((extrinsic * f64::from(prior) * one / zero - 1.0).abs() < 1e-9);
        }
    }
}
