//! What the options of a well-formed command line ask for.

use std::path::PathBuf;
use std::time::Duration;

use clap::ArgMatches;
use scinde::internal::Limit;
use scinde::internal::notation::{Dialect, ListFormat};
use scinde::{Context, Limits};
use scinde_calc::{Calculator, Domain, Explainer, Extras, Format, Function, Language, Spelling, limit_option};

/// An option that changes one of the [`Limits`].
pub struct LimitOption {
    pub limit: Limit,
    pub help: &'static str,
    pub get: fn(&Limits) -> u64,
    set: fn(&mut Limits, u64),
}

pub const LIMITS: [LimitOption; 5] = [
    LimitOption {
        limit: Limit::Degree,
        help: "The highest degree of a dense polynomial",
        get: |limits| limits.degree as u64,
        set: |limits, n| limits.degree = n.try_into().unwrap_or(usize::MAX),
    },
    LimitOption {
        limit: Limit::CoefficientBits,
        help: "The most bits in one number",
        get: |limits| limits.coefficient_bits,
        set: |limits, n| limits.coefficient_bits = n,
    },
    LimitOption {
        limit: Limit::ExpansionBytes,
        help: "The most memory for expanding one expression",
        get: |limits| limits.expansion_bytes,
        set: |limits, n| limits.expansion_bytes = n,
    },
    LimitOption {
        limit: Limit::Nesting,
        help: "The deepest nesting of brackets and powers",
        get: |limits| limits.nesting as u64,
        set: |limits, n| limits.nesting = n.try_into().unwrap_or(usize::MAX),
    },
    LimitOption {
        limit: Limit::FieldDegree,
        help: "The highest degree of a number field",
        get: |limits| limits.field_degree as u64,
        set: |limits, n| limits.field_degree = n.try_into().unwrap_or(usize::MAX),
    },
];

#[derive(Clone, Debug)]
pub struct Options {
    /// `eval` and the calculator have none.
    pub command: Option<&'static Function>,
    /// The command's own options that were given.
    pub settings: Vec<(&'static str, String)>,
    pub format: Option<ListFormat>,
    pub spelling: Spelling,
    /// What has been noted of the whole run, which each line of JSON repeats.
    pub notes: Vec<String>,
    /// Whether a field that is given by its order has Conway's polynomial.
    pub conway: bool,
    pub json: bool,
    pub extras: Extras,
    pub threads: usize,
    pub timeout: Option<Duration>,
    pub limits: Limits,
    seed: u64,
}

impl Options {
    pub fn new(command: Option<&'static Function>, matches: &ArgMatches) -> Self {
        let mut limits = Limits::default();
        for option in &LIMITS {
            matches.get_one(limit_option(option.limit)).inspect(|&&n| (option.set)(&mut limits, n));
        }
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let explain = matches.get_one::<String>("explain").map(String::as_str);
        let format = match explain {
            Some("markdown") => Format::Markdown,
            _ if explain == Some("latex") || matches.get_flag("latex") => Format::Latex,
            _ => Format::Text,
        };
        let is_french = matches.get_one::<String>("lang").is_some_and(|code| code == "fr");
        let language = if is_french { Language::French } else { Language::English };
        let explainer = explain.map(|_| Explainer { format, language });
        Self {
            command,
            settings: settings(command, matches),
            format: list_format(matches),
            spelling: spelling(matches),
            notes: Vec::new(),
            conway: matches.get_flag("conway"),
            json: matches.get_flag("json") || explain == Some("json"),
            extras: Extras {
                latex: matches.get_flag("latex"),
                hex: matches.get_flag("hex"),
                time: matches.get_flag("time"),
                explainer,
            },
            threads: matches.get_one::<u16>("threads").filter(|&&n| n > 0).map_or_else(cores, |&n| n.into()),
            timeout: matches.get_one("timeout").copied(),
            limits,
            seed: matches.get_one("seed").copied().unwrap_or(0),
        }
    }

    /// The file that one of the command's own options names.
    pub fn path(&self, option: &str) -> Option<PathBuf> {
        self.settings.iter().find(|(name, _)| *name == option).map(|(_, path)| path.into())
    }

    pub fn calculator(&self, domain: Domain) -> Calculator {
        let mut calculator = Calculator::new(domain);
        calculator.spelling = self.spelling.clone();
        calculator
    }

    /// A context for one problem, whose time starts now.
    pub fn context(&self, threads: usize) -> Context {
        let cx = Context::new().with_threads(threads).with_seed(self.seed).with_limits(self.limits);
        self.timeout.into_iter().fold(cx, Context::with_timeout)
    }
}

/// An argument without the space that it was given, so as not to be taken for an option.
pub fn unshielded(text: &str) -> &str {
    text.strip_prefix(' ').filter(|rest| rest.starts_with('-')).unwrap_or(text)
}

pub fn text(matches: &ArgMatches, option: &str) -> Option<String> {
    matches.get_one::<String>(option).map(|text| unshielded(text).to_owned())
}

fn settings(command: Option<&Function>, matches: &ArgMatches) -> Vec<(&'static str, String)> {
    let given = command.and_then(|command| command.command).unwrap_or(&[]).iter().filter_map(|setting| {
        let flag = || matches.get_flag(setting.name).then(String::new);
        Some((setting.name, if setting.value.is_some() { text(matches, setting.name) } else { flag() }?))
    });
    given.collect()
}

fn list_format(matches: &ArgMatches) -> Option<ListFormat> {
    Some(match matches.try_get_one::<String>("format").ok()??.as_str() {
        "ascending" => ListFormat::Ascending,
        "descending" => ListFormat::Descending,
        "flint" => ListFormat::Counted,
        _ => return None,
    })
}

fn spelling(matches: &ArgMatches) -> Spelling {
    let mut spelling = matches.get_one::<Spelling>("vars").cloned().unwrap_or_default();
    spelling.hex = matches.get_flag("hex");
    if matches.try_get_one::<String>("format").is_ok_and(|format| format.is_some_and(|name| name == "singular")) {
        spelling.dialect = Dialect::Singular;
    }
    spelling
}
