//! From Python's objects to inputs. What is not built in or our own is first taken apart by `_arguments.py`.

use std::collections::BTreeSet;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyRange, PyString, PyTuple};
use scinde::internal::notation::{Operation, Tree};
use scinde::{Context, Error, ErrorKind, NumberField, Rational};
use scinde_calc::{Calculator, Domain, FieldOption, Input, NamedNumberField, Node, Report};

use crate::classes::{Algebraic, Opaque, Scope};
use crate::domains::{chosen, remembered};
use crate::exceptions::{exception, expected, raised, refusal};
use crate::numbers::read_integer;
use crate::pace::Pace;
use crate::package::python;
use crate::work::Controls;

/// Lists are read and dropped by recursion, so their depth has a fixed bound.
const LIST_DEPTH: usize = 32;

/// A text's modulus is read with the GIL held, and cannot be interrupted.
const MODULUS_TIME: std::time::Duration = std::time::Duration::from_secs(2);

/// Whether the calculator reads this text as the variable of this very name.
#[pyfunction]
pub fn is_name(text: &str) -> bool {
    // Only a word is evaluated, which takes no time.
    let is_word = text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    let value = || Calculator::default().read(None, text, &Context::new(), &mut Report::default());
    is_word && value().is_ok_and(|value| value.variables().iter().any(|name| **name == *text))
}

/// Reads the arguments of one call, and gathers their field and their SymPy symbols.
pub struct Reader<'py> {
    pub py: Python<'py>,
    /// About the size of what was read.
    pub bytes: usize,
    /// Whether the function reads the variable `I` as the imaginary unit, so that SymPy's needs no number field.
    pub is_complex: bool,
    /// Whether `I` in a text is the imaginary unit, even beside no other algebraic number.
    pub has_unit: bool,
    controls: Controls,
    domain: Domain,
    /// The field that a text brings, as `x + 1 mod 7` does, which serves where no other is given.
    brought: Option<Domain>,
    /// The names of the generators and of the variables of the values that lie over extension fields.
    generators: BTreeSet<String>,
    variables: BTreeSet<String>,
    /// The symbol for each name.
    symbols: Option<Bound<'py, PyDict>>,
    take_apart: Option<Bound<'py, PyAny>>,
    depth: usize,
    pace: Pace,
}

impl<'py> Reader<'py> {
    pub fn new(py: Python<'py>, controls: &Controls) -> Self {
        Self {
            py,
            bytes: 0,
            is_complex: false,
            has_unit: false,
            controls: *controls,
            domain: Domain::Rationals,
            brought: None,
            generators: BTreeSet::new(),
            variables: BTreeSet::new(),
            symbols: None,
            take_apart: None,
            depth: 0,
            pace: Pace::default(),
        }
    }

    /// The scope of the call, in the chosen field or else in that of the arguments.
    pub fn into_scope(self, chosen: Option<Domain>) -> PyResult<Scope> {
        // Equal fields can name their generators differently, and one's name must not capture another's variable.
        let own = chosen.as_ref().and_then(Domain::generator);
        let mut generators = self.generators.iter().map(String::as_str).chain(own);
        if let Some(name) = generators.find(|&name| self.variables.contains(name)) {
            return Err(refusal(format!("`{name}` is both a variable of an argument and the generator of a field")));
        }
        let domain = match chosen.unwrap_or(self.domain) {
            Domain::Rationals => self.brought.unwrap_or_default(),
            other @ (Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_)) => other,
        };
        Ok(Scope { domain, symbols: self.symbols.map(Bound::unbind) })
    }

    /// As [`Reader::read`], where a list has the coefficients from the constant term up.
    pub fn polynomial(&mut self, object: &Bound<'py, PyAny>, variable: Option<String>) -> PyResult<Input> {
        Ok(match self.read(object)? {
            Input::List(coefficients) => Input::Dense { coefficients, variable },
            other => other,
        })
    }

    /// As [`Reader::read`], where a constant polynomial over Q is the number that it equals.
    pub fn scalar(&mut self, object: &Bound<'py, PyAny>) -> PyResult<Input> {
        let input = self.read(object)?;
        let constant = if let Input::Value(value) = &input { value.rational_constant() } else { None };
        Ok(constant.map_or(input, Input::Number))
    }

    /// The name of a variable that is given as a text, a SymPy symbol or a polynomial.
    pub fn variable(&mut self, object: &Bound<'py, PyAny>) -> PyResult<String> {
        let name = match self.read(object)? {
            Input::Text(name) => name,
            Input::Value(f) => f.to_text(Domain::Rationals.style(false)),
            Input::Graph(nodes) => match &nodes[..] {
                [Node::Variable(name)] => name.clone(),
                _ => String::new(),
            },
            _ => return Err(expected("variable", "a name or a symbol", object)),
        };
        let rule = "a variable is named by a letter, and then letters, digits or `_`, and not as a truth value is";
        if is_name(&name) { Ok(name) } else { Err(refusal(rule)) }
    }

    pub fn read(&mut self, object: &Bound<'py, PyAny>) -> PyResult<Input> {
        self.bytes += size_of::<Input>();
        if let Ok(n) = object.cast::<PyInt>() {
            let n = read_integer(n)?;
            self.bytes += n.bits() / 8;
            Ok(Input::Number(n.into()))
        } else if let Ok(text) = object.cast::<PyString>() {
            let text = text.to_string_lossy().into_owned();
            self.bytes += text.len();
            if self.brought.is_none() {
                let cx = Context::new().with_limits(self.controls.limits).with_timeout(MODULUS_TIME);
                self.brought = Domain::brought_by(&text, &cx);
            }
            if self.has_unit && self.brought.is_none() && text.contains('I') {
                let mut rationals = NamedNumberField::from(NumberField::RATIONALS);
                rationals.has_unit = true;
                self.brought = Some(rationals.into());
            }
            Ok(Input::Text(text))
        } else if let Ok(algebraic) = object.cast::<Algebraic>() {
            self.algebraic(algebraic.get())
        } else if object.is_instance_of::<PyList>()
            || object.is_instance_of::<PyTuple>()
            || object.is_instance_of::<PyRange>()
        {
            self.list(object)
        } else {
            self.foreign(object)
        }
    }

    fn check_bytes(&self, bytes: u128) -> PyResult<()> {
        let raised = |error: Error| exception(self.py, &error.into(), None, self.controls.takes_limits);
        self.controls.limits.check_expansion_bytes(bytes).map_err(raised)
    }

    fn list(&mut self, items: &Bound<'py, PyAny>) -> PyResult<Input> {
        if self.depth == LIST_DEPTH {
            let message = format!("the limit on lists within lists is {LIST_DEPTH} levels");
            return Err(raised(Error::new(ErrorKind::Limit, message)));
        }
        let count = items.len().unwrap_or(usize::MAX);
        let least = self.bytes as u128 + count as u128 * size_of::<Input>() as u128;
        self.check_bytes(least)?;
        self.depth += 1;
        let mut inputs = Vec::with_capacity(count.min(1 << 20));
        for item in items.try_iter()? {
            self.pace.step(self.py)?;
            inputs.push(self.scalar(&item?)?);
            self.check_bytes(self.bytes as u128)?;
        }
        self.depth -= 1;
        Ok(Input::List(inputs))
    }

    /// An extension prevails over its prime field. Fields that disagree are refused when the values meet.
    fn notice(&mut self, domain: &Domain) {
        let rank = |domain: &Domain| match domain {
            Domain::Rationals | Domain::PAdic(_) => 0,
            Domain::Residues(_) => 1,
            Domain::Finite(named) => named.field.degree(),
            Domain::Number(named) => named.field.degree(),
        };
        if rank(domain) > rank(&self.domain) {
            self.domain = domain.clone();
        }
    }

    /// The domain of a SymPy `Poly`, from its modulus if it has one.
    fn sympy_domain(&self, modulus: &Bound<'py, PyAny>) -> PyResult<Domain> {
        let Ok(p) = modulus.cast::<PyInt>() else { return Ok(Domain::Rationals) };
        remembered(modulus, &|| {
            let p = read_integer(p)?;
            chosen(self.py, &Controls::default(), p.bits() / 8, vec![(FieldOption::Modulus, Input::Number(p.into()))])
        })
    }

    pub fn has_symbols(&self) -> bool {
        self.symbols.is_some()
    }

    fn symbols(&mut self) -> Bound<'py, PyDict> {
        self.symbols.get_or_insert_with(|| PyDict::new(self.py)).clone()
    }

    fn algebraic(&mut self, f: &Algebraic) -> PyResult<Input> {
        self.bytes += f.value.bytes();
        self.notice(&f.scope.domain);
        if let Some(generator) = f.scope.domain.generator() {
            self.generators.insert(generator.to_owned());
            self.variables.extend(f.value.variables().iter().map(|name| name.to_string()));
        }
        if f.scope.symbols.is_some() {
            let incoming = f.symbols(self.py)?;
            match &self.symbols {
                None => self.symbols = Some(incoming),
                Some(known) => drop(python(self.py, "_sympy", "merge")?.call1((known, incoming))?),
            }
        }
        Ok(Input::Value(Arc::clone(&f.value)))
    }

    fn number(&mut self, numerator: &Bound<'py, PyAny>, denominator: &Bound<'py, PyAny>) -> PyResult<Rational> {
        let (numerator, denominator) = (read_integer(numerator.cast()?)?, read_integer(denominator.cast()?)?);
        self.bytes += size_of::<Rational>() + (numerator.bits() + denominator.bits()) / 8;
        Rational::new(numerator, denominator).map_err(raised)
    }

    fn foreign(&mut self, object: &Bound<'py, PyAny>) -> PyResult<Input> {
        let take_apart = self.take_apart.take().map_or_else(|| python(self.py, "_arguments", "take_apart"), Ok)?;
        let symbols = self.symbols();
        let is_complex = self.is_complex && self.depth == 0;
        let parts = self.take_apart.insert(take_apart).call1((object, &symbols, is_complex))?;
        if symbols.is_empty() {
            self.symbols = None;
        }
        let part = |index: usize| parts.get_item(index);
        match part(0)?.extract::<&str>()? {
            "number" => self.number(&part(1)?, &part(2)?).map(Input::Number),
            "list" => self.list(&part(1)?),
            "plain" => self.read(&part(1)?),
            "graph" => part(1)?.try_iter()?.map(|node| self.node(&node?)).collect::<PyResult<_>>().map(Input::Graph),
            "extended" => {
                let generators = part(1)?;
                let domain = remembered(("generators", &generators).into_pyobject(self.py)?.as_any(), &|| {
                    let mut reader = Reader::new(self.py, &self.controls);
                    let given = vec![(FieldOption::Extension, reader.read(&generators)?)];
                    chosen(self.py, &self.controls, reader.bytes, given)
                })?;
                self.notice(&domain);
                self.read(&part(2)?)
            }
            "terms" => {
                let domain = self.sympy_domain(&part(1)?)?;
                self.notice(&domain);
                let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
                for term in part(3)?.try_iter()? {
                    let (monomial, numerator, denominator): (Vec<u64>, _, _) = term?.extract()?;
                    exponents.extend(monomial);
                    coefficients.push(self.number(&numerator, &denominator)?);
                    self.pace.step(self.py)?;
                }
                Ok(Input::Sparse { variables: part(2)?.extract()?, exponents, coefficients, domain })
            }
            _ => {
                let code = part(1)?.cast_into::<Opaque>()?;
                self.bytes += code.get().value.bytes();
                self.notice(&code.get().domain);
                Ok(Input::Value(Arc::clone(&code.get().value)))
            }
        }
    }

    fn node(&mut self, node: &Bound<'py, PyAny>) -> PyResult<Node> {
        self.pace.step(self.py)?;
        self.bytes += size_of::<Node>();
        let first = node.get_item(1)?;
        Ok(match node.get_item(0)?.extract::<&str>()? {
            "number" => Node::Number(self.number(&first, &node.get_item(2)?)?),
            "variable" => Node::Variable(first.extract()?),
            "sum" => Node::Apply(Operation::Sum, first.extract()?),
            "product" => Node::Apply(Operation::Product, first.extract()?),
            "power" => Node::Apply(Operation::Power, first.extract()?),
            "root" => {
                let integer = |n: PyResult<Bound<'py, PyAny>>| Ok(Tree::Number(read_integer(n?.cast()?)?.into()));
                Node::Constant(Tree::Node("root", first.try_iter()?.map(integer).collect::<PyResult<_>>()?))
            }
            head => {
                let turn = Tree::Number(self.number(&first, &node.get_item(2)?)?);
                let angle = Tree::Node("product", vec![turn.clone(), Tree::Node("pi", Vec::new())]);
                Node::Constant(match head {
                    "cos" => Tree::Node("cos", vec![angle]),
                    "sin" => Tree::Node("sin", vec![angle]),
                    _ => Tree::Node("power", vec![Tree::Number((-1).into()), turn]),
                })
            }
        })
    }
}
