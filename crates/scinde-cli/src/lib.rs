//! The `scinde` command: arguments, files, threads and rendering. The mathematics is in the library.
//!
//! This crate's one function serves the binary and the Python package, and may change in any release.

#![forbid(unsafe_code)]

mod arguments;
mod conflicts;
mod input;
mod options;
mod output;
mod pool;
mod session;
mod status;
mod supervisor;
mod verify;
mod watch;

use std::ffi::OsString;
use std::io::IsTerminal;

use clap::ArgMatches;
use scinde_calc::{Domain, Explainer, Failure, FieldOption, Input, reference};

use input::Source;
use options::Options;
use output::{Outcome, Printer};
use pool::Pool;
use supervisor::supervise;

/// Runs the command line, whose first word is the program's name, and gives the exit status.
///
/// It takes over Ctrl-C and leaves threads behind, so the process should end when it returns.
pub fn run(words: &[OsString]) -> u8 {
    let matches = match arguments::parse(words) {
        Ok(matches) => matches,
        Err(status) => return status as u8,
    };
    // Having freed a block, glibc keeps twice as much memory for reuse, where it would fault in each work array anew.
    let _ = std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(31 << 20);
    let (name, matches) = matches.subcommand().unwrap_or(("", &matches));
    let mut options = Options::new(scinde_calc::find(name).ok(), matches);
    let mut printer = Printer::new();
    warn_of_unused_vector_path(&mut printer);
    if let Some(overridden) = conflicts::overridden(words) {
        note(overridden, &mut options, &mut printer);
    }
    match name {
        "completions" => printer.print(&Outcome::text(arguments::completions(matches))),
        "functions" => printer.print(&describe_functions(matches, &options)),
        "verify" => verify::verify(matches, &options, &mut printer),
        _ => {
            let frame = options.extras.explainer.filter(|_| !options.json).and_then(Explainer::frame);
            frame.inspect(|[opening, _]| printer.print(&Outcome::text(opening.to_string())));
            compute(name, matches, options, &mut printer);
            frame.inspect(|[_, closing]| printer.print(&Outcome::text(closing.to_string())));
        }
    }
    printer.finish() as u8
}

fn warn_of_unused_vector_path(printer: &mut Printer) {
    let (wanted, used) = (std::env::var("SCINDE_VECTOR_PATH").unwrap_or_default(), scinde::vector_path());
    if !wanted.trim().is_empty() && !wanted.trim().eq_ignore_ascii_case(used) {
        printer.warn(&format!("SCINDE_VECTOR_PATH is `{wanted}`, which is not a path of this processor; using {used}"));
    }
}

fn describe_functions(matches: &ArgMatches, options: &Options) -> Outcome {
    match matches.get_one::<String>("name").map(|name| scinde_calc::find(name)) {
        Some(Ok(function)) => Outcome::text(reference::help(function)),
        Some(Err(error)) => Outcome::failure(error, options),
        None if matches.get_flag("markdown") => Outcome::text(reference::page()),
        None => Outcome::text(reference::overview()),
    }
}

/// Runs a command, `eval`, or with no name the calculator.
fn compute(name: &str, matches: &ArgMatches, mut options: Options, printer: &mut Printer) {
    let is_interactive = name.is_empty() && std::io::stdin().is_terminal();
    if !is_interactive {
        watch::catch_interrupts(true);
    }
    let domain = match choose_domain(matches, &mut options, printer) {
        Ok(domain) => domain,
        Err(failure) => return printer.print(&Outcome::failure(failure, &options)),
    };
    if name.is_empty() {
        return session::run(options.calculator(domain), options, is_interactive, printer);
    }
    let source = match Source::new(matches, &options) {
        Ok(source) => source,
        Err(error) => return printer.print(&Outcome::failure(error, &options)),
    };
    if !matches.contains_id("operands") && !matches.contains_id("file") && std::io::stdin().is_terminal() {
        printer.note("reading one problem a line; Ctrl-D ends");
    }
    let mut operands = matches.get_many::<String>("operands").into_iter().flatten();
    if let Some(path) = operands.find(|operand| std::path::Path::new(operand).is_file()) {
        let advice = format!("`{path}` is read as an expression; for the file of that name, write -f {path}");
        note(advice, &mut options, printer);
    }
    Pool::run(options, domain, source, printer);
}

/// Notes something that holds for every problem.
fn note(note: String, options: &mut Options, printer: &mut Printer) {
    printer.note(&note);
    options.notes.push(note);
}

/// The field that the options choose. Finding it can take long, so it is supervised like any problem.
fn choose_domain(matches: &ArgMatches, options: &mut Options, printer: &mut Printer) -> Result<Domain, Failure> {
    let mut domain = Domain::Rationals;
    for option in FieldOption::ALL {
        let Some(text) = options::text(matches, option.name()) else { continue };
        let refined = supervise(options, printer, move |cx| option.refine(&domain, &Input::Text(text), cx));
        domain = refined.map_err(Failure::from).flatten().map_err(|failure| {
            let error = failure.error.reworded(format!("in --{}: {}", option.name(), failure.error));
            Failure { error, ..failure }
        })?;
        if option == FieldOption::Order {
            if options.conway {
                domain = supervise(options, printer, move |cx| domain.by_conway(cx))??;
            }
            if options::text(matches, "field").is_some_and(|name| FieldOption::is_order(&name)) {
                note(format!("the field is {domain}"), options, printer);
            }
        }
    }
    if let Some(a) = domain.generator().filter(|a| options.spelling.declares(a)) {
        return Err(Failure::usage(&format!("`{a}` is the field's generator, so it cannot be among --vars")));
    }
    for caveat in domain.caveat().into_iter().chain(domain.substitution()).chain(options.spelling.caveat()) {
        note(caveat.to_owned(), options, printer);
    }
    Ok(domain)
}
