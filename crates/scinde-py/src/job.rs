//! One call of a function, apart from Python: its request, and the response as an answer, a solution or a certificate.

use scinde::internal::notation::Labels;
use scinde::{Context, Error};
use scinde_calc::{Calculator, Conditions, Data, Domain, Explainer, Extras, Form, Format, Function, Input, Language};
use scinde_calc::{Request, Response, Task};

use crate::work::{Outcome, Stop};
use crate::writer::as_result;

pub struct Job {
    /// `eval` has none.
    pub function: Option<&'static Function>,
    pub arguments: Vec<Option<Input>>,
    pub settings: Vec<(&'static str, String)>,
    pub domain: Domain,
}

/// A result, and what the user should know beside it.
pub type Noted = (Data, Vec<String>);

/// An unfinished answer is an error that keeps what was found.
fn noted(mut response: Response) -> Outcome<Noted> {
    let conditions = response.conditions().map(|conditions| format!("the answer holds {conditions}"));
    response.report.notes.extend(conditions);
    match (response.take_data(), response.failure) {
        (partial, Some(failure)) => Err(Stop { failure, partial: partial.map(Box::new) }),
        (answer, None) => Ok((answer.into(), response.report.notes)),
    }
}

impl Job {
    fn respond(&self, extras: Extras, cx: &Context) -> Outcome<Response> {
        let task = match (self.function, &self.arguments[..]) {
            (Some(function), arguments) => Task::Call { function, arguments },
            (None, [Some(Input::Text(text))]) => Task::Evaluate { text, labels: Labels::Shared },
            (None, _) => return Err(Error::domain("eval takes a text").into()),
        };
        Ok(Request { task, settings: &self.settings, extras }.answer(&mut Calculator::new(self.domain.clone()), cx))
    }

    pub fn answer(&self, cx: &Context) -> Outcome<Noted> {
        noted(self.respond(Extras::default(), cx)?)
    }

    /// The answer with its conditions, which then draw no note.
    pub fn conditional(&self, cx: &Context) -> Outcome<Noted> {
        let mut response = self.respond(Extras::default(), cx)?;
        let Conditions { nonzero, positive } = response.report.conditions.take().unwrap_or_default();
        let [nonzero, positive] = [nonzero, positive].map(|all| Data::from_iter(all.into_iter().map(Data::Algebraic)));
        let (answer, notes) = noted(response)?;
        let record = Form::Objects(&self.domain).record("Conditional").field("answer", as_result(answer));
        Ok((record.field("nonzero", nonzero).field("positive", positive).into(), notes))
    }

    /// If there is no answer, the error keeps the steps that led to it.
    pub fn explanation(&self, language: Language, cx: &Context) -> Outcome<Noted> {
        let explainer = Some(Explainer { format: Format::Text, language });
        let response = self.respond(Extras { explainer, ..Extras::default() }, cx)?;
        let Some(steps) = response.steps() else { return noted(response) };
        let [text, markdown, latex] = [Format::Text, Format::Markdown, Format::Latex].map(|format| {
            let explainer = Explainer { format, language };
            let [opening, closing] = explainer.frame().unwrap_or_default();
            format!("{}\n", [opening, &response.page(explainer), closing].concat().trim_end())
        });
        let explained = |answer: Data| -> Data {
            let record = Form::Objects(&self.domain).record("Explanation").field("_answer", answer);
            record.field("text", text).field("markdown", markdown).field("latex", latex).field("_steps", steps).into()
        };
        match noted(response) {
            Ok((answer, notes)) => Ok((explained(as_result(answer)), notes)),
            Err(stop) => Err(Stop { partial: stop.partial.or_else(|| Some(explained(Data::Nothing).into())), ..stop }),
        }
    }

    /// For a job whose settings ask for one. If the proof fails, the error keeps the answer.
    pub fn certificate(&self, cx: &Context) -> Outcome<Noted> {
        let mut response = self.respond(Extras::default(), cx)?;
        let proof = response.certificate.take();
        let (answer, notes) = noted(response)?;
        match proof.expect("an answer comes with its proof") {
            Ok(proof) => {
                let record = Form::Objects(&self.domain).record("Certificate").field("_answer", answer);
                let unproven = Data::from_iter(proof.unproven().iter().cloned());
                Ok((record.field("json", proof.json()).field("unproven", unproven).into(), notes))
            }
            Err(error) => Err(Stop { failure: error.into(), partial: Some(answer.into()) }),
        }
    }
}
