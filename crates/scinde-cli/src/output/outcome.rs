//! All that is printed for one problem.

use std::path::PathBuf;

use scinde::Result;
use scinde::internal::certificate::Certificate;
use scinde_calc::{Failure, Place, Response, Verification};
use unicode_width::UnicodeWidthStr;

use crate::input::Problem;
use crate::options::Options;
use crate::status::Status;

#[derive(Debug, Default)]
pub struct Outcome {
    pub(super) notes: Vec<String>,
    pub(super) warning: Option<String>,
    pub(super) files: Option<Box<Files>>,
    /// For standard output.
    pub(super) answer: String,
    pub(super) is_json: bool,
    /// For standard error.
    pub(super) remark: String,
    pub(super) status: Status,
}

/// What goes to files of its own, each with its path.
#[derive(Debug)]
pub(super) struct Files {
    pub(super) plot: Option<(PathBuf, Result<String>)>,
    pub(super) certificate: Option<(PathBuf, Result<Certificate>)>,
}

fn as_line(mut text: String) -> String {
    if !text.ends_with('\n') {
        text.push('\n');
    }
    text
}

impl Outcome {
    pub fn text(answer: String) -> Self {
        Self { answer: as_line(answer), ..Self::default() }
    }

    fn json(line: String) -> Self {
        Self { is_json: true, ..Self::text(line) }
    }

    /// The response to the problem's text, or why that could not be read.
    pub fn of(problem: &Problem, options: &Options, respond: &mut dyn FnMut(&str) -> Response) -> Self {
        let outcome = match &problem.text {
            Ok(text) => Self::response(respond(text), problem, options),
            Err(error) => Self::failure(problem.failure(error.clone()), options),
        };
        Self { warning: problem.warning.clone(), ..outcome }
    }

    fn response(mut response: Response, problem: &Problem, options: &Options) -> Self {
        response.failure.iter_mut().for_each(|failure| failure.first_line = problem.line);
        let mut outcome = Self { is_json: options.json, ..Self::default() };
        if options.json {
            let warned = problem.warning.as_ref().map(|_| [&options.notes[..], problem.warning.as_slice()].concat());
            outcome.answer = as_line(response.json(warned.as_ref().unwrap_or(&options.notes)));
        } else {
            outcome.answer = match options.extras.explainer.filter(|_| response.is_explained()) {
                Some(explainer) => response.page(explainer),
                None => response.text().map(as_line).unwrap_or_default(),
            };
            outcome.remark = remark(response.failure.as_ref(), response.seconds());
        }
        outcome.notes = response.report.notes;
        if response.plot.is_some() || response.certificate.is_some() {
            let plot = options.path("plot").zip(response.plot);
            let certificate = options.path("certificate").zip(response.certificate);
            outcome.files = Some(Box::new(Files { plot, certificate }));
        }
        outcome.status = response.failure.map_or(Status::Done, |failure| failure.kind.into());
        outcome
    }

    pub fn verification(verification: &Verification, seconds: Option<f64>, options: &Options) -> Self {
        let shown = match verification.text() {
            _ if options.json => Self::json(verification.json(seconds)),
            Ok(text) => Self { remark: remark(None, seconds), ..Self::text(text) },
            Err(failure) => Self { remark: remark(Some(failure), seconds), ..Self::default() },
        };
        Self { status: if let Verification::Valid(_) = verification { Status::Done } else { Status::Refused }, ..shown }
    }

    pub fn failure(failure: impl Into<Failure>, options: &Options) -> Self {
        let failure = failure.into();
        let status = failure.kind.into();
        match options.json {
            true => Self { status, ..Self::json(failure.json()) },
            false => Self { status, remark: complaint(&failure), ..Self::default() },
        }
    }
}

fn remark(failure: Option<&Failure>, seconds: Option<f64>) -> String {
    let mut remark = failure.map(complaint).unwrap_or_default();
    seconds.inspect(|seconds| remark += &format!("time: {seconds:.6} s\n"));
    remark
}

pub(super) fn complaint(failure: &Failure) -> String {
    let line = failure.line().map_or(String::new(), |line| format!("line {line}: "));
    format!("error: {line}{}\n{}", failure.message(), failure.place().map_or(String::new(), excerpt))
}

/// The line, shortened to fit a terminal, with carets beneath the place.
fn excerpt(place: Place<'_>) -> String {
    let visible = |text: &str| text.replace(char::is_control, " ");
    let head =
        |text: &str, len| text.char_indices().nth(len).map_or(visible(text), |(cut, _)| visible(&text[..cut]) + "...");
    let tail = place.before.char_indices().nth_back(32).map(|(cut, _)| format!("...{}", visible(&place.before[cut..])));
    let before = tail.unwrap_or_else(|| visible(place.before));
    let within = head(place.within, 40);
    let after = if within.len() < place.within.len() { String::new() } else { head(place.after, 20) };
    format!("  {before}{within}{after}\n  {}{}\n", " ".repeat(before.width()), "^".repeat(within.width().max(1)))
}
