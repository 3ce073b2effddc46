//! The methods whose time depends on the size of the factor: Pollard's rho and `p - 1`, and elliptic curves.
//!
//! Each writes a straight-line program, which runs eight attempts at once in the lanes of a vector.

pub(super) mod curves;
mod montgomery;
pub(super) mod p_minus_one;
pub(super) mod rho;
pub(super) mod search;
mod second_stage;

use scinde_kernels::{Instruction, Limbs, Operand, Path, Registers};

use crate::{Context, Integer, Result};

const LANES: usize = Registers::LANES;

/// What a register has in common with the modulus.
enum Common {
    Nothing,
    Divisor(Integer),
    /// No lane has a proper divisor, and some lane is 0.
    Everything,
}

/// Residues modulo an odd `n`, with the instructions that have yet to run.
struct Machine<'a> {
    n: &'a Integer,
    registers: Registers,
    program: Vec<Instruction>,
    cx: &'a Context,
}

impl<'a> Machine<'a> {
    fn new(path: Path, n: &'a Integer, registers: usize, cx: &'a Context) -> Self {
        Self { n, registers: Registers::new(path, n.limbs(), registers), program: Vec::with_capacity(512), cx }
    }

    /// Stores a value in each lane. It stands for itself over the radix, and no instruction may be waiting.
    fn write(&mut self, register: u16, value: impl Fn(usize) -> Integer) {
        for lane in 0..LANES {
            let value = value(lane);
            let residue = if value < *self.n { value } else { value.modulo(self.n) };
            self.registers.write(register, lane, residue.limbs());
        }
    }

    #[inline]
    fn multiply(&mut self, out: u16, left: Operand, right: Operand) {
        self.program.push(Instruction { out, left, right });
    }

    #[inline]
    fn square(&mut self, out: u16, operand: Operand) {
        self.multiply(out, operand, operand);
    }

    /// Runs the program if it has grown long. Every loop that writes instructions calls this.
    #[inline]
    fn keep_up(&mut self) -> Result<()> {
        if self.program.len() * self.n.limbs().len() < 256 { Ok(()) } else { self.run() }
    }

    fn run(&mut self) -> Result<()> {
        self.registers.run(&self.program);
        self.program.clear();
        self.cx.check()
    }

    fn common_divisor(&mut self, register: u16) -> Result<Common> {
        self.run()?;
        let mut limbs = Vec::new();
        let values: [Integer; LANES] = std::array::from_fn(|lane| {
            self.registers.read(register, lane, &mut limbs);
            Integer::from_sign_limbs(false, &limbs)
        });
        let product = values.iter().fold(Integer::ONE, |product, value| (product * value).modulo(self.n));
        let is_proper = |divisor: &Integer| !divisor.is_one() && divisor != self.n;
        Ok(match product.gcd(self.n) {
            divisor if divisor.is_one() => Common::Nothing,
            divisor if divisor != *self.n => Common::Divisor(divisor),
            _ => {
                values.iter().map(|value| value.gcd(self.n)).find(is_proper).map_or(Common::Everything, Common::Divisor)
            }
        })
    }

    fn proper_divisor(&mut self, register: u16) -> Result<Option<Integer>> {
        Ok(if let Common::Divisor(divisor) = self.common_divisor(register)? { Some(divisor) } else { None })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    #[test]
    fn products_agree_with_integers_on_every_path() {
        let (rng, cx) = (&mut rng(1), &Context::new());
        let sizes = [3, 48, 49, 64, 100, 101, 152, 204, 256, 308, 360, 361, 1000];
        for (path, bits) in Path::available().into_iter().flat_map(|path| sizes.map(|bits| (path, bits))) {
            let n = Integer::ONE.shifted_left(bits) - Integer::ONE - integer(rng, bits / 3).abs().shifted_left(1);
            let mut machine = Machine::new(path, &n, 2, cx);
            let radix = Integer::ONE.shifted_left(machine.registers.radix_bits()).inverse_modulo(&n).unwrap();
            let mut a: Vec<_> = (0..LANES).map(|lane| integer(rng, bits * (lane % 2)) - Integer::ONE).collect();
            let mut b: Vec<_> = (0..LANES).map(|lane| integer(rng, bits * (lane % 3)) - Integer::ONE).collect();
            machine.write(0, |lane| a[lane].modulo(&n));
            machine.write(1, |lane| b[lane].modulo(&n));
            for _ in 0..5 {
                machine.multiply(0, Operand::Sum(0, 1), Operand::Sum(1, 1));
                machine.multiply(1, Operand::Difference(1, 0), Operand::Plain(0));
                for (a, b) in a.iter_mut().zip(&mut b) {
                    *a = ((&*a + &*b) * b.shifted_left(1) * &radix).modulo(&n);
                    *b = ((&*b - &*a) * &*a * &radix).modulo(&n);
                }
            }
            machine.run().unwrap();
            for (lane, expected) in b.iter().enumerate() {
                let mut limbs = Vec::new();
                machine.registers.read(1, lane, &mut limbs);
                assert_eq!(Integer::from_sign_limbs(false, &limbs).modulo(&n), *expected, "{bits} bits on {path:?}");
            }
        }
    }
}
