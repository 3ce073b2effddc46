//! A parsed text: statements as postfix steps, which are made, run and dropped without recursion.

use std::collections::HashMap;
use std::ops::Range;

use super::Span;
use super::foreign::{layout, notes, singular};
use super::names::{GREEK, Names, is_letter, letters};
use super::parser::Parser;
use super::plain::Store;
use crate::algebraic::RADICAL_FUNCTIONS;
use crate::{Context, Error, ErrorKind, Result};

/// One step of a stack machine. The counts are of operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Word(u64),
    Decimal,
    Name(usize),
    Negate,
    Sum(u32),
    Product(u32),
    Quotient,
    Power,
    Factorial,
    Comparison,
    /// The generator of the field, whatever its name.
    Generator,
    /// Makes a number an element of the ring.
    Residue,
    /// An operation on pieces that need not be multiplied out.
    Join(super::pieces::Joint, u32),
    List(u32),
    /// A whole sum, or a whole list of numbers, by its index among those that the quick reader took.
    PlainSum(usize),
    PlainRow(usize),
    Call {
        name: u32,
        count: u32,
    },
}

/// When a leading `f =` names the expression after it, and does not start an equation. `f :=` always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labels {
    /// Never.
    Never,
    /// If the expression is in other variables.
    Inferred,
    /// Also if another statement follows, which can use the name.
    Shared,
    /// Always.
    Always,
}

impl Labels {
    /// Whether later statements can use a label. There `==` compares, and `[q, r] =` assigns.
    pub(super) fn are_kept(self) -> bool {
        matches!(self, Self::Shared | Self::Always)
    }
}

/// Whose spelling a text has, where the text cannot tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// Digits after a letter are part of a name.
    #[default]
    Usual,
    /// Each letter is a variable, and the digits after it are its exponent.
    Singular,
}

/// The part of a text between semicolons.
#[derive(Debug)]
pub struct Statement {
    pub(super) steps: Vec<(Step, Span)>,
    pub(super) label: Option<usize>,
    pub(super) targets: Vec<usize>,
    pub(super) moduli: Vec<Range<usize>>,
}

/// A parsed text.
#[derive(Debug)]
pub struct Expressions<'a> {
    pub(super) text: &'a str,
    pub(super) names: Names<'a>,
    pub(super) statements: Vec<Statement>,
    pub(super) plain: Store,
    pub(super) notes: Vec<Note>,
    pub(super) generator: Option<&'a str>,
}

/// How a text was read, where another reading was possible.
#[derive(Debug, PartialEq, Eq)]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// Its words, for people.
    pub text: String,
}

/// What a note is about, where a caller treats it apart. No caller reads the words of a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    /// The names could be Singular's short monomials.
    ShortMonomials,
    /// Anything else.
    Other,
}

impl From<String> for Note {
    fn from(text: String) -> Self {
        Self { kind: NoteKind::Other, text }
    }
}

/// What a name means before the text gives it a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Nothing, so it is a variable.
    Free,
    /// A variable that the user has named.
    Declared,
    /// An element of the ring, or another constant.
    Constant,
    /// A stored value.
    Stored,
    /// A function before `(`, and elsewhere nothing.
    Function,
}

/// How a name of several letters is read, where that is not as a function before a bracket and a variable elsewhere.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Letters,
    Variable,
}

type Parse<'a, 'b> = dyn Fn(&HashMap<String, Reading>) -> Result<Expressions<'a>> + 'b;

fn variable_note(function: &str) -> String {
    format!("`{function}` is read as a variable; for the function, write {function}(...)")
}

impl<'a> Expressions<'a> {
    /// Reads statements separated by `;`.
    ///
    /// # Errors
    /// If the text is malformed, can be read in two ways, or nests too deeply.
    pub fn parse(
        text: &'a str,
        labels: Labels,
        dialect: Dialect,
        meaning: &dyn Fn(&str) -> Meaning,
        cx: &Context,
    ) -> Result<Self> {
        if u32::try_from(text.len()).is_err() {
            return Err(Error::new(ErrorKind::Limit, "the limit on the text of one problem is 4 GiB"));
        }
        layout::check_one_dimensional(text)?;
        Self::read(text, meaning, &|readings| Parser::new(text, labels, dialect, meaning, readings, cx).parse())
    }

    /// Runs a parser, and decides what the names mean.
    pub(super) fn read(text: &str, meaning: &dyn Fn(&str) -> Meaning, parse: &Parse<'a, '_>) -> Result<Self> {
        // What `xy` means depends on the whole text, so a text that has such a name is read twice.
        let mut readings = HashMap::new();
        let mut parsed = parse(&readings)?;
        let mut notes = Vec::new();
        let alone = |letter: &str| parsed.names.get(letter).is_some() || meaning(letter) != Meaning::Free;
        for name in parsed.names.list.iter().filter(|name| !name.is_label) {
            let word = &*name.text;
            if is_letter(word) {
                if !name.stands_alone && name.before_bracket && meaning(word) == Meaning::Free {
                    notes.push(format!("`{word}(...)` is read as the product {word}*(...)"));
                } else if word == "j" && meaning(word) == Meaning::Free {
                    notes.extend(notes::imaginary_suffix(text));
                }
            } else if meaning(word) == Meaning::Function && name.before_bracket {
                notes.extend(name.stands_alone.then(|| variable_note(word)));
            } else if matches!(meaning(word), Meaning::Free | Meaning::Function) {
                let stem = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
                let is_greek = GREEK.iter().any(|&(greek, _)| greek == stem);
                let product = || letters(word).collect::<Vec<_>>().join("*");
                if letters(word).all(alone) {
                    if letters(word).any(|letter| meaning(letter) != Meaning::Declared) {
                        notes.push(format!("`{word}` is read as the product {}", product()));
                    }
                    readings.insert(word.to_owned(), Reading::Letters);
                } else if name.stands_alone {
                    if !is_greek && !matches!(word, "inf" | "infinity" | "oo") {
                        let joins_words = word.split('_').skip(1).any(|part| part.starts_with(char::is_alphabetic));
                        notes.push(match meaning(word) {
                            Meaning::Function => variable_note(word),
                            _ if joins_words => format!("`{word}` is read as one name"),
                            _ => format!("`{word}` is read as one name; for a product, write {}", product()),
                        });
                    }
                    if name.before_bracket {
                        readings.insert(word.to_owned(), Reading::Variable);
                    }
                }
            }
        }
        if !readings.is_empty() {
            parsed = parse(&readings)?;
        }
        let variables = parsed.names.list.iter().filter(|name| !name.is_label && name.stands_alone);
        let numbered = variables.map(|name| &*name.text).filter(|name| name.len() > 1);
        let short = singular::note(text, &mut numbered.filter(|name| meaning(name) == Meaning::Free));
        parsed.notes.extend(notes.into_iter().map(Note::from));
        parsed.notes.extend(short.map(|text| Note { kind: NoteKind::ShortMonomials, text }));
        Ok(parsed)
    }

    /// The statements that are not empty.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// The name that a statement gives to its value.
    pub fn label(&self, statement: &Statement) -> Option<&str> {
        statement.label.map(|name| &*self.names.list[name].text)
    }

    /// The names that a statement gives to the entries of its value, as `[q, r] =` does.
    pub fn targets(&self, statement: &Statement) -> Vec<&str> {
        statement.targets.iter().map(|&name| &*self.names.list[name].text).collect()
    }

    /// Whether the text has this name.
    pub fn has_name(&self, name: &str) -> bool {
        self.names.get(name).is_some()
    }

    /// Whether it calls a function that makes an algebraic number, or has an exponent that is plainly a fraction.
    pub fn has_radicals(&self) -> bool {
        let is_radical = |steps: &[(Step, Span)]| match *steps {
            [.., (Step::Call { name, .. }, _)] => RADICAL_FUNCTIONS.contains(&&*self.names.list[name as usize].text),
            [.., (Step::Word(above), _), (Step::Word(below), _), (Step::Quotient, _), (Step::Power, _)]
            | [
                ..,
                (Step::Word(above), _),
                (Step::Negate, _),
                (Step::Word(below), _),
                (Step::Quotient, _),
                (Step::Power, _),
            ] => !above.is_multiple_of(below),
            [.., (Step::Decimal, span), (Step::Power, _)] => self.text[span.range()] == *"0.5",
            _ => false,
        };
        self.statements
            .iter()
            .any(|statement| (1..=statement.steps.len()).any(|end| is_radical(&statement.steps[..end])))
    }

    /// Its names, each once.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.list.iter().map(|name| &*name.text)
    }

    /// Whether the text has any name.
    pub fn has_names(&self) -> bool {
        !self.names.list.is_empty()
    }

    /// How the text spells Magma's generator, if it has it.
    pub fn generator(&self) -> Option<&str> {
        self.generator
    }

    /// How the text was read, where another reading was possible.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

impl Statement {
    /// The places of the moduli that it brings, each an expression. The caller must hold the ring to them.
    pub fn moduli(&self) -> &[Range<usize>] {
        &self.moduli
    }

    /// The bytes of the text that the expression takes.
    pub fn span(&self) -> Range<usize> {
        self.steps.last().map_or(0..0, |(_, span)| span.range())
    }

    /// Whether this is a sum of terms that is already written out, so that evaluating it only collects them.
    pub fn is_expanded(&self) -> bool {
        self.steps.iter().enumerate().all(|(index, (step, _))| match step {
            Step::Sum(_) | Step::PlainSum(_) => index + 1 == self.steps.len(),
            Step::Power => matches!(self.steps[..index], [.., (Step::Name(_), _), (Step::Word(_), _)]),
            step => !matches!(step, Step::Call { .. } | Step::Factorial | Step::Join(..)),
        })
    }
}
