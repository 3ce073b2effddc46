//! Texts that bring their modulus, such as `Mod(1, 7)*x` and `f mod 7`.

use std::borrow::Cow;
use std::ops::Range;

use scinde::internal::notation::{Labels, counted_modulus, place};
use scinde::{Context, Error, Integer, Result, Ring};

use super::{Calculator, Report};
use crate::Domain;

fn check_agreement(own: &Integer, brought: &Integer) -> Result<()> {
    let conflict = || Error::domain(format!("the moduli {} and {} conflict", own.brief(), brought.brief()));
    if own == brought { Ok(()) } else { Err(conflict()) }
}

impl Calculator {
    /// The calculator in the field that the text has brought, if it has.
    pub(crate) fn in_field_of(&self, report: &Report) -> Cow<'_, Self> {
        match &report.field {
            Some(domain) => Cow::Owned(Self { domain: domain.clone(), ..self.clone() }),
            None => Cow::Borrowed(self),
        }
    }

    /// Over Q, the first modulus chooses the report's field. Every other must be the characteristic.
    pub(super) fn bring(&self, text: &str, moduli: &[Range<usize>], cx: &Context, report: &mut Report) -> Result<()> {
        for span in moduli {
            let placed = |error: Error| error.reworded(error.to_string()).at(span.clone());
            let modulus = self.modulus(&text[span.clone()], cx).map_err(placed)?;
            match report.field.as_ref().unwrap_or(&self.domain) {
                Domain::Rationals => {
                    let domain = Domain::modulo(vec![modulus], cx).map_err(placed)?;
                    report.notes.push(format!("the text brings its modulus, so its {} is {domain}", domain.noun()));
                    if matches!(domain, Domain::Residues(_)) && !text.replace("mod", "").contains(char::is_alphabetic) {
                        report.notes.push("`mod` applies to the whole text; divide tells a remainder".to_owned());
                    }
                    report.notes.extend(domain.caveat().map(str::to_owned));
                    report.field = Some(domain);
                }
                own @ (Domain::Number(_) | Domain::PAdic(_)) => {
                    return Err(placed(Error::domain(format!("a modulus conflicts with the field {}", own.name()))));
                }
                Domain::Finite(named) => check_agreement(&named.field.characteristic(), &modulus).map_err(placed)?,
                Domain::Residues(ring) => check_agreement(&ring.characteristic(), &modulus).map_err(placed)?,
            }
        }
        Ok(())
    }

    fn modulus(&self, text: &str, cx: &Context) -> Result<Integer> {
        let over_q = Self { domain: Domain::Rationals, ..self.clone() };
        let report = &mut Report::default();
        let parsed = over_q.parse(text, Labels::Never, cx, report)?;
        let value = match parsed.statements() {
            [statement] if statement.moduli().is_empty() => Some(over_q.value(&parsed, statement, false, cx, report)?),
            _ => None,
        };
        let advice = "for a remainder of polynomials use divide(f, g), and for an extension --ext";
        let integer = value.and_then(|value| value.as_integer().cloned());
        integer.ok_or_else(|| Error::domain(format!("a modulus must be an integer; {advice}")))
    }
}

impl Domain {
    /// The field that a text brings, for a front end that must know it before the work starts. A text that is at fault
    /// brings none, and gets its error when it is evaluated.
    pub fn brought_by(text: &str, cx: &Context) -> Option<Self> {
        let calculator = Calculator::default();
        let mut report = Report::default();
        if let Some(modulus) = counted_modulus(text) {
            calculator.bring(text, &[place(text, modulus)], cx, &mut report).ok()?;
        } else if ["mod", "Mod(", "F("].iter().any(|mark| text.contains(mark)) {
            let parsed = calculator.parse(text, Labels::Shared, cx, &mut report).ok()?;
            let first = parsed.statements().iter().find_map(|statement| statement.moduli().get(..1))?;
            calculator.bring(text, first, cx, &mut report).ok()?;
        }
        report.field
    }
}
