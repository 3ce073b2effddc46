//! The schoolbook product, in O(n m) products of limbs.
//!
//! With ADX a strip of up to eight limbs of one factor passes along the other. Its partial sums stay in registers, and
//! the two carry flags take the low and the high halves of the products at once.

use crate::Path;

/// Sets `out` to the low limbs of the product. It is as long as each factor, and no longer than both.
pub(super) fn multiply(path: Path, out: &mut [u64], short: &[u64], long: &[u64]) {
    out[..long.len()].fill(0);
    #[cfg(target_arch = "x86_64")]
    if path != Path::PORTABLE && std::arch::is_x86_feature_detected!("adx") {
        for (index, strip) in short.chunks(8).enumerate() {
            // SAFETY: ADX was detected, and each vector path has BMI2.
            unsafe { adx::add_strip(&mut out[8 * index..], strip, long) };
        }
        return;
    }
    let _ = path;
    for (index, &factor) in short.iter().enumerate() {
        let mut carry = 0;
        for (out, &limb) in out[index..].iter_mut().zip(long) {
            let sum = u128::from(factor) * u128::from(limb) + u128::from(*out) + u128::from(carry);
            (*out, carry) = (sum as u64, (sum >> 64) as u64);
        }
        if let Some(top) = out.get_mut(index + long.len()) {
            *top = carry;
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod adx {
    /// Adds the product of a strip of 1 to 8 limbs to the limbs of `out` that face `long`, and overwrites those above
    /// them. What does not fit is dropped.
    ///
    /// # Safety
    /// Needs ADX and BMI2.
    pub(super) unsafe fn add_strip(out: &mut [u64], strip: &[u64], long: &[u64]) {
        let (facing, above) = out.split_at_mut(long.len().min(out.len()));
        // Each sum is listed with the one below it, and with the offset of its limb of the strip. A row adds less than
        // `2^64` times the strip to a window and one limb, so no carry leaves the top.
        macro_rules! rows {
            ($($below:ident $sum:ident $offset:literal,)* ; $top:ident) => {{
                let mut s0 = 0u64;
                $(let mut $sum = 0u64;)*
                for (out, &limb) in facing.iter_mut().zip(long) {
                    // SAFETY: the caller has the instructions, and the strip has a limb at each offset.
                    unsafe {
                        std::arch::asm!(
                            "xor {low:e}, {low:e}",
                            "adox {out}, {s0}",
                            "mulx {s0}, {low}, [{strip}]",
                            "adcx {out}, {low}",
                            $(
                                concat!("adox {", stringify!($below), "}, {", stringify!($sum), "}"),
                                concat!("mulx {", stringify!($sum), "}, {low}, [{strip} + ", $offset, "]"),
                                concat!("adcx {", stringify!($below), "}, {low}"),
                            )*
                            "mov {low:e}, 0",
                            concat!("adox {", stringify!($top), "}, {low}"),
                            concat!("adcx {", stringify!($top), "}, {low}"),
                            out = inout(reg) *out,
                            low = out(reg) _,
                            strip = in(reg) strip.as_ptr(),
                            s0 = inout(reg) s0,
                            $($sum = inout(reg) $sum,)*
                            in("rdx") limb,
                            options(pure, readonly, nostack),
                        );
                    }
                }
                store(above, [s0 $(, $sum)*]);
            }};
        }
        #[rustfmt::skip]
        match strip.len() {
            1 => rows!(; s0),
            2 => rows!(s0 s1 8,; s1),
            3 => rows!(s0 s1 8, s1 s2 16,; s2),
            4 => rows!(s0 s1 8, s1 s2 16, s2 s3 24,; s3),
            5 => rows!(s0 s1 8, s1 s2 16, s2 s3 24, s3 s4 32,; s4),
            6 => rows!(s0 s1 8, s1 s2 16, s2 s3 24, s3 s4 32, s4 s5 40,; s5),
            7 => rows!(s0 s1 8, s1 s2 16, s2 s3 24, s3 s4 32, s4 s5 40, s5 s6 48,; s6),
            8 => rows!(s0 s1 8, s1 s2 16, s2 s3 24, s3 s4 32, s4 s5 40, s5 s6 48, s6 s7 56,; s7),
            _ => unreachable!("a strip has 1 to 8 limbs"),
        };
    }

    #[inline(always)]
    fn store<const N: usize>(out: &mut [u64], sums: [u64; N]) {
        match out.first_chunk_mut() {
            Some(whole) => *whole = sums,
            None => out.copy_from_slice(&sums[..out.len()]),
        }
    }
}
