//! From the options that choose the coefficients to a [`Domain`].

use scinde::internal::notation::{Labels, based_number};
use scinde::{
    Algebraic, Context, Error, ErrorKind, FiniteField, Integer, IntegersModulo, NumberField, Rationals, Result, Ring,
};

use crate::{Calculator, Closure, Domain, Evaluator, Failure, Input, NamedNumberField, Scalars, Value, digits};

/// Each refines the domain that the earlier ones chose, starting from Q.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldOption {
    Modulus,
    Extension,
    Order,
}

impl FieldOption {
    pub const ALL: [Self; 3] = [Self::Modulus, Self::Extension, Self::Order];

    /// The name after `--`.
    pub fn name(self) -> &'static str {
        ["mod", "ext", "field"][self as usize]
    }

    /// Whether `--field` goes with another option, though it chooses the whole field.
    pub fn conflict(is_given: impl Fn(Self) -> bool) -> bool {
        matches!(Self::ALL.map(is_given), [true, _, true] | [_, true, true])
    }

    /// Whether this value of `--field` is the order of a finite field, and not the name of another.
    pub fn is_order(text: &str) -> bool {
        !text.trim_start().starts_with(['Q', 'R', 'C', 'ℚ', 'ℝ', 'ℂ'])
    }

    pub fn refine(self, domain: &Domain, given: &Input, cx: &Context) -> std::result::Result<Domain, Failure> {
        let refined = match (self, given) {
            (Self::Modulus, Input::Text(text)) => Domain::with_modulus(text, cx),
            (Self::Extension, Input::Text(text)) => domain.extended(text, cx),
            (Self::Order, Input::Text(text)) if text.trim() == "Q" => Ok(domain.clone()),
            (Self::Order, Input::Text(text)) => Domain::named(text, cx),
            (Self::Modulus, Input::Number(p)) if p.is_integer() => Domain::modulo(vec![p.numerator().clone()], cx),
            (Self::Extension, _) => domain.extended_by(&Evaluator::new(domain, cx).value(given)?, cx),
            (Self::Order, Input::Number(q)) if q.is_integer() => Domain::of_order(q.numerator(), cx),
            (Self::Modulus | Self::Order, _) => {
                Err(Error::domain("a modulus or the order of a field must be an integer"))
            }
        };
        refined
            .map_err(|error| if let Input::Text(text) = given { Failure::in_text(error, text) } else { error.into() })
    }
}

/// The value of an expression that should be an integer.
fn integer(text: &str, what: &str, cx: &Context) -> Result<Integer> {
    let value = Calculator::alone(&Domain::Rationals, text, Labels::Never, cx)?;
    value.as_integer().cloned().ok_or_else(|| value.unexpected(format_args!("{what} must be an integer")))
}

/// The factors of a text that is a product at its top level. They are only a hint, which the caller checks.
fn written_factors(text: &str, cx: &Context) -> Option<Vec<Integer>> {
    let mut depth = 0i64;
    let is_times = |c: char| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        depth == 0 && matches!(c, '*' | '·' | '×')
    };
    let text = text.replace("**", "^");
    let parts = Vec::from_iter(text.split(is_times));
    (parts.len() > 1)
        .then(|| parts.iter().map(|part| integer(part, "", cx).ok().filter(|n| *n > Integer::ONE)).collect())?
}

/// Below this, a divisor shows that a modulus is not prime though it is too large to be tested.
const SMALL_DIVISORS: u32 = 1000;

impl Domain {
    /// The integers modulo the number that the text gives. If it is written as a product, its factors are kept.
    pub fn with_modulus(text: &str, cx: &Context) -> Result<Self> {
        let modulus = integer(text, "the modulus", cx)?;
        let is_whole = |factors: &Vec<Integer>| factors.iter().fold(Integer::ONE, |product, n| product * n) == modulus;
        Self::modulo(written_factors(text, cx).filter(is_whole).unwrap_or_else(|| vec![modulus.clone()]), cx)
    }

    /// The integers modulo the product of these numbers: a field if that is prime.
    pub fn modulo(factors: Vec<Integer>, cx: &Context) -> Result<Self> {
        if let [n] = &factors[..] {
            if *n <= Integer::ONE {
                return Err(Error::domain(format!(
                    "the modulus {} is not prime; any modulus must be at least 2",
                    n.brief()
                )));
            }
            let has_small_divisor = || (2..SMALL_DIVISORS).any(|d| !n.gcd(&d.into()).is_one());
            match FiniteField::prime_with(n.clone(), cx) {
                Err(error) if error.kind() == ErrorKind::Domain => {}
                Err(error) if error.kind() == ErrorKind::Limit && has_small_divisor() => {}
                field => return field.map(Self::from),
            }
        }
        IntegersModulo::from_factors(factors).map(Self::Residues)
    }

    /// The integers modulo the prime that the text gives.
    pub fn prime(modulus: &str, cx: &Context) -> Result<Self> {
        FiniteField::prime_with(integer(modulus, "the modulus", cx)?, cx).map(Self::from)
    }

    /// The field with this many elements, such as `2^8` or `GF(2^8)`, defined by the least primitive polynomial.
    pub fn with_order(order: &str, cx: &Context) -> Result<Self> {
        let order = order.trim_start().strip_prefix("GF").unwrap_or(order);
        Self::of_order(&integer(order, "the order of a field", cx)?, cx)
    }

    /// The field that `--field` names: `Q`, `Q(sqrt(2), I)`, `R`, `C`, `Qbar`, `Q_5`, or a finite one by its order.
    pub fn named(text: &str, cx: &Context) -> Result<Self> {
        let name = text.trim();
        let closed = |closure| {
            let has_unit = closure != Closure::Real;
            Self::from(NamedNumberField { has_unit, closure: Some(closure), ..NumberField::RATIONALS.into() })
        };
        let generators = name.trim_start_matches(['Q', 'ℚ']).trim_start();
        match name {
            _ if FieldOption::is_order(name) => Self::with_order(text, cx),
            "Q" | "QQ" | "ℚ" => Ok(Self::Rationals),
            "R" | "RR" | "ℝ" => Ok(closed(Closure::Real)),
            "C" | "CC" | "ℂ" => Ok(closed(Closure::Complex)),
            "Qbar" | "QQbar" => Ok(closed(Closure::Algebraic)),
            _ if generators.starts_with(|c: char| c == '_' || c.is_ascii_digit()) => {
                let p = generators.trim_start_matches('_').replace('{', "(").replace('}', ")");
                let start = text.trim_end().len() - p.len();
                let p = integer(&(" ".repeat(start) + &p), "the p of Q_p", cx)?;
                let not_prime = |error: Error| match error.kind() {
                    ErrorKind::Domain => Error::domain(format!("Q_p needs a prime, and {} is not prime", p.brief())),
                    _ => error,
                };
                Ok(Self::PAdic(FiniteField::prime_with(p.clone(), cx).map_err(not_prime)?.characteristic().into()))
            }
            _ if matches!(generators.as_bytes(), [b'(', .., b')'] | [b'[', .., b']']) => {
                // Blanks stand for the name, so that an error keeps its place.
                let start = text.trim_end().len() - generators.len();
                let list = format!("{}[{}]", " ".repeat(start), &generators[1..generators.len() - 1]);
                Self::generated_by(&Calculator::alone(&closed(Closure::Complex), &list, Labels::Never, cx)?, cx)
            }
            _ => Err(Error::domain(
                "a field is an order such as 2^8, or Q, R, C, Qbar, Q_5, or numbers as in Q(sqrt(2), I)",
            )),
        }
    }

    /// The least field that holds a number or a list of them.
    pub fn generated_by(numbers: &Value, cx: &Context) -> Result<Self> {
        let number = |value: &Value| {
            let value = Value::with_unit(value.clone(), cx)?;
            match value.variables().first().map(|name| &**name) {
                Some("i" | "j") => Err(Error::domain("the imaginary unit is written I")),
                Some(name) => Err(Error::domain(format!(
                    "`{name}` is not an algebraic number; to name a root of a polynomial, define an extension by it"
                ))),
                None => Self::Rationals.number(&value)?.ok_or_else(|| value.unexpected("a generator must be a number")),
            }
        };
        let numbers = if let Value::List(items) = numbers { items } else { std::slice::from_ref(numbers) };
        let field = NumberField::generated_by(&numbers.iter().map(number).collect::<Result<Vec<_>>>()?, cx)?;
        if field.degree() == 1 {
            return Ok(Self::Rationals);
        }
        // Most fields that lack the unit are real, which needs no factoring to show.
        let is_real = field
            .generators()
            .iter()
            .try_fold(true, |so_far, a| Result::Ok(so_far && Algebraic::new(&field, a)?.is_real(cx)?))?;
        let has_unit = !is_real && field.locate(&Algebraic::imaginary_unit(), cx)?.is_some();
        Ok(NamedNumberField { has_unit, ..field.into() }.into())
    }

    /// The extension of Q or of this prime field by a root of a polynomial, which keeps the name of its variable.
    /// A number such as `0x11b` stands for the polynomial in `a` that has its digits.
    pub fn extended(&self, polynomial: &str, cx: &Context) -> Result<Self> {
        let value = match self.as_finite().filter(|_| based_number(polynomial) == Some(polynomial)) {
            Some(base) => digits::polynomial(base, &integer(polynomial, "it", cx)?, "a", cx)?,
            None => Calculator::alone(self, polynomial, Labels::Inferred, cx)?,
        };
        self.extended_by(&value, cx)
    }

    /// As [`Domain::extended`], for a polynomial that is already a value.
    pub fn extended_by(&self, value: &Value, cx: &Context) -> Result<Self> {
        let refusal = || Error::domain("an extension needs a polynomial of positive degree");
        let base = match self {
            Self::Rationals if matches!(value, Value::NumberPolynomial(f) if f.to_constant().is_some()) => {
                let number = value.to_text(self.style(false));
                return Err(Error::domain(format!(
                    "an extension needs a polynomial, not a number; for the field of this one, use --field 'Q({number})'"
                )));
            }
            Self::Rationals => {
                let f = Rationals.lift(value)?.ok_or_else(refusal)?;
                let name = *f.occurring_variables().first().ok_or_else(refusal)?;
                cx.limits().check_field_degree(f.total_degree().unwrap_or(0))?;
                let field = NumberField::new_in(&f.to_poly(cx)?, name, cx)?;
                return Ok(NamedNumberField { generator: Some(name.to_owned()), ..field.into() }.into());
            }
            Self::Finite(named) => &named.field,
            Self::Residues(ring) => {
                let n = ring.characteristic().brief();
                return Err(Error::domain(format!("an extension needs a prime modulus, and {n} is not prime")));
            }
            Self::Number(_) | Self::PAdic(_) => {
                return Err(Error::domain("an extension starts from Q or from a prime field"));
            }
        };
        if let Value::Literal(n) = value
            && n.is_integer()
            && *n.numerator() >= base.order()
        {
            return self.extended_by(&digits::polynomial(base, n.numerator(), "a", cx)?, cx);
        }
        let f = base.lift(value)?.ok_or_else(refusal)?;
        let name = *f.occurring_variables().first().ok_or_else(refusal)?;
        let field = FiniteField::extension_in(&f.to_poly(cx)?, name, cx)?;
        Ok(Self::finite(field, Some(name.to_owned())))
    }
}
