//! Lehmer's steps of Euclid's algorithm: the two leading limbs give about 60 bits of quotients, which one pass applies.
//!
//! Removing `b` bits from numbers of `n` limbs takes O(b n / 60) products of limbs.

/// A matrix `T` of determinant 1, with entries below `2^63`, such that a pair was once `T` times what it is now.
type Steps = [[u64; 2]; 2];

/// Subtracts each number from the other while both stay at least `2^floor`, and multiplies each row by those steps. It
/// may stop short: near the floor, below three limbs, or before a quotient of more than 30 bits.
pub fn subtract_alternately(pair: &mut [Vec<u64>; 2], floor: usize, rows: &mut [[Vec<u64>; 2]]) {
    for [a, b] in rows.iter_mut().chain([&mut *pair]) {
        let len = a.len().max(b.len());
        a.resize(len, 0);
        b.resize(len, 0);
    }
    let [a, b] = pair;
    loop {
        while a.last() == Some(&0) && b.last() == Some(&0) {
            a.pop();
            b.pop();
        }
        let Some(start) = a.len().checked_sub(3) else { return };
        let zeros = (a[start + 2] | b[start + 2]).leading_zeros();
        let leading = |x: &[u64]| {
            (u128::from(x[start + 2]) << 64 | u128::from(x[start + 1])) << zeros | u128::from(x[start]) >> (64 - zeros)
        };
        let dropped = 64 * (start + 1) - zeros as usize;
        let Some([[p, q], [r, s]]) = leading_steps([leading(a), leading(b)], floor.saturating_sub(dropped)) else {
            return;
        };
        let product = |factor: u64, limb: u64| (u128::from(factor) * u128::from(limb)) as i128;
        let mut carries = [0i64; 2];
        for (a, b) in a.iter_mut().zip(&mut *b) {
            let first = product(s, *a) - product(q, *b) + i128::from(carries[0]);
            let second = product(p, *b) - product(r, *a) + i128::from(carries[1]);
            (*a, *b, carries) = (first as u64, second as u64, [(first >> 64) as i64, (second >> 64) as i64]);
        }
        for [x, y] in &mut *rows {
            let mut carries = [0u64; 2];
            for (x, y) in x.iter_mut().zip(&mut *y) {
                let first = product(p, *x) as u128 + product(r, *y) as u128 + u128::from(carries[0]);
                let second = product(q, *x) as u128 + product(s, *y) as u128 + u128::from(carries[1]);
                (*x, *y, carries) = (first as u64, second as u64, [(first >> 64) as u64, (second >> 64) as u64]);
            }
            if carries != [0; 2] {
                x.push(carries[0]);
                y.push(carries[1]);
            }
        }
    }
}

/// Two runs on the leading word of what is left of a pair whose larger has 128 bits.
///
/// A run keeps its words above `2^33`, so its entries stay below `2^31`. Then the bits that it did not see change the
/// result by less than `2^32` units of the word, in the second run too.
fn leading_steps([a, b]: [u128; 2], floor: usize) -> Option<Steps> {
    let run = |a: u128, b: u128| {
        let dropped = 64 - (a | b).leading_zeros();
        let least = 1u64.checked_shl(floor.saturating_sub(dropped as usize).clamp(32, 64) as u32)? + (1 << 32);
        word_steps((a >> dropped) as u64, (b >> dropped) as u64, least)
    };
    let first @ [[p, q], [r, s]] = run(a, b)?;
    let cross = |u: u64, x: u128, v: u64, y: u128| x.wrapping_mul(u.into()).wrapping_sub(y.wrapping_mul(v.into()));
    let Some(second) = run(cross(s, a, q, b), cross(p, b, r, a)) else { return Some(first) };
    Some(first.map(|[x, y]| [0, 1].map(|j| x * second[0][j] + y * second[1][j])))
}

/// Euclid's steps, if there are any, that leave both words at least `least`.
#[inline(always)]
fn word_steps(mut a: u64, mut b: u64, least: u64) -> Option<Steps> {
    let [[mut p, mut q], [mut r, mut s]] = [[1, 0], [0, 1]];
    if a.min(b) < least {
        return None;
    }
    while a % b >= least {
        (q, s, a) = (q + a / b * p, s + a / b * r, a % b);
        if b % a < least {
            break;
        }
        (p, r, b) = (p + b / a * q, r + b / a * s, b % a);
    }
    (q | r != 0).then_some([[p, q], [r, s]])
}
