//! Plain loops, compiled once for each instruction set.

/// Runs `$work`, which must be inlined all the way down, with the widest vectors of this processor.
macro_rules! vectorised {
    ($work:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), _ => $work)
    };
}
pub(crate) use vectorised;

/// `items` mapped by `convert`. `collect` would not be inlined, and so would keep to the narrowest vectors.
#[inline(always)]
pub(crate) fn map<A: Copy, B: Copy + Default>(items: &[A], convert: impl Fn(A) -> B + Copy) -> Vec<B> {
    let mut out = vec![B::default(); items.len()];
    vectorised!({
        // What the closure holds must be local, or each store might change it.
        let local = convert;
        for (out, &item) in out.iter_mut().zip(items) {
            *out = local(item);
        }
    });
    out
}
