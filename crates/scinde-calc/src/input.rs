//! Arguments as a program gives them, which are yet to be evaluated under a context.

use std::cell::RefCell;
use std::sync::Arc;

use scinde::internal::notation::{Operation, Tree};
use scinde::{Algebraic, Context, Error, Poly, Rational, Rationals};

use crate::domain::with_ring;
use crate::radicals::Widened;
use crate::value::sparse;
use crate::{Calculator, Conditions, Domain, Failure, Function, Report, Scalars, Value, pieces};

pub enum Input {
    Number(Rational),
    Text(String),
    Value(Arc<Value>),
    List(Vec<Input>),
    /// Coefficients from the constant term up.
    Dense {
        coefficients: Vec<Input>,
        variable: Option<String>,
    },
    /// A row of exponents for each term, in the order of the variables.
    Sparse {
        variables: Vec<String>,
        exponents: Vec<u64>,
        coefficients: Vec<Rational>,
        domain: Domain,
    },
    /// An expression, whose value is that of the last node.
    Graph(Vec<Node>),
}

/// A part of an expression. Operands are the indices of earlier nodes.
pub enum Node {
    Number(Rational),
    Variable(String),
    /// An algebraic number.
    Constant(Tree),
    Apply(Operation<'static>, Vec<usize>),
}

pub struct Evaluator<'a> {
    domain: &'a Domain,
    cx: &'a Context,
    /// What the user should know of how a text was read.
    pub notes: RefCell<Vec<String>>,
    /// Those of the functions that the texts call.
    pub(crate) conditions: RefCell<Option<Conditions>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(domain: &'a Domain, cx: &'a Context) -> Self {
        Self { domain, cx, notes: RefCell::default(), conditions: RefCell::default() }
    }

    pub fn value(&self, input: &Input) -> Result<Value, Failure> {
        self.operand(input, None)
    }

    pub fn values(&self, inputs: &[Input]) -> Result<Vec<Value>, Failure> {
        inputs.iter().map(|input| self.value(input)).collect()
    }

    /// The value of an input, whose text is read as this function's command would read it.
    pub(crate) fn operand(&self, input: &Input, function: Option<&Function>) -> Result<Value, Failure> {
        Ok(match input {
            Input::Number(n) => Value::Literal(n.clone()),
            Input::Text(text) => {
                let mut report = Report::default();
                let value = Calculator::new(self.domain.clone()).read(function, text, self.cx, &mut report);
                self.notes.borrow_mut().append(&mut report.notes);
                Conditions::merge(&mut self.conditions.borrow_mut(), report.conditions.take());
                let value = value.map_err(|error| Failure::in_text(error, text))?;
                if let Some(field) = report.field {
                    return Err(Error::domain(format!("the text is over {field}, so that field must be given")).into());
                }
                value
            }
            Input::Value(value) => self.adopted(Value::clone(value))?,
            Input::List(items) => Value::List(self.values(items)?),
            Input::Dense { coefficients, variable } => self.dense(coefficients, variable.as_deref())?,
            Input::Sparse { variables, exponents, coefficients, domain } => {
                let names: Vec<&str> = variables.iter().map(String::as_str).collect();
                let f = Value::Polynomial(sparse(Rationals, &names, exponents, coefficients.clone(), self.cx)?.into());
                self.adopted(domain.polynomial(f, self.cx)?)?
            }
            Input::Graph(nodes) => self.graph(nodes, pieces::are_wanted(function, self.cx))?,
        })
    }

    fn adopted(&self, value: Value) -> scinde::Result<Value> {
        if self.domain.generator().is_some() { self.domain.adopt(value, self.cx) } else { Ok(value) }
    }

    fn dense(&self, coefficients: &[Input], variable: Option<&str>) -> Result<Value, Failure> {
        let variable = variable.unwrap_or(self.domain.default_variable());
        if self.domain.generator() == Some(variable) {
            return Err(Error::domain(format!("`{variable}` is the field's generator, not a variable")).into());
        }
        if coefficients.iter().all(|c| matches!(c, Input::Number(_))) {
            let values = &mut coefficients.iter().map(|c| self.value(c));
            return with_ring!(self.domain, |ring| dense(ring, values, variable));
        }
        let mut values = self.values(coefficients)?;
        if self.domain.has_unit(|| values.iter().any(Value::has_radicals)) {
            values = values.into_iter().map(|c| c.with_unit(self.cx)).collect::<scinde::Result<_>>()?;
        }
        let widened = self.domain.widened(&Vec::from_iter(&values), false, self.cx)?;
        let Widened { domain, values } = widened.unwrap_or_else(|| Widened { domain: self.domain.clone(), values });
        with_ring!(&domain, |ring| dense(ring, &mut values.into_iter().map(Ok), variable))
    }

    fn apply(&self, operation: Operation<'_>, operands: Vec<&Value>, is_piece: bool) -> scinde::Result<Value> {
        if !is_piece {
            return self.domain.operate(operation, &operands, self.cx);
        }
        if let Some(joined) = pieces::join(self.domain, operation, operands.iter().copied().cloned().collect()) {
            return Ok(joined);
        }
        let expanded = operands.iter().map(|value| value.expanded(self.cx)).collect::<scinde::Result<Vec<_>>>()?;
        self.domain.operate(operation, &Vec::from_iter(expanded.iter().map(|value| &**value)), self.cx)
    }

    fn graph(&self, nodes: &[Node], keeps_pieces: bool) -> Result<Value, Failure> {
        let mut last_uses = vec![usize::MAX; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            if let Node::Apply(_, operands) = node {
                operands.iter().for_each(|&operand| last_uses[operand] = index);
            }
        }
        // A node stays unexpanded only if all that use it do.
        let mut are_pieces = vec![keeps_pieces; nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            if let Node::Apply(operation, operands) = node {
                are_pieces[index] &= *operation != Operation::Sum;
                operands.iter().for_each(|&operand| are_pieces[operand] &= are_pieces[index]);
            }
        }
        let mut values: Vec<Value> = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            self.cx.check()?;
            let value = match node {
                Node::Number(n) => Value::Literal(n.clone()),
                Node::Variable(name) => self.adopted(Value::variable(name))?,
                Node::Constant(tree) => Algebraic::from_tree(tree, self.cx)?.into(),
                Node::Apply(operation, operands) => {
                    let value =
                        self.apply(*operation, operands.iter().map(|&i| &values[i]).collect(), are_pieces[index]);
                    operands.iter().filter(|&&i| last_uses[i] == index).for_each(|&i| values[i] = false.into());
                    value?
                }
            };
            values.push(value);
        }
        Ok(values.pop().expect("an expression has a node").into_polynomial())
    }
}

fn dense<R: Scalars>(
    ring: &R,
    coefficients: &mut dyn ExactSizeIterator<Item = Result<Value, Failure>>,
    variable: &str,
) -> Result<Value, Failure> {
    let mut elements = Vec::with_capacity(coefficients.len());
    for c in coefficients {
        let c = c?;
        elements.push(ring.lift_constant(&c)?.ok_or_else(|| c.unexpected("a coefficient must be a constant"))?);
    }
    Ok(Value::univariate(Poly::new(ring.clone(), elements), variable).into_polynomial())
}
