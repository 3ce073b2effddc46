//! The determinant of integers by Laplace's expansion, which never divides.
//!
//! The minors of the first `k` rows give those of one more. For size `n` it takes `n 2^(n - 1)` products, but each has a
//! factor as short as an entry, and each entry and minor is transformed only once.

use crate::integer::{Shared, Sums, Term};
use crate::poly::integral::height_bits;
use crate::{Context, Integer, Result, cutoff};

/// For a small positive size.
pub(super) fn determinant(entries: &[Integer], size: usize, cx: &Context) -> Result<Integer> {
    // A set of columns is the index of its minor.
    let mut minors = vec![Integer::ZERO; 1 << size];
    (0..size).for_each(|j| minors[1 << j] = entries[j].clone());
    for (k, row) in entries.chunks_exact(size).enumerate().skip(1) {
        let lengths = [height_bits(row), height_bits(&minors)].map(|bits| bits.div_ceil(64));
        let width = lengths[0] + lengths[1] + 1;
        let sums = Sums::new(width, k + 1, lengths, cx.limits().expansion_bytes >> size);
        let [row, lower] = [row, &minors].map(|factors| Vec::from_iter(factors.iter().map(Shared::from)));
        let next = cx.map(cutoff::cross_cycles(width) << (size - 2), 0..1usize << size, |set| {
            if set.count_ones() as usize != k + 1 {
                return Ok(Integer::ZERO);
            }
            let columns = (0..size).filter(|j| set >> j & 1 == 1).zip(k..);
            let terms: smallvec::SmallVec<[Term; 8]> =
                columns.map(|(j, sign)| (&row[j], &lower[set ^ 1 << j], sign % 2 == 1)).collect();
            cx.check().map(|()| sums.sum(&terms, 0))
        })?;
        drop(lower);
        minors = next;
    }
    Ok(minors.pop().unwrap_or_default())
}
