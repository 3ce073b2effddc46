//! The bytes in a pickle, which docs/pickles.md defines. `_pickling.py` adds the version and the checksum.

pub mod read;
pub mod write;

/// The first byte of each value.
mod tag {
    pub const NONE: u8 = 0;
    pub const FALSE: u8 = 1;
    pub const TRUE: u8 = 2;
    pub const INTEGER: u8 = 3;
    pub const FRACTION: u8 = 4;
    /// A fraction whose denominator is a power of two.
    pub const DYADIC: u8 = 5;
    pub const TEXT: u8 = 6;
    pub const LIST: u8 = 7;
    pub const TUPLE: u8 = 8;
    pub const RECORD: u8 = 9;
    pub const POLYNOMIAL: u8 = 10;
    pub const RATIONAL_FUNCTION: u8 = 11;
    pub const FIELD: u8 = 12;
    /// Not a value: it sets the field of those that follow, which is at first Q.
    pub const IN_FIELD: u8 = 13;
}

/// The bits of the byte that describes a polynomial's terms.
mod layout {
    /// There is a coefficient for every power of the one variable, and no exponents.
    pub const DENSE: u8 = 1;
    /// A denominator follows each coefficient.
    pub const DENOMINATORS: u8 = 2;
}

/// What stands in place of the prime in the definition of Z/N.
const RESIDUES: i8 = -1;

/// The first byte of what follows the characteristic 0 in the definition of a field.
mod number_field {
    pub const POLYNOMIAL: u8 = 0;
    pub const NUMBERS: u8 = 1;
}

/// The heads in the formula of an algebraic number. Each is stored as its place here, and a rational number as 0.
const HEADS: [&str; 10] = ["", "sum", "product", "power", "sqrt", "I", "pi", "cos", "sin", "root"];

/// Values nest no deeper, so that neither direction can exhaust the stack.
const DEPTH: usize = 100;

/// The most bits in a prime whose residues are packed side by side.
const PACKED_BITS: usize = 64;

/// The bits that each residue takes, unless residues are written as integers.
fn residue_bits(field: &scinde::FiniteField) -> Option<usize> {
    use scinde::Ring;
    Some((field.characteristic() - scinde::Integer::ONE).bits()).filter(|&bits| bits <= PACKED_BITS)
}
