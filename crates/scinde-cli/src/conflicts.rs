//! Wrong usage that the grammar cannot see, since options may stand on either side of the command.

use std::ffi::OsString;
use std::fs::canonicalize;
use std::path::Path;
use std::str::FromStr;

use clap::ArgMatches;
use clap::parser::ValueSource;
use scinde::{Error, FactorMethod, IntegerFactorMethod, IsolationMethod, PrimalityMethod, SquarefreeMethod};
use scinde_calc::{FieldOption, starts_table};

use crate::options::{text, unshielded};

/// The complaint about a command line, if there is one.
pub fn conflict(matches: &ArgMatches) -> Option<String> {
    let (name, matches) = matches.subcommand().unwrap_or(("", matches));
    let operands = matches.try_get_many::<String>("operands").ok().flatten().into_iter().flatten();
    let usage = Usage { name, matches, operands: operands.map(String::as_str).filter(|&text| text != "-").collect() };
    let complaint = usage.count().or_else(|| usage.options().map(str::to_owned));
    complaint.or_else(|| usage.field()).or_else(|| usage.method()).or_else(|| usage.files())
}

/// A later option overrides an earlier one, but a second of these would be meant to add to the first.
pub fn repeated(words: &[OsString]) -> Option<String> {
    let names = || words.iter().filter_map(|word| word.to_str()?.split('=').next()).take_while(|&word| word != "--");
    let advice = [("--ext", "a tower of extensions is not supported"), ("--vars", "name all the variables in one")];
    let (option, advice) = advice.iter().find(|(option, _)| names().filter(|name| name == option).count() > 1)?;
    Some(format!("{option} is given twice; {advice}"))
}

/// The note for a field that is chosen twice, in two ways.
pub fn overridden(words: &[OsString]) -> Option<String> {
    let words = Vec::from_iter(words.iter().filter_map(|word| word.to_str()).take_while(|&word| word != "--"));
    ["--mod", "--field"].into_iter().find_map(|option| {
        let value = |(index, word): (usize, &&str)| match word.strip_prefix(option)? {
            "" => words.get(index + 1).map(|&next| next.to_owned()),
            joined => joined.strip_prefix('=').map(str::to_owned),
        };
        let values = Vec::from_iter(words.iter().enumerate().filter_map(value));
        let last = values.last().filter(|&last| values.iter().any(|value| value != last))?;
        Some(format!("{option} is given more than once; the last, {last}, is used"))
    })
}

struct Usage<'a> {
    name: &'a str,
    matches: &'a ArgMatches,
    /// Empty if the problems come from a file or from standard input.
    operands: Vec<&'a str>,
}

impl Usage<'_> {
    fn has(&self, option: &str) -> bool {
        self.matches.try_contains_id(option).is_ok()
            && self.matches.value_source(option) == Some(ValueSource::CommandLine)
    }

    fn text(&self, option: &str) -> Option<String> {
        self.has(option).then(|| text(self.matches, option))?
    }

    fn options(&self) -> Option<&'static str> {
        let has = |option| self.has(option);
        // A problem's own text may give the ends of an integral.
        let may_have_ends = self.operands.first().is_none_or(|operand| operand.contains(';'));
        // Q is where every extension starts.
        let is_default = |option: FieldOption| {
            option == FieldOption::Order && !has("mod") && self.text("field").is_some_and(|name| name.trim() == "Q")
        };
        let has_conflict = FieldOption::conflict(|option| has(option.name()) && !is_default(option));
        Some(match self.name {
            "verify" if has("field") || has("mod") || has("ext") => {
                "a certificate names its own field, so verify takes no --mod, --ext or --field"
            }
            _ if has_conflict => "--field chooses the whole field, so it cannot go with --mod or --ext",
            _ if has("conway") && !self.text("field").is_some_and(|name| FieldOption::is_order(&name)) => {
                "--conway needs the order of the field, as in --field 9"
            }
            _ if has("lang") && !has("explain") => {
                "--lang chooses the language of an explanation, so it needs --explain"
            }
            "apart" if has("real") && has("complex") => "choose one of --real and --complex",
            "apart" if has("digits") && !has("real") && !has("complex") && !has("field") => {
                "--digits needs --real or --complex: without them the answer is exact"
            }
            "roots" if has("method") && !has("real") => {
                "--method chooses how real roots are isolated, so it needs --real"
            }
            "integrate" if has("from") != has("to") => "a definite integral needs both --from and --to",
            "integrate" if has("digits") && !has("from") && !may_have_ends => {
                "--digits needs --from and --to: without them the answer is exact"
            }
            _ => return None,
        })
    }

    fn field(&self) -> Option<String> {
        let option = ["real", "complex", "digits", "plot", "from"].into_iter().find(|option| self.has(option))?;
        (self.has("mod") || self.text("field").is_some_and(|name| FieldOption::is_order(&name)))
            .then(|| format!("--{option} does not apply in a finite field"))
    }

    /// A name that is no method of the command. Whether a method fits depends on each problem.
    fn method(&self) -> Option<String> {
        fn refusal<M: FromStr<Err = Error>>(name: &str) -> Option<String> {
            name.parse::<M>().err().map(|error| error.to_string())
        }
        let method = &self.text("method")?;
        match self.name {
            "factor" => refusal::<FactorMethod>(method)
                .and(refusal::<IntegerFactorMethod>(method))
                .map(|_| format!("there is no method `{method}`; `scinde factor --help` lists them")),
            "squarefree" => refusal::<SquarefreeMethod>(method),
            "roots" => refusal::<IsolationMethod>(method),
            "isprime" => refusal::<PrimalityMethod>(method),
            _ => None,
        }
    }

    fn files(&self) -> Option<String> {
        let files = Vec::from_iter(self.matches.try_get_many::<OsString>("file").ok().flatten().into_iter().flatten());
        let input = match files[..] {
            [_, _, ..] => return Some("-f takes one file; join several on standard input".to_owned()),
            [file] if file != "-" => {
                Some(Path::new(file.to_str().map_or(file.as_os_str(), |file| unshielded(file).as_ref())))
            }
            _ => self.operands.is_empty().then_some(Path::new("/dev/stdin")),
        };
        let mut taken =
            Vec::from_iter(input.and_then(|input| canonicalize(input).ok()).map(|path| (path, "the input")));
        for option in ["plot", "certificate"].into_iter().filter(|option| self.name != "verify" && self.has(option)) {
            let name = self.text(option)?;
            if name == "-" {
                return Some(format!("--{option} needs the name of a file, not `-`"));
            }
            let path = canonicalize(&name).or_else(|_| std::path::absolute(&name)).ok()?;
            let is_device = path.metadata().is_ok_and(|metadata| !metadata.is_file());
            if let Some((_, other)) = taken.iter().find(|(other, _)| *other == path && !is_device) {
                return Some(format!("--{option} would overwrite {other}, {name}"));
            }
            taken.push((path, "the plot"));
        }
        None
    }

    /// What has an option is not also an argument, or the `+2` of an unquoted `x^2 +2` would be taken for it.
    fn count(&self) -> Option<String> {
        let (name, count) = (self.name, self.matches.try_get_many::<String>("operands").ok()??.count());
        let is_name =
            |x: &str| x.starts_with(char::is_alphabetic) && x.chars().all(|c| c.is_alphanumeric() || c == '_');
        let complaint = match scinde_calc::find(name) {
            _ if count == 1 => return None,
            _ if matches!((name, &self.operands[..]), ("integrate" | "apart", [_, x]) if is_name(x)) => return None,
            Ok(function) if function.takes_matrix && self.operands.first().is_some_and(|first| starts_table(first)) => {
                "a matrix before another argument needs its brackets".to_owned()
            }
            Ok(function) => {
                let mut given = function.parameters().take(count).map(|name| name.trim_matches(['[', ']']));
                match given.find(|name| function.has_setting(name)) {
                    Some(option) => format!("too many arguments: {name} takes `{option}` as --{option}"),
                    None => function.check_count(count).err()?.to_string(),
                }
            }
            Err(_) => format!("{name} takes 1 argument, not {count}"),
        };
        Some(format!("{complaint}; put quotes around an expression that has spaces"))
    }
}
