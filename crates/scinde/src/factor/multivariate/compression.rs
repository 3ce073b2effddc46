//! Fewer variables for a polynomial whose exponents lie in a proper affine subspace.
//!
//! The exponents of each factor lie in a parallel one (Ostrowski). An invertible change of monomials keeps factors, so
//! Hermite's form of the exponents gives the same problem in as many variables as the subspace has dimensions. For `T`
//! terms in `n` variables with exponents of `b` bits, that takes about `n^2 b` steps on rows of `T + n` words.

/// The entries grow with each dimension before they shrink, and the search ends if one passes this.
const MOST: i128 = 1 << 120;

/// A variable after the change.
struct Axis {
    /// Its exponent in each term, less that in the first.
    exponents: Vec<i128>,
    /// The monomial that it stands for.
    monomial: Vec<i128>,
}

/// A change of variables.
pub(super) struct Compression(Vec<Axis>);

impl Compression {
    /// Takes the exponents of each variable, whose least is 0. There is none unless it lowers both the number of
    /// variables and the sum of their degrees.
    pub fn new(columns: Vec<Vec<u64>>) -> Option<Self> {
        let (count, terms) = (columns.len(), columns[0].len());
        let (mut axes, mut degrees) = (Vec::new(), 0);
        for (variable, column) in columns.into_iter().enumerate() {
            let degree = column.iter().max().and_then(|&e| u32::try_from(e).ok())?;
            if degree > 0 {
                let exponents = column.iter().map(|&e| i128::from(e) - i128::from(column[0])).collect();
                axes.push(Axis { exponents, monomial: (0..count).map(|i| i128::from(i == variable)).collect() });
                degrees += i128::from(degree);
            }
        }
        if parity_rank(&axes) == axes.len() {
            return None;
        }
        let mut rank = 0;
        for term in 1..terms {
            // Brun's algorithm takes the second largest from the largest, which keeps the other entries small.
            loop {
                let size = |i: &usize| axes[*i].exponents[term].abs();
                let largest = |other: usize| (rank..axes.len()).filter(|i| *i != other && size(i) > 0).max_by_key(size);
                let Some(first) = largest(usize::MAX) else { break };
                match largest(first) {
                    Some(second) => reduce(&mut axes, first, second, term)?,
                    None => {
                        axes.swap(rank, first);
                        (0..rank).try_for_each(|i| reduce(&mut axes, i, rank, term))?;
                        rank += 1;
                    }
                }
            }
            if rank == axes.len() {
                return None;
            }
        }
        axes.truncate(rank);
        let span = |axis: &Axis| Some(axis.exponents.iter().max()? - axis.exponents.iter().min()?);
        let is_short = |axis: &Axis| axis.monomial.iter().all(|&e| i64::try_from(e).is_ok());
        (axes.iter().map(span).sum::<Option<i128>>()? < degrees && axes.iter().all(is_short)).then_some(Self(axes))
    }

    /// The new exponents term by term. The new variables take the places of the first old ones.
    pub fn exponents(&self) -> Vec<u64> {
        let (count, terms) = (self.0[0].monomial.len(), self.0[0].exponents.len());
        lowered(terms, count, &|term, variable| self.0.get(variable).map_or(0, |axis| axis.exponents[term]))
    }

    /// The old exponents of a factor, from its new ones.
    pub fn restored(&self, exponents: &[u64]) -> Vec<u64> {
        let count = self.0[0].monomial.len();
        lowered(exponents.len() / count, count, &|term, variable| {
            let powers = self.0.iter().zip(&exponents[term * count..]);
            powers.map(|(axis, &e)| axis.monomial[variable] * i128::from(e)).sum()
        })
    }
}

/// The rank modulo 2 of up to 64 axes, which is quickly found and no more than the true one.
fn parity_rank(axes: &[Axis]) -> usize {
    let mut basis: Vec<u64> = Vec::with_capacity(axes.len());
    for term in 1..axes[0].exponents.len() {
        let parities = axes.iter().fold(0, |bits, axis| bits << 1 | axis.exponents[term] as u64 & 1);
        basis.extend(Some(basis.iter().fold(parities, |bits, other| bits.min(bits ^ other))).filter(|&bits| bits != 0));
        if basis.len() == axes.len() {
            break;
        }
    }
    basis.len()
}

/// Makes the exponent of one axis in a term as small as a multiple of the pivot's can, unless the entries grow too large.
fn reduce(axes: &mut [Axis], index: usize, pivot: usize, term: usize) -> Option<()> {
    let [axis, pivot] = axes.get_disjoint_mut([index, pivot]).ok()?;
    let (a, b) = (axis.exponents[term], pivot.exponents[term]);
    let multiple = (a + a.signum() * (b.abs() / 2)) / b;
    let add = |row: &mut [i128], multiple: i128, other: &[i128]| {
        for (entry, other) in row.iter_mut().zip(other) {
            *entry = entry.checked_add(multiple.checked_mul(*other)?).filter(|sum| (-MOST..MOST).contains(sum))?;
        }
        Some(())
    };
    add(&mut axis.exponents, -multiple, &pivot.exponents)?;
    add(&mut pivot.monomial, multiple, &axis.monomial)
}

/// Exponents term by term, each counted from the least of its variable.
fn lowered(terms: usize, count: usize, exponent: &dyn Fn(usize, usize) -> i128) -> Vec<u64> {
    let mut exponents = vec![0; terms * count];
    for variable in 0..count {
        let least = (0..terms).map(|term| exponent(term, variable)).min().unwrap_or(0);
        (0..terms).for_each(|term| exponents[term * count + variable] = (exponent(term, variable) - least) as u64);
    }
    exponents
}
