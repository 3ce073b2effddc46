//! Answers, errors and progress as the user sees them.

mod files;
mod outcome;

use std::collections::HashSet;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use scinde::internal::certificate::Certificate;
use scinde::{Error, Progress};
use scinde_calc::Failure;

use crate::status::Status;
use files::{numbered, write_atomically};
pub use outcome::Outcome;
use outcome::complaint;

/// Owns both streams, so that answers, errors and the progress line keep their order.
pub struct Printer {
    out: BufWriter<Stdout>,
    status: Status,
    /// Standard output no longer takes anything, so there is no reason to go on.
    is_closed: bool,
    /// The notes given so far: one that applies to every line of a file is given once.
    noted: HashSet<String>,
    can_show_progress: bool,
    shows_progress: bool,
    /// The number of the problem being printed, from 1.
    problem: usize,
}

impl Printer {
    const REMEMBERED_NOTES: usize = 1000;

    pub fn new() -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            status: Status::Done,
            is_closed: false,
            noted: HashSet::new(),
            can_show_progress: io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb"),
            shows_progress: false,
            problem: 0,
        }
    }

    /// Prints the outcome of the next problem, whose number its files get.
    pub fn print_next(&mut self, outcome: &Outcome) {
        self.problem += 1;
        self.print(outcome);
    }

    pub fn print(&mut self, outcome: &Outcome) {
        outcome.notes.iter().for_each(|note| self.note(note));
        outcome.warning.iter().for_each(|warning| self.warn(warning));
        self.status = self.status.max(outcome.status);
        // A line of JSON waits for its files, since it reports their failure.
        let failure = if outcome.is_json { self.save_files(outcome) } else { None };
        let amended = failure.and_then(|failure| failure.added_to(&outcome.answer)).map(Outcome::text);
        self.clear_progress();
        if !self.is_closed {
            let written = self.out.write_all(amended.as_ref().unwrap_or(outcome).answer.as_bytes());
            self.check(written);
        }
        if !outcome.remark.is_empty() {
            self.remark(&outcome.remark);
        }
        if !outcome.is_json {
            self.save_files(outcome);
        }
    }

    /// Writes the plot and the certificate, and gives the first failure.
    fn save_files(&mut self, outcome: &Outcome) -> Option<Failure> {
        let files = outcome.files.as_ref()?;
        let plot = files.plot.as_ref().and_then(|(path, svg)| self.save("plot", path, svg.as_deref()).err());
        let certificate = files.certificate.as_ref().and_then(|(path, certificate)| {
            let saved = self.save("certificate", path, certificate.as_ref().map(Certificate::json));
            if let (Ok(path), Ok(certificate)) = (&saved, certificate) {
                for claim in certificate.unproven() {
                    self.warn(&format!("unproven in {}: {claim}", path.display()));
                }
            }
            saved.err()
        });
        plot.or(certificate)
    }

    /// Gives the path that was written, or reports the failure and gives that.
    fn save(&mut self, what: &str, path: &Path, text: Result<&str, &Error>) -> Result<PathBuf, Failure> {
        let path = numbered(path, self.problem);
        // What was printed comes first, should the path be standard output.
        self.flush();
        let write = |text| write_atomically(&path, text).map_err(|error| Error::domain(error.to_string()));
        let Err(cause) = text.map_err(Error::clone).and_then(write) else { return Ok(path) };
        let failure = Failure::from(cause.reworded(format!("cannot write the {what} to {}: {cause}", path.display())));
        self.remark(&complaint(&failure));
        self.status = self.status.max(failure.kind.into());
        Err(failure)
    }

    pub fn note(&mut self, note: &str) {
        if self.noted.len() >= Self::REMEMBERED_NOTES {
            self.noted.clear();
        }
        if !self.noted.contains(note) {
            self.noted.insert(note.to_owned());
            self.remark(&format!("note: {note}\n"));
        }
    }

    pub fn warn(&mut self, warning: &str) {
        self.remark(&format!("warning: {warning}\n"));
    }

    fn remark(&mut self, text: &str) {
        self.clear_progress();
        self.flush();
        to_standard_error(text);
    }

    fn check(&mut self, written: io::Result<()>) {
        let Err(error) = written else { return };
        self.is_closed = true;
        if error.kind() != io::ErrorKind::BrokenPipe {
            to_standard_error(&format!("error: cannot write the answers: {error}\n"));
            self.status = self.status.max(Status::Refused);
        }
    }

    pub fn flush(&mut self) {
        if !self.is_closed {
            let flushed = self.out.flush();
            self.check(flushed);
        }
    }

    /// Shows one line on a terminal once the work has taken a second. The next output replaces it.
    pub fn show_progress(&mut self, elapsed: Duration, subject: &str, progress: Option<Progress>) {
        if !self.can_show_progress || elapsed < Duration::from_secs(1) {
            return;
        }
        let stage = match progress {
            Some(Progress { stage, total: 0, .. }) => stage.to_owned(),
            Some(Progress { stage, done, total, .. }) => format!("{stage}, {done} of {total}"),
            None => "working".to_owned(),
        };
        self.flush();
        // Wrapping is off while the line is written, so that it stays one line in a narrow terminal.
        to_standard_error(&format!("\r\x1b[?7l{:.1} s: {subject}{stage}\x1b[K\x1b[?7h", elapsed.as_secs_f64()));
        self.shows_progress = true;
    }

    pub fn clear_progress(&mut self) {
        if std::mem::take(&mut self.shows_progress) {
            to_standard_error("\r\x1b[K");
        }
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn set_status(&mut self, status: Status) {
        self.status = status;
    }

    /// Forgets the errors and notes so far, as each line at the prompt does.
    pub fn start_afresh(&mut self) {
        self.flush();
        self.noted.clear();
        self.status = Status::Done;
    }

    pub fn finish(mut self) -> Status {
        self.clear_progress();
        self.flush();
        self.status
    }
}

/// A failure here has nowhere to be reported.
fn to_standard_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
