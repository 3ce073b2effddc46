//! Values that bring their number field with them, and the domain that holds several of those.

use std::sync::Arc;

use scinde::internal::algebraic::FieldMap;
use scinde::{Algebraic, Context, Fraction, MPoly, NumberField, NumberFieldElement, Result};

use crate::domain::NamedNumberField;
use crate::{Domain, Scalars, Value};

/// A number in the tower of the radicals that it needs.
impl From<Algebraic> for Value {
    fn from(number: Algebraic) -> Self {
        Self::element(number.field(), number.element().clone())
    }
}

impl Value {
    /// The polynomials over number fields that it is made of.
    fn visit_radicals<'a>(&'a self, visit: &mut dyn FnMut(&'a MPoly<NumberField>)) {
        match self {
            Self::NumberPolynomial(f) => visit(f),
            Self::NumberFraction(f) => [f.numerator(), f.denominator()].into_iter().for_each(visit),
            Self::List(items) => items.iter().for_each(|item| item.visit_radicals(visit)),
            _ => self.pieces().unwrap_or_default().iter().for_each(|(base, _)| base.visit_radicals(visit)),
        }
    }

    pub(crate) fn is_over_number_field(&self) -> bool {
        let mut found = false;
        self.visit_radicals(&mut |_| found = true);
        found
    }

    /// Whether it has a particular irrational number in it.
    pub fn has_radicals(&self) -> bool {
        let mut found = false;
        self.visit_radicals(&mut |f| found |= f.ring().degree() > 1 && f.ring().is_embedded());
        found
    }

    /// The same value with each coefficient of a number field mapped into another.
    fn mapped(&self, field: &NumberField, map: &CoefficientMap, cx: &Context) -> Result<Self> {
        let mapped = |f: &MPoly<NumberField>| cx.check().and_then(|()| f.map(field, |c| Ok(map(f.ring(), c))));
        Ok(match self {
            Self::NumberPolynomial(f) => mapped(f)?.into(),
            Self::NumberFraction(f) => Fraction::new(&mapped(f.numerator())?, &mapped(f.denominator())?, cx)?.into(),
            Self::List(items) => items.iter().map(|item| item.mapped(field, map, cx)).collect::<Result<_>>()?,
            Self::Answer(answer) => match answer.pieces() {
                Some(pieces) => {
                    let piece =
                        |(base, exponent): &(Arc<Self>, i64)| Ok((Arc::new(base.mapped(field, map, cx)?), *exponent));
                    answer.with_pieces(pieces.iter().map(piece).collect::<Result<_>>()?).unwrap_or_else(|| self.clone())
                }
                None => self.clone(),
            },
            other => other.clone(),
        })
    }

    /// A constant sheds the radicals that it no longer needs.
    pub(crate) fn pruned(self, cx: &Context) -> Result<Self> {
        match &self {
            Self::NumberPolynomial(f) if f.ring().is_embedded() => match f.to_constant() {
                Some(c) => Algebraic::new(f.ring(), &c)?.pruned(cx).map(Self::from),
                None => Ok(self),
            },
            _ => Ok(self),
        }
    }
}

type CoefficientMap<'a> = dyn Fn(&NumberField, &NumberFieldElement) -> NumberFieldElement + 'a;

/// A larger domain, and some values in it.
pub(crate) struct Widened {
    pub(crate) domain: Domain,
    pub(crate) values: Vec<Value>,
}

impl Domain {
    /// The domain that also holds the radicals of these values, unless this one does as they stand. If `is_least`, it is
    /// no larger than their coefficients need.
    pub(crate) fn widened(&self, values: &[&Value], is_least: bool, cx: &Context) -> Result<Option<Widened>> {
        let own = match self {
            Self::Rationals => None,
            Self::Number(named) => Some(named),
            Self::Finite(_) | Self::Residues(_) | Self::PAdic(_) => return Ok(None),
        };
        let mut fields: Vec<&NumberField> = Vec::new();
        for value in values {
            value.visit_radicals(&mut |f| fields.extend(Some(f.ring()).filter(|field| !fields.contains(field))));
        }
        if fields.iter().all(|&field| own.is_some_and(|own| own.field == *field)) {
            return Ok(None);
        }
        let base = own.map_or(&NumberField::RATIONALS, |own| &own.field).clone();
        fields.insert(0, &base);
        let mut tower = base.tower().clone();
        let mut maps: Vec<FieldMap> = Vec::new();
        for field in &fields {
            maps.push(tower.joined(field, cx)?);
            tower = maps[maps.len() - 1].field().clone();
        }
        let image = |field: &NumberField, c: &NumberFieldElement| {
            maps[fields.iter().position(|&known| known == field).expect("each field was seen")].image(c)
        };
        let mut field = tower.clone();
        if is_least {
            let mut elements = Vec::from_iter(base.generators().iter().map(|c| image(&base, c)));
            let irrational = |c: &&NumberFieldElement| c.to_rational().is_none();
            for value in values {
                value.visit_radicals(&mut |f| {
                    elements.extend(f.coefficients().iter().filter(irrational).map(|c| image(f.ring(), c)))
                });
            }
            let is_within = elements.iter().all(|c| base.lowered(c).is_some());
            field = if is_within { base.clone() } else { tower.least_field(&elements, cx)? };
        }
        let lowered = |source: &NumberField, c: &NumberFieldElement| {
            field.lowered(&image(source, c)).expect("the field holds it")
        };
        let values = values.iter().map(|value| value.mapped(&field, &lowered, cx)).collect::<Result<_>>()?;
        let domain = match own {
            Some(own) if own.field == field => self.clone(),
            Some(own) => NamedNumberField { has_unit: own.has_unit, closure: own.closure, ..field.into() }.into(),
            None if field.degree() == 1 => Self::Rationals,
            None => NamedNumberField::from(field).into(),
        };
        Ok(Some(Widened { domain, values }))
    }
}

impl Value {
    /// The value with the imaginary unit in place of its variable `I`.
    pub fn with_unit(self, cx: &Context) -> Result<Value> {
        self.map_leaves(&|leaf| {
            let has_i = |value: &Value| value.variables().position("I").is_some();
            if !has_i(&leaf) && !leaf.pieces().unwrap_or_default().iter().any(|(base, _)| has_i(base)) {
                return Ok(leaf);
            }
            let pair = [&*leaf.expanded(cx)?, &Algebraic::imaginary_unit().into()];
            let Some(Widened { domain: Domain::Number(named), values }) =
                Domain::Rationals.widened(&pair, false, cx)?
            else {
                return Ok(leaf);
            };
            let [f, unit] = [&values[0], &values[1]].map(|value| named.field.lift_fraction(value, cx));
            Value::from(f?.expect("it has a variable").substitute("I", &unit?.expect("it is a number"), cx)?).pruned(cx)
        })
    }
}
