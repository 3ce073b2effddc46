//! The grammar of the command line. Its commands come from the table of functions.

use std::ffi::OsString;
use std::io::ErrorKind::BrokenPipe;
use std::io::Write;
use std::time::Duration;

use clap::builder::{OsStringValueParser, StyledStr};
use clap::error::ErrorKind as ClapError;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clap_complete::Shell;
use scinde::internal::notation::signed_number;
use scinde::{Context, Limits};
use scinde_calc::{Failure, Function, Spelling, functions, limit_option};

use crate::conflicts::{conflict, repeated};
use crate::options::LIMITS;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  scinde factor 'x^105 - 1'
  scinde factor 'x^5 + x + 1' --mod 2
  scinde factor -f problems.txt --json
  scinde eval 'derivative((x + 1)^3)'

With no command, scinde is a calculator.
Exit status: 0 done, 1 bad input or no answer, 2 usage, 3 a limit or the time-out, 130 interrupted.";

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .map(|s| Duration::try_from_secs_f64(s).unwrap_or(Duration::MAX))
        .ok_or("expected a positive number of seconds")
}

/// A whole number, perhaps with a binary multiple as in `4G`.
fn size(text: &str) -> Result<u64, &'static str> {
    let multiple = ["K", "M", "G", "T"].iter().position(|suffix| text.to_uppercase().ends_with(suffix));
    let digits = multiple.map_or(Some(text), |_| text.get(..text.len() - 1));
    let size =
        digits.and_then(|digits| digits.parse::<u64>().ok()?.checked_mul(1 << multiple.map_or(0, |k| 10 * k + 10)));
    size.filter(|&size| size < 1 << 56).ok_or("expected a whole number below 2^56, perhaps with K, M, G or T")
}

/// The text itself, since the calculator reads a command's own options.
fn digits(text: &str) -> Result<String, &'static str> {
    let is_positive = text.trim().parse().is_ok_and(|digits: usize| digits > 0);
    is_positive.then(|| text.to_owned()).ok_or("expected a positive whole number")
}

fn number(text: &str) -> Result<String, &'static str> {
    signed_number(text.trim(), &Context::new())
        .map(|_| text.to_owned())
        .or(Err("expected a number such as 0.75 or 3/4"))
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn valued(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).value_name(value)
}

fn common_options() -> impl Iterator<Item = Arg> {
    let field = [
        valued("mod", "N", "Work modulo N, such as 7, 2^61-1 or 61*53"),
        valued("ext", "POLY", "Work in Q[a]/(POLY), or with --mod in F_p[a]/(POLY), in POLY's variable"),
        valued(
            "field",
            "FIELD",
            "Work in 'Q(sqrt(2), I)', R, C, Qbar or Q_5, or in the field of this order, such as 2^8",
        ),
    ];
    let output = [
        flag("json", "Print each answer or error as one line of JSON"),
        flag("latex", "Print mathematics as LaTeX"),
        flag("time", "Report the seconds spent computing each answer"),
    ];
    let explain = valued("explain", "FORMAT", "Print the worked solution; --latex and --json choose its format too");
    let explanation = [
        explain
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("text")
            .value_parser(["text", "markdown", "latex", "json"]),
        valued("lang", "LANGUAGE", "Explain in English or in French").value_parser(["en", "fr"]),
    ];
    let work = [
        valued("threads", "N", "Use N threads [default: all cores]").value_parser(value_parser!(u16)),
        valued("timeout", "SECONDS", "Give up on a problem after this long").value_parser(seconds),
        valued("seed", "N", "Seed the random choices; only the random_ functions depend on it")
            .value_parser(value_parser!(u64)),
    ];
    let limits = LIMITS.iter().map(|option| {
        let help = format!("{} [default: {}]", option.help, (option.get)(&Limits::default()));
        valued(limit_option(option.limit), "N", "").help(help).value_parser(size).help_heading("Limits")
    });
    let conway = flag("conway", "With --field, use Conway's polynomial, as Magma, Sage and GAP do");
    let hex = flag("hex", "Print in hexadecimal; 0x57 is also an element of an extension, or a polynomial modulo 2");
    let headed = [("Field", field), ("Output", output), ("Work", work)];
    let headed = headed.into_iter().flat_map(|(heading, group)| group.map(|option| option.help_heading(heading)));
    let variables = valued("vars", "X,Y", "Name all the variables, so that XY is their product");
    headed
        .chain([conway.help_heading("Field")])
        .chain([hex.help_heading("Output")])
        .chain([variables.value_parser(|list: &str| Spelling::default().with_variables(list)).help_heading("Field")])
        .chain(explanation.map(|option| option.help_heading("Explanation")))
        .chain(limits)
        .map(|option| option.global(true))
}

fn with_operands(command: Command, help: impl Into<StyledStr>) -> Command {
    let file = valued("file", "FILE", "Read one problem a line from FILE; with neither, from standard input");
    command
        .arg(Arg::new("operands").value_name("OPERAND").num_args(1..).action(ArgAction::Append).help(help.into()))
        .arg(
            file.short('f')
                .action(ArgAction::Append)
                .value_parser(OsStringValueParser::new())
                .value_hint(clap::ValueHint::FilePath)
                .conflicts_with("operands"),
        )
}

fn subcommand(function: &Function) -> Option<Command> {
    let settings = function.command?.iter().map(|setting| match setting.value {
        Some(value) if setting.name == "digits" => valued(setting.name, value, setting.help).value_parser(digits),
        Some(value) if matches!(setting.name, "delta" | "eta") => {
            valued(setting.name, value, setting.help).value_parser(number)
        }
        Some(value) => valued(setting.name, value, setting.help),
        None => flag(setting.name, setting.help),
    });
    let format = valued("format", "FORMAT", "Operands are lists of coefficients in this order, or in Singular's x2y");
    let (name, (example, result)) = (function.name(), function.example);
    let operands = example.strip_prefix(name).and_then(|rest| rest.strip_prefix('(')?.strip_suffix(')'));
    let example = operands.filter(|operands| !operands.contains('[')).map(|operands| {
        let line = format!("scinde {name} '{}' {}", operands.replace(", ", "' '"), function.example_options);
        format!("Example:\n  $ {}\n  {}", line.trim_end(), result.replace('\n', "\n  "))
    });
    let command = Command::new(name).about(function.help.trim_end_matches('.')).after_help(example.unwrap_or_default());
    let operands = format!("The arguments of {}", function.signature);
    if function.takes_matrix {
        let command = with_operands(command, operands + ", with a matrix as '[[1, 2], [3, 4]]' or '[1 2; 3 4]'");
        let help = "Read a table of numbers, or matrices in brackets, from FILE; with neither, from standard input";
        return Some(command.mut_arg("file", |file| file.help(help)).args(settings));
    }
    let command = with_operands(command, operands + ", each an expression");
    Some(command.arg(format.value_parser(["ascending", "descending", "flint", "singular"])).args(settings))
}

fn grammar() -> Command {
    let eval = Command::new("eval").about("Evaluates an expression, which may use the calculator's functions");
    let eval =
        eval.arg(valued("format", "FORMAT", "Read x2y as x^2*y, as Singular writes it").value_parser(["singular"]));
    let list = Command::new("functions").about("Lists the calculator's functions, or describes one");
    let verify = Command::new("verify").about("Checks a certificate, as written by --certificate");
    let certificate =
        Arg::new("certificate").value_name("FILE").required(true).help("The file, or - for standard input");
    let shell = Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    Command::new("scinde")
        .bin_name("scinde")
        .about("Exact computer algebra: fast, proven factoring of polynomials")
        .version(&*format!("{} (vector path: {})", env!("CARGO_PKG_VERSION"), scinde::vector_path()).leak())
        .after_help(EXAMPLES)
        .args_override_self(true)
        .args(common_options())
        .subcommands(functions().filter_map(subcommand))
        .subcommand(
            verify.arg(certificate.value_parser(OsStringValueParser::new()).value_hint(clap::ValueHint::FilePath)),
        )
        .subcommand(with_operands(eval, "An expression, perhaps after definitions, such as 'f = x + 1; f^2'"))
        .subcommand(
            list.arg(Arg::new("name").value_name("NAME")).arg(flag("markdown", "Print the whole reference page")),
        )
        .subcommand(Command::new("completions").about("Prints a completion script for a shell").arg(shell))
}

/// Puts a space before an operand such as `-x^2`, so that it is not taken for an option.
fn shield(argument: OsString) -> OsString {
    let is_option = |text: &str| match text.strip_prefix("--") {
        Some(name) => name.is_empty() || name.starts_with(|c: char| c.is_ascii_alphabetic()),
        None => !text.starts_with('-') || matches!(text, "-" | "-f" | "-h" | "-V"),
    };
    argument.to_str().filter(|text| !is_option(text)).map_or(argument.clone(), |text| format!(" {text}").into())
}

/// Reads the arguments, or prints help, the version or a usage error and gives the exit status.
pub fn parse(words: &[OsString]) -> Result<ArgMatches, Status> {
    let checked = |matches| {
        repeated(words)
            .or_else(|| conflict(&matches))
            .map_or(Ok(matches), |m| Err(grammar().error(ClapError::ArgumentConflict, m)))
    };
    grammar().try_get_matches_from(words.iter().cloned().map(shield)).and_then(checked).map_err(|error| {
        let printed = error.print().and_then(|()| std::io::stdout().flush());
        if !error.use_stderr() {
            let Some(cause) = printed.err().filter(|cause| cause.kind() != BrokenPipe) else { return Status::Done };
            // Nothing more can be done if this stream fails too.
            let _ = writeln!(std::io::stderr(), "error: cannot write to standard output: {cause}");
            return Status::Refused;
        }
        if words.iter().any(|argument| argument == "--json" || argument == "--explain=json") {
            let text = error.to_string();
            let message = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            let _ = writeln!(std::io::stdout(), "{}", Failure::usage(message).json());
        }
        Status::Usage
    })
}

pub fn completions(matches: &ArgMatches) -> String {
    let mut script = Vec::new();
    if let Some(&shell) = matches.get_one::<Shell>("shell") {
        clap_complete::generate(shell, &mut grammar(), "scinde", &mut script);
    }
    String::from_utf8_lossy(&script).into_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn further_arguments_are_not_rows_of_a_table() {
        let status = |matrix: &str| super::parse(&["scinde", "solve_linear", matrix, "[3]"].map(Into::into)).err();
        assert_eq!([status("1,2"), status("[[1,2]]")], [Some(super::Status::Usage), None]);
    }
}
