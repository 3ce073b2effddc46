//! Notes on problems whose answer is right, but probably not to the question that was meant.

use scinde::internal::notation::{Expressions, first_based_number, quoted};
use scinde::{MPoly, Rationals};

use crate::{Domain, Value};

/// For an argument or a result whose variable could be taken for the imaginary unit.
pub(super) fn on_i(domain: &Domain, value: &Value) -> Option<String> {
    let occurs = |f: &MPoly<Rationals>| {
        f.variables().iter().any(|name| &**name == "I") && f.occurring_variables().contains(&"I")
    };
    if let Some(pieces) = value.pieces() {
        return pieces.iter().find_map(|(base, _)| on_i(domain, base));
    }
    let has_i = match (domain, value) {
        (_, Value::NumberPolynomial(f)) => domain.generator().is_none() && f.occurring_variables().contains(&"I"),
        (Domain::Rationals | Domain::Number(_), Value::List(items)) => {
            return items.iter().find_map(|item| on_i(domain, item));
        }
        (Domain::Rationals, Value::Polynomial(f)) => occurs(f),
        (Domain::Rationals, Value::Fraction(f)) => occurs(f.numerator()) || occurs(f.denominator()),
        (Domain::Rationals | Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_), _) => {
            false
        }
    };
    has_i.then(|| "`I` is read as a variable; for the imaginary unit, add --field 'Q(I)'".to_owned())
}

/// For `0x57` in an extension or modulo 2, which is seldom meant as an integer.
pub(super) fn on_digits(calculator: &super::Calculator, text: &str) -> Option<String> {
    let a = match &calculator.domain {
        _ if calculator.spelling.hex || text.contains("to_element") => return None,
        Domain::Rationals | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => return None,
        Domain::Finite(named) if named.field.order() == 2.into() => {
            let number = quoted(first_based_number(text)?);
            return Some(format!(
                "{number} is an integer, so it is 0 or 1; --hex reads it as the polynomial with its bits"
            ));
        }
        Domain::Finite(named) => named.generator.as_ref()?,
    };
    let number = quoted(first_based_number(text)?);
    Some(format!(
        "{number} is an integer, so it is reduced modulo the characteristic; \
         the element that has its bits is a polynomial in {a}, as 0b1011 is {a}^3 + {a} + 1, \
         and to_element or --hex reads it so"
    ))
}

/// For `z2`, which is Sage's name for the generator of a field of degree 2.
pub(super) fn on_sage_generator(domain: &Domain, parsed: &Expressions<'_>) -> Option<String> {
    let (name, a) = match domain {
        Domain::Rationals | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_) => return None,
        Domain::Finite(named) => named.generator.as_ref().map(|a| (format!("z{}", named.field.degree()), a))?,
    };
    (name != *a && parsed.has_name(&name)).then(|| {
        format!(
            "`{name}` is read as a variable; for Sage's generator write `{a}` and add --conway, \
             since Sage defines the field by Conway's polynomial"
        )
    })
}

/// For Magma's `$.1`, in a field that has a generator.
pub(super) fn on_magma_generator(domain: &Domain, parsed: &Expressions<'_>) -> Option<String> {
    let name = domain.generator().and(parsed.generator())?;
    Some(format!("`{name}` is read as the generator of the field; Magma's default field needs --field with --conway"))
}
