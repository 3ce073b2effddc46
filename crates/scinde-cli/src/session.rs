//! The calculator: at a prompt with history and completion, or reading a script from standard input.

use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor};
use scinde::internal::notation::{Labels, without_comment};
use scinde::{Error, Result};
use scinde_calc::{Calculator, Domain, Failure, FieldOption, Request, Task, functions, reference};

use crate::input::{Problem, Source, is_unfinished};
use crate::options::Options;
use crate::output::{Outcome, Printer};
use crate::status::Status;
use crate::supervisor::supervise;
use crate::watch::{catch_interrupts, forget_interrupt, is_interrupted};

const WORDS: [&str; 7] = ["help", "field", "mod", "variables", "clear", "quit", "exit"];

const HELP: &str = "\
Type an expression, such as factor(x^4 - 1). Tab completes names, and Ctrl-C stops a computation.

  f = x^2 - 1           store a value; `ans` is the last one
  help NAME             describe a function, with an example
  field 7, field 2^8    work in a finite field; `field Q` goes back, and `field` says which
  field Z/6             work modulo any number
  field 2, a^3 + a + 1  work in an extension of your choice
  variables             list the stored values
  clear [NAME...]       forget some, or all
  quit                  leave, as Ctrl-D does";

struct Session<'a> {
    calculator: Calculator,
    options: Options,
    printer: &'a mut Printer,
}

pub fn run(calculator: Calculator, options: Options, is_interactive: bool, printer: &mut Printer) {
    let mut session = Session { calculator, options, printer };
    if !is_interactive {
        let script = Source::standard_input(&session.options);
        let mut goes_on = true;
        script.read(&mut |problems| {
            goes_on = goes_on && problems.into_iter().all(|problem| session.respond(problem) && !is_interrupted());
            goes_on
        });
        if is_interrupted() {
            session.printer.set_status(Status::Interrupted);
        }
    } else if let Err(error) = session.converse() {
        let error = Error::domain(format!("cannot read from the terminal: {error}"));
        session.printer.print(&Outcome::failure(error, &session.options));
    }
}

/// `SCINDE_HISTORY` names another file, or if it is empty, none.
fn history_file() -> Option<PathBuf> {
    match std::env::var_os("SCINDE_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => std::env::home_dir().map(|home| home.join(".scinde_history")),
    }
}

impl Session<'_> {
    fn converse(&mut self) -> rustyline::Result<()> {
        let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
        let mut editor: Editor<Names, DefaultHistory> = Editor::with_config(config.max_history_size(1000)?.build())?;
        // A new editor takes the signal for itself, so this must come after it.
        catch_interrupts(false);
        let mut history = history_file();
        // There is none the first time.
        let _ = history.as_ref().map(|file| editor.load_history(file));
        self.printer.print(&Outcome::text(format!("Scinde {}. Type `help` for help.", env!("CARGO_PKG_VERSION"))));
        while !self.printer.is_closed() {
            self.printer.start_afresh();
            forget_interrupt();
            editor.set_helper(Some(Names(self.calculator.stored().map(|(name, _)| name.to_owned()).collect())));
            let prompt = match &self.calculator.domain {
                Domain::Rationals => String::new(),
                Domain::Finite(_) if self.calculator.domain.name().len() > 24 => "GF(q)".to_owned(),
                Domain::Number(_) if self.calculator.domain.name().len() > 24 => "Q(...)".to_owned(),
                Domain::Residues(_) if self.calculator.domain.name().len() > 24 => "Z/N".to_owned(),
                Domain::PAdic(_) if self.calculator.domain.name().len() > 24 => "Q_p".to_owned(),
                other @ (Domain::Finite(_) | Domain::Number(_) | Domain::Residues(_) | Domain::PAdic(_)) => {
                    other.name()
                }
            };
            let line = match editor.readline(&format!("{prompt}> ")) {
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => break,
                line => line?,
            };
            if let Some(Err(error)) = history.as_ref().map(|file| editor.append_history(file)) {
                self.printer.warn(&format!("cannot save the history: {error}"));
                history = None;
            }
            if !self.respond(Problem::argument(line)) {
                break;
            }
        }
        Ok(())
    }

    /// Does what one line says, and says whether to go on.
    fn respond(&mut self, problem: Problem) -> bool {
        let text = problem.text.clone();
        let line = text.as_deref().map_or("", |text| without_comment(text).trim());
        let (word, rest) = match line.strip_prefix('?') {
            Some(rest) => ("help", rest),
            None => line.split_at(line.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(line.len())),
        };
        let is_assignment = rest.trim_start().starts_with(['=', ':']);
        let rest = rest.trim().trim_end_matches(';');
        let unwrapped = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(rest);
        let said = match if is_assignment { "" } else { word } {
            _ if line.is_empty() && text.is_ok() => return true,
            "quit" | "exit" if unwrapped.is_empty() => return false,
            "help" => help(unwrapped),
            "field" | "mod" => self.change_field(if unwrapped.contains('(') { rest } else { unwrapped }),
            "variables" if unwrapped.is_empty() => Ok(self.variables()),
            "clear" => self.clear(unwrapped),
            _ => {
                self.evaluate(problem);
                Ok(String::new())
            }
        };
        match said {
            Ok(said) if said.is_empty() => {}
            Ok(said) if self.options.json => self.printer.note(&said),
            Ok(said) => self.printer.print(&Outcome::text(said)),
            Err(error) => self.printer.print(&Outcome::failure(error, &self.options)),
        }
        self.printer.flush();
        !self.printer.is_closed()
    }

    /// The work is done on a copy of the calculator, so giving it up leaves the variables as they were.
    fn evaluate(&mut self, problem: Problem) {
        let mut calculator = self.calculator.clone();
        let options = self.options.clone();
        let first_line = problem.line;
        let done = supervise(&self.options, self.printer, move |cx| {
            let outcome = Outcome::of(&problem, &options, &mut |text| {
                let task = Task::Evaluate { text, labels: Labels::Always };
                Request { task, settings: &[], extras: options.extras }.answer(&mut calculator, cx)
            });
            (outcome, calculator)
        });
        match done {
            Ok((outcome, calculator)) => {
                self.calculator = calculator;
                self.calculator.settle();
                self.printer.print(&outcome);
            }
            Err(error) => self.printer.print(&Outcome::failure(Failure { first_line, ..error.into() }, &self.options)),
        }
    }

    fn change_field(&mut self, choice: &str) -> Result<String> {
        let choice = choice.to_owned();
        let conway = self.options.conway;
        if !choice.is_empty() {
            self.calculator.domain = supervise(&self.options, self.printer, move |cx| match choice.split_once(',') {
                None if matches!(&*choice, "Q" | "q" | "0") => Ok(Domain::Rationals),
                Some(("Q" | "0", polynomial)) => Domain::Rationals.extended(polynomial, cx),
                _ if !FieldOption::is_order(&choice) => Domain::named(&choice, cx),
                None if choice.starts_with("Z/") => Domain::with_modulus(&choice[2..], cx),
                None if conway => Domain::with_order(&choice, cx)?.by_conway(cx),
                None => Domain::with_order(&choice, cx),
                Some((modulus, polynomial)) => Domain::prime(modulus, cx)?.extended(polynomial, cx),
            })??;
            self.options.notes.clear();
        }
        let domain = &self.calculator.domain;
        domain.caveat().into_iter().chain(domain.substitution()).for_each(|caveat| self.printer.note(caveat));
        Ok(format!("the {} is {}", self.calculator.domain.noun(), self.calculator.domain))
    }

    fn variables(&self) -> String {
        let style = self.calculator.domain.style(false);
        let lines = self.calculator.stored().map(|(name, value)| {
            let text = value.to_line(style);
            let shown = text.char_indices().nth(200).map_or(text.clone(), |(cut, _)| format!("{} ...", &text[..cut]));
            format!("{name} = {shown}\n")
        });
        lines.collect()
    }

    fn clear(&mut self, names: &str) -> Result<String> {
        if names.is_empty() {
            self.calculator.clear();
        }
        let names = names.split([' ', ',']).filter(|name| !name.is_empty());
        match names.filter(|name| !self.calculator.forget(name)).collect::<Vec<_>>()[..] {
            [] => Ok(String::new()),
            [unknown, ..] => Err(Error::domain(format!("`{unknown}` has no stored value"))),
        }
    }
}

fn help(name: &str) -> Result<String> {
    if name.is_empty() || WORDS.contains(&name) {
        return Ok(format!("{HELP}\n\n{}", reference::overview()));
    }
    scinde_calc::find(name).map(reference::help)
}

/// The editor's helper, which knows the stored names.
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, end: usize, _: &rustyline::Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..end].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let typed = line[before.len()..end].trim_start_matches(|c: char| c.is_ascii_digit());
        let bracket = if matches!(before.trim(), "help" | "?") { "" } else { "(" };
        let words = WORDS.iter().filter(|_| before.trim().is_empty()).map(|&word| word.to_owned());
        let names = functions().map(|function| format!("{}{bracket}", function.name())).chain(self.0.iter().cloned());
        let mut found: Vec<String> = names.chain(words).filter(|name| name.starts_with(typed)).collect();
        found.sort();
        Ok((end - typed.len(), found))
    }
}

impl Validator for Names {
    /// An empty line ends even an unfinished text, which then gets its error.
    fn validate(&self, typed: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = is_unfinished(typed.input()) && !typed.input().ends_with('\n');
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::Helper for Names {}
