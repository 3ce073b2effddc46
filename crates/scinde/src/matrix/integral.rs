//! Linear algebra over Z, modulo primes. Every result is certain: it rests on Hadamard's bound or is verified.
//!
//! For size `n` and `b` bits the bound has O(n (b + log n)) bits, and each prime takes O(n^3) operations. Small sizes
//! take Laplace's or Bareiss's method, and large systems Dixon's. For a determinant, a large divisor comes from one such system, and
//! few primes then suffice for the rest (Abbott, Bronstein and Mulders).

use super::echelon::{self, Echelon, Elimination, add_product, eliminate};
use super::images::Images;
use super::{complement, dixon, fraction_free, krylov, minors, two_adic};
use crate::integer::{Sums, word_primes_from};
use crate::poly::integral::height_bits;
use crate::poly::multimodular::{PRIME_BITS, reconstruct};
use crate::poly::size::check_size;
use crate::ring::WordField;
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, Matrix, Result, Ring, cutoff};

/// The most bits in an entry.
pub(super) fn height(a: &Matrix<Integers>) -> usize {
    height_bits(&a.entries)
}

/// A bound on `log2` of the Euclidean norm, and at least 0.
fn norm_bits<'a>(vector: impl Iterator<Item = &'a Integer> + Clone) -> f64 {
    let shift = vector.clone().map(Integer::bits).max().unwrap_or(0).saturating_sub(32);
    let top = |entry: &Integer| (entry.bit_field(shift, 32) + u64::from(shift > 0)) as f64;
    vector.map(|entry| top(entry).powi(2)).sum::<f64>().max(1.0).log2() / 2.0 + shift as f64 + 1e-6
}

/// A bound on `log2` of every minor.
pub(super) fn hadamard_bits(a: &Matrix<Integers>) -> f64 {
    // No minor has more rows or columns than the shorter side.
    let longest = |mut norms: Vec<f64>| {
        norms.order_by(|x, y| y.total_cmp(x));
        norms.iter().take(a.rows.min(a.columns)).sum::<f64>()
    };
    let by_rows = longest(a.rows().map(|row| norm_bits(row.iter())).collect());
    by_rows.min(longest((0..a.columns).map(|j| norm_bits(a.rows().map(move |row| &row[j]))).collect()))
}

/// Hadamard's bound for a square matrix once the first row is the sum of all, and the others have lost their mean.
/// Neither changes the determinant, and without negative entries it saves about a bit a row.
pub(super) fn centred_bits(a: &Matrix<Integers>) -> f64 {
    let (size, shift) = (a.rows as f64, height(a).saturating_sub(32));
    let top = |entry: &Integer| entry.bit_field(shift, 32) as f64 * if entry.is_negative() { -1.0 } else { 1.0 };
    let error = if shift > 0 { 2.001 } else { 0.001 };
    let mut sums = vec![0.0; a.columns];
    a.rows().for_each(|row| sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += top(entry)));
    let bits = |squares: f64| squares.max(1.0).log2() / 2.0 + shift as f64 + 1e-6;
    let centred = |row: &[Integer]| {
        bits(row.iter().zip(&sums).map(|(x, sum)| ((top(x) - sum / size).abs() + error).powi(2)).sum())
    };
    bits(sums.iter().map(|sum| (sum.abs() + size * error).powi(2)).sum()) + a.rows().skip(1).map(centred).sum::<f64>()
}

pub(super) fn product(a: &Matrix<Integers>, b: &Matrix<Integers>, cx: &Context) -> Result<Matrix<Integers>> {
    let (len, bits) = (a.rows * b.columns, (height(a) + height(b)) as f64 + (a.columns as f64 + 1.0).log2());
    let mean = |m: &Matrix<Integers>| {
        m.entries.iter().map(Integer::bits).sum::<usize>() as f64 / m.entries.len().max(1) as f64
    };
    let typical = mean(a) + mean(b) + 64.0;
    cx.limits().check_coefficient_bits(bits as u128)?;
    check_size::<Integers>(len as u128, typical, cx)?;
    // Residues treat every entry as the longest, and gain nothing from zeros.
    let terms = a.columns.min(3 * a.entries.iter().filter(|entry| !entry.is_zero()).count() / a.rows.max(1));
    let entries = if a.rows.min(b.columns) >= 4 && terms >= cutoff::modular_product(bits) && bits <= 8.0 * typical {
        let [left, right] = [a, b].map(|matrix| Images::new(&matrix.entries));
        reconstruct(bits, len * a.columns / 8, cx, &|field| {
            let mut out = vec![0; len];
            add_product(field, &mut out, (&left.modulo(field), &right.modulo(field)), b.columns, cx)?;
            Ok(Some(out))
        })?
    } else {
        let mut out = vec![Integer::ZERO; len];
        for (index, factor) in a.entries.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            cx.check()?;
            let row = &mut out[index / a.columns * b.columns..][..b.columns];
            row.iter_mut().zip(b.row(index % a.columns)).for_each(|(sum, entry)| *sum += factor * entry);
        }
        out
    };
    Ok(a.shaped(a.rows, b.columns, entries))
}

/// For `(A | B)` with a square `A`: its determinant `d`, and unless that is 0, the `d X` with `A X + B = 0`.
pub(super) fn solve_fraction_free(system: &Matrix<Integers>, cx: &Context) -> Result<(Integer, Vec<Integer>)> {
    let (size, mut rows) = (system.rows, Vec::from_iter(system.rows().map(<[_]>::to_vec)));
    let cross = |[a, b, c, d]: [&Integer; 4], divisor: Option<&Integer>| {
        cx.check().map(|()| (a * b - c * d).exact_quotient(divisor.unwrap_or(&Integer::ONE)))
    };
    let Some(is_negated) = fraction_free::eliminate(&mut rows, Integer::is_zero, cross)? else {
        return Ok((Integer::ZERO, Vec::new()));
    };
    let signed = |value: &Integer| if is_negated { -value } else { value.clone() };
    let determinant = rows.last().map_or(Integer::ONE, |row| signed(&row[size - 1]));
    Ok((determinant, rows.iter().flat_map(|row| &row[size..]).map(|value| -signed(value)).collect()))
}

pub(super) fn prime_fields() -> impl Iterator<Item = WordField> {
    word_primes_from(1 << PRIME_BITS).map(WordField::new)
}

/// Whether Bareiss's method beats the primes, on entries of this many bits.
fn is_fraction_free(size: usize, bits: usize) -> bool {
    size <= cutoff::fraction_free_size() || bits >= cutoff::fraction_free_bits(size)
}

pub(super) fn determinant(a: &Matrix<Integers>, cx: &Context) -> Result<Integer> {
    determinant_over(a, None, cx)
}

/// The determinant, of which a positive divisor may be known.
pub(super) fn determinant_over(a: &Matrix<Integers>, known: Option<&Integer>, cx: &Context) -> Result<Integer> {
    let size = a.rows;
    // The longest entry of each row bounds the determinant well enough to choose a method.
    let rough =
        (a.rows().map(height_bits).sum::<usize>() + size * size.next_power_of_two().ilog2() as usize / 2 + 1) as f64;
    if check_size::<Integers>(1, rough, cx).is_err() {
        check_size::<Integers>(1, hadamard_bits(a), cx)?;
    }
    match &a.entries[..] {
        [] => return Ok(Integer::ONE),
        [only] => return Ok(only.clone()),
        [p, r, c, x] if !Sums::are_long(p.limbs().len(), x.limbs().len()) => return Ok(p * x - c * r),
        entries if rough >= cutoff::expanded_bits(size) * size as f64 => return minors::determinant(entries, size, cx),
        entries if size <= 8 || two_adic::cost(size, rough) < cutoff::modular_determinant_cycles(size, rough) => {
            return two_adic::determinant(entries, size, cx);
        }
        _ => {}
    }
    let bits = hadamard_bits(a);
    let images = Images::new(&a.entries);
    let image = |field: &WordField| echelon::determinant(field, images.modulo(field), size, cx);
    let mut divisor = known.cloned().unwrap_or(Integer::ONE);
    if known.is_none()
        && size >= cutoff::lifted_determinant(height(a))
        && height(a) as f64 <= 4.0 * bits / size as f64 + 64.0
    {
        let field = prime_fields().next().expect("there are primes");
        if image(&field)? != 0 {
            divisor = dixon::determinant_divisor(a, field, cx)?;
        }
    }
    let cofactor = reconstruct((bits.min(centred_bits(a)) - divisor.log2()).max(0.0), size.pow(3) / 8, cx, &|field| {
        let Some(inverse) = field.inverse(&divisor.residue(field.modulus())) else { return Ok(None) };
        Ok(Some(vec![field.mul(&image(field)?, &inverse)]))
    })?;
    Ok(divisor * &cofactor[0])
}

/// As [`solve_fraction_free`], for an invertible `A`.
fn solve_modulo_primes(system: &Matrix<Integers>, cx: &Context) -> Result<(Integer, Vec<Integer>)> {
    let (size, images) = (system.rows, Images::new(&system.entries));
    let mut values = reconstruct(hadamard_bits(system), size * system.entries.len() / 8, cx, &|field| {
        let Elimination { echelon, minor, .. } = eliminate(field, images.modulo(field), system.columns, cx)?;
        if echelon.pivots.get(size - 1) != Some(&(size - 1)) {
            return Ok(None);
        }
        let mut residues = echelon.relations;
        residues.push(1);
        field.combine(&mut residues, &minor, []);
        Ok(Some(residues))
    })?;
    Ok((values.pop().expect("the determinant comes last"), values))
}

/// Whether one column of the solution lies so far below Hadamard's bound that lifting, which stops early, is faster.
fn has_short_solution(a: &Matrix<Integers>, b: &Matrix<Integers>, field: WordField, cx: &Context) -> Result<bool> {
    if a.rows < cutoff::lifted_system(2) {
        return Ok(false);
    }
    let (denominator, numerators) =
        dixon::solve(a, &b.select(&Vec::from_iter(0..b.rows), &[b.columns / 2]), field, cx)?;
    let bits = numerators.iter().map(Integer::bits).fold(denominator.bits(), usize::max);
    Ok(((bits + height(a)) * cutoff::short_solution()) as f64 <= hadamard_bits(a))
}

/// The echelon form, as numerators and their common denominator. A prime suggests its shape, which is then verified.
pub(super) fn echelon(a: &Matrix<Integers>, cx: &Context) -> Result<(Echelon<Integer>, Integer)> {
    let images = Images::new(&a.entries);
    for field in prime_fields() {
        let Elimination { echelon, rows, .. } = eliminate(&field, images.modulo(&field), a.columns, cx)?;
        let (rank, Echelon { pivots, free, .. }) = (rows.len(), echelon);
        if free.is_empty() {
            return Ok((Echelon { pivots, free, relations: Vec::new() }, Integer::ONE));
        }
        let (left, right) = (a.select(&rows, &pivots), a.select(&rows, &free));
        let (denominator, relations) = if is_fraction_free(rank, height(&left)) {
            solve_fraction_free(&left.beside(&right), cx)?
        } else if rank >= cutoff::lifted_system(free.len()) || has_short_solution(&left, &right, field, cx)? {
            dixon::solve(&left, &right, field, cx)?
        } else {
            let system = left.beside(&right);
            check_size::<Integers>(right.entries.len() as u128, hadamard_bits(&system), cx)?;
            solve_modulo_primes(&system, cx)?
        };
        let (relations, others) = (a.shaped(rank, free.len(), relations), complement(&rows, a.rows));
        let starts_at =
            |(row, pivot): (&[Integer], &usize)| row.iter().zip(&free).all(|(x, j)| j > pivot || x.is_zero());
        if !relations.rows().zip(&pivots).all(starts_at) {
            continue;
        }
        let sums = product(&a.select(&others, &pivots), &relations, cx)?.entries;
        if sums.iter().zip(a.select(&others, &free).entries).all(|(sum, entry)| (entry * &denominator + sum).is_zero())
        {
            return Ok((Echelon { pivots, free, relations: relations.entries }, denominator));
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// The proof costs more with each free column, so the matrix is taken upright.
pub(super) fn rank(a: &Matrix<Integers>, cx: &Context) -> Result<usize> {
    let (upright, _) = if a.rows < a.columns { echelon(&a.transpose(), cx)? } else { echelon(a, cx)? };
    Ok(upright.pivots.len())
}

/// `det(x D - A)` for the diagonal `D` of these positive denominators.
pub(super) fn characteristic_polynomial(
    a: &Matrix<Integers>,
    denominators: &[Integer],
    cx: &Context,
) -> Result<Vec<Integer>> {
    // On the unit circle, a row has at most the sum of the norms of its two parts.
    let row_bits = |(row, denominator): (&[Integer], &Integer)| {
        let (x, y) = (norm_bits(row.iter()), denominator.log2());
        x.max(y) + (1.0 + (-(x - y).abs()).exp2()).log2() + 1e-6
    };
    let (size, bits, images) = (a.rows, a.rows().zip(denominators).map(row_bits).sum(), Images::new(&a.entries));
    check_size::<Integers>(size as u128 + 1, bits, cx)?;
    reconstruct(bits, size.pow(3) / 2, cx, &|field| {
        let (mut matrix, mut lead) = (images.modulo(field), 1);
        for (i, denominator) in denominators.iter().enumerate().filter(|(_, denominator)| !denominator.is_one()) {
            let residue = denominator.residue(field.modulus());
            let Some(inverse) = field.inverse(&residue) else { return Ok(None) };
            field.combine(&mut matrix[i * size..][..size], &inverse, []);
            lead = field.mul(&lead, &residue);
        }
        let mut image = krylov::characteristic_polynomial(field, matrix, size, cx)?;
        field.combine(&mut image, &lead, []);
        Ok(Some(image))
    })
}

/// Each Gram-Schmidt vector, as numerators and their denominator, the Gram determinant of the rows before it.
pub(super) fn gram_schmidt(a: &Matrix<Integers>, cx: &Context) -> Result<Vec<(Vec<Integer>, Integer)>> {
    let bits = a.rows().map(|row| norm_bits(row.iter())).sum::<f64>().min((2 * a.columns * height(a)) as f64);
    check_size::<Integers>(a.entries.len() as u128, bits, cx)?;
    let (mut vectors, mut independent) = (Vec::<(Vec<Integer>, Integer)>::new(), Vec::<(usize, Integer)>::new());
    for (i, row) in a.rows().enumerate() {
        cx.report("orthogonalising", i, a.rows)?;
        let mut rest = row.to_vec();
        for (j, volume) in &independent {
            cx.check()?;
            let (other, previous) = &vectors[*j];
            let along = Integers.dot(row, other);
            rest.iter_mut().zip(other).for_each(|(x, y)| *x = (volume * &*x - &along * y).exact_quotient(previous));
        }
        let (denominator, volume) =
            (independent.last().map_or(Integer::ONE, |last| last.1.clone()), Integers.dot(row, &rest));
        independent.extend((!volume.is_zero()).then_some((i, volume)));
        vectors.push((rest, denominator));
    }
    Ok(vectors)
}
