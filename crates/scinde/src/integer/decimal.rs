//! Integers from and to decimal digits.
//!
//! Eight digits are converted at once within a word, and nineteen make one step of Horner's rule or of repeated
//! division, which are quadratic. A longer number is split or joined at the powers `10^(19 2^k)`, in O(log n) levels
//! that each cost a few products of its length.

use std::sync::Arc;

use scinde_kernels::Lazy;
use smallvec::SmallVec;

use super::{Divisor, Integer};
use crate::cutoff;

/// The most digits that always fit in a word, and their radix, whose top bit is set.
const WORD_DIGITS: usize = 19;
const RADIX: u64 = 10u64.pow(WORD_DIGITS as u32);

const EIGHT: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// How many of eight bytes, from the low one, are digits.
#[inline]
fn leading_digits(bytes: u64) -> usize {
    // A digit becomes a byte below 10. A carry leaves only a byte that is no digit.
    let values = bytes ^ ZEROS;
    ((values | values.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080).trailing_zeros() as usize / 8
}

/// How many digits start the text.
#[inline]
pub(crate) fn digit_count(text: &[u8]) -> usize {
    let mut count = 0;
    while let Some(&bytes) = text[count..].first_chunk() {
        match leading_digits(u64::from_le_bytes(bytes)) {
            8 => count += 8,
            last => return count + last,
        }
    }
    count + text[count..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// The value of eight digits from 0 to 9, of which the low byte has the first.
#[inline]
fn read_eight(singles: u64) -> u64 {
    let pairs = (singles * 10 + (singles >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours & 0xffff) * 10_000 + (fours >> 32)
}

/// The value of the first digits of a text, which are at most nineteen. No branch depends on their count modulo 8,
/// except at the end of the text.
#[inline]
pub(crate) fn read_word(text: &[u8], count: usize) -> u64 {
    let head = match text.first_chunk() {
        Some(&bytes) => read_eight((u64::from_le_bytes(bytes) ^ ZEROS) << 8 << (56 - 8 * (count % 8))),
        None => text[..count].iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0')),
    };
    let eights = text[count % 8..count].as_chunks().0.iter();
    eights.fold(head, |value, &eight| value * EIGHT + read_eight(u64::from_le_bytes(eight) ^ ZEROS))
}

/// The eight digits of a value below 10^8, from the low byte. The products and shifts divide by 100 and by 10.
#[inline]
fn eight_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

#[inline]
fn write_eight(out: &mut Vec<u8>, value: u64) {
    out.extend_from_slice(&(eight_digits(value) | ZEROS).to_le_bytes());
}

/// Appends the digits of a word.
#[inline]
pub(crate) fn write_word(out: &mut Vec<u8>, word: u64) {
    if word < EIGHT { write_short(out, word) } else { write_wide(out, word) }
}

fn write_wide(out: &mut Vec<u8>, word: u64) {
    write_word(out, word / EIGHT);
    write_eight(out, word % EIGHT);
}

#[inline]
fn write_short(out: &mut Vec<u8>, word: u64) {
    let digits = eight_digits(word);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    out.extend_from_slice(&((digits | ZEROS) >> (8 * zeros)).to_le_bytes());
    out.truncate(out.len() - zeros);
}

/// The quotient and the remainder of two words by the radix, for `high` below it (Möller and Granlund).
#[inline]
fn divide(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u128 = (u128::MAX / RADIX as u128) as u64 as u128;
    let estimate = (RECIPROCAL * u128::from(high)).wrapping_add(u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let remainder = low.wrapping_sub(quotient.wrapping_mul(RADIX));
    let is_over = remainder > estimate as u64;
    let quotient = quotient.wrapping_sub(is_over.into());
    let remainder = std::hint::select_unpredictable(is_over, remainder.wrapping_add(RADIX), remainder);
    if remainder < RADIX { (quotient, remainder) } else { (quotient + 1, remainder - RADIX) }
}

/// The powers `5^(19 2^k)` for `k` up to a level. With a shift they stand for those of 10, which are longer.
fn powers_of_five(level: usize) -> Vec<Arc<Divisor>> {
    /// The last of these has 90 kB.
    static KEPT: [Lazy<Arc<Divisor>>; 15] = [const { Lazy::new() }; 15];
    let mut powers: Vec<Arc<Divisor>> = Vec::with_capacity(level + 1);
    for k in 0..=level {
        let make = || {
            let power = powers.last().map_or((RADIX >> WORD_DIGITS).into(), |last| last.value() * last.value());
            // A quotient has up to as many bits as the power of 10.
            Arc::new(Divisor::with_precision(64 << k, power))
        };
        let power = KEPT.get(k).map_or_else(make, |kept| Arc::clone(kept.get_or_init(make)));
        powers.push(power);
    }
    powers
}

/// The level at which a number of several words of digits is cut: its low part has `2^level` of them.
fn level(words: usize) -> usize {
    (words - 1).ilog2() as usize
}

fn read_long(digits: &[u8], powers: &[Arc<Divisor>]) -> Integer {
    let words = digits.len().div_ceil(WORD_DIGITS);
    if words > cutoff::horner_decimal_words() {
        let level = level(words);
        let (high, low) = digits.split_at(digits.len() - (WORD_DIGITS << level));
        return (read_long(high, powers) * powers[level].value()).shifted_left(low.len()) + read_long(low, powers);
    }
    let mut limbs = SmallVec::<[u64; 32]>::with_capacity(words);
    for word in digits.rchunks(WORD_DIGITS).rev() {
        let mut carry = read_word(word, word.len());
        for limb in &mut limbs[..] {
            let sum = u128::from(*limb) * u128::from(RADIX) + u128::from(carry);
            (*limb, carry) = (sum as u64, (sum >> 64) as u64);
        }
        if carry > 0 {
            limbs.push(carry);
        }
    }
    Integer::from_limbs(false, &limbs)
}

/// Appends exactly so many words of digits, which hold the magnitude.
fn write_long(out: &mut Vec<u8>, n: &Integer, words: usize, powers: &[Arc<Divisor>]) {
    if words > cutoff::DIVIDED_DECIMAL_WORDS {
        let level = level(words);
        let (top, bottom) = n.abs().split_bits(WORD_DIGITS << level);
        let (high, rest) = powers[level].div_rem(top);
        write_long(out, &high, words - (1 << level), powers);
        return write_long(out, &(rest.shifted_left(WORD_DIGITS << level) + bottom), 1 << level, powers);
    }
    let mut limbs = SmallVec::<[u64; 32]>::from_slice(n.limbs());
    let mut remainders = SmallVec::<[u64; 32]>::new();
    while remainders.len() < words {
        // Three divisions share a pass, since each step of one waits for its last.
        let mut rests = [0; 3];
        for limb in limbs.iter_mut().rev() {
            rests.iter_mut().for_each(|rest| (*limb, *rest) = divide(*rest, *limb));
        }
        limbs.truncate(limbs.iter().rposition(|&limb| limb > 0).map_or(0, |top| top + 1));
        remainders.extend_from_slice(&rests);
    }
    for &word in remainders[..words].iter().rev() {
        out.extend_from_slice(&(eight_digits(word / EIGHT / EIGHT) | ZEROS).to_le_bytes()[5..]);
        write_eight(out, word / EIGHT % EIGHT);
        write_eight(out, word % EIGHT);
    }
}

impl Integer {
    /// The value of so many ASCII digits at the start of a text.
    #[inline]
    pub(crate) fn from_decimal(text: &[u8], count: usize) -> Self {
        if count <= WORD_DIGITS { read_word(text, count).into() } else { Self::from_long_decimal(&text[..count]) }
    }

    fn from_long_decimal(digits: &[u8]) -> Self {
        let words = digits.len().div_ceil(WORD_DIGITS);
        if words <= 2 {
            let (high, low) = digits.split_at(digits.len() - WORD_DIGITS);
            return (u128::from(read_word(digits, high.len())) * u128::from(RADIX)
                + u128::from(read_word(low, WORD_DIGITS)))
            .into();
        }
        let powers = if words > cutoff::horner_decimal_words() { powers_of_five(level(words)) } else { Vec::new() };
        read_long(digits, &powers)
    }

    /// Appends the digits of the magnitude.
    pub(crate) fn write_digits(&self, out: &mut Vec<u8>) {
        if let [] | [_] = self.limbs() {
            return write_word(out, self.limbs().first().copied().unwrap_or(0));
        }
        // A word of digits holds more than 63.11 bits.
        let words = (100 * self.bits()).div_ceil(6311);
        let powers = if words > cutoff::DIVIDED_DECIMAL_WORDS { powers_of_five(level(words)) } else { Vec::new() };
        let start = out.len();
        out.reserve(words * WORD_DIGITS);
        write_long(out, self, words, &powers);
        let zeros = out[start..].iter().take_while(|&&digit| digit == b'0').count();
        out.drain(start..start + zeros);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn conversions_agree_with_those_of_the_storage() {
        let rng = &mut rng(1);
        let long = [cutoff::DIVIDED_DECIMAL_WORDS, cutoff::horner_decimal_words(), 1030];
        for digits in (0..100).chain(long.into_iter().flat_map(|words| [19 * words, 19 * words + 1, 40 * words])) {
            let power = Integer::from(10).raised(digits);
            let ones = Integer::ONE.shifted_left(3 * digits) - Integer::ONE;
            for n in [integer(rng, digits * 10 / 3), &power - Integer::ONE, &power + Integer::ONE, -power, ones] {
                let text = n.0.to_string();
                assert!(n.to_string() == text && text.parse() == Ok(n.clone()), "{digits} digits");
                assert_eq!(format!("{n:+08}|{n:<5}"), format!("{0:+08}|{0:<5}", n.0));
                assert!(format!("000{}", n.abs()).parse() == Ok(n.abs()));
            }
        }
    }

    #[test]
    fn digits_end_at_any_other_byte() {
        for (byte, count) in (0..=255u8).flat_map(|byte| (0..20).map(move |count| (byte, count))) {
            let mut text = *b"90817263549081726354";
            text[count] = byte;
            assert_eq!(digit_count(&text), if byte.is_ascii_digit() { 20 } else { count });
        }
    }
}
