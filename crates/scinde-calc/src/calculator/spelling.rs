//! What the user has said of how names are spelled.

use std::sync::Arc;

use scinde::internal::mpoly::Variables;
use scinde::internal::notation::{Dialect, quoted};
use scinde::{Error, ErrorKind, Result};

#[derive(Clone, Debug, Default)]
pub struct Spelling {
    pub dialect: Dialect,
    /// Whether a number in base 2, 8 or 16 names an element of an extension, or a polynomial modulo 2.
    pub hex: bool,
    /// The only variables, in the user's order, if they were named.
    variables: Option<Arc<[String]>>,
}

impl Spelling {
    /// With the variables in a list such as `X,Y`.
    pub fn with_variables(self, list: &str) -> Result<Self> {
        let mut names: Vec<String> = Vec::new();
        for name in list.split(',').map(str::trim) {
            let is_word =
                name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            if !is_word || matches!(name, "true" | "false") {
                return Err(Error::new(ErrorKind::Syntax, format!("{} is not the name of a variable", quoted(name))));
            } else if names.iter().any(|earlier| earlier == name) {
                return Err(Error::new(ErrorKind::Syntax, format!("{} is named twice", quoted(name))));
            }
            names.push(name.to_owned());
        }
        Ok(Self { variables: Some(names.into()), ..self })
    }

    pub fn declares(&self, name: &str) -> bool {
        self.variables.as_ref().is_some_and(|names| names.iter().any(|declared| declared == name))
    }

    /// What users should know if they named the variables in another order than answers have.
    pub fn caveat(&self) -> Option<&'static str> {
        let names = || self.variables.iter().flat_map(|names| names.iter()).map(String::as_str);
        let is_sorted = Variables::new(names()).iter().map(|name| &**name).eq(names());
        (!is_sorted).then_some("answers have their variables in alphabetical order, whatever the order of --vars")
    }

    /// Refuses a variable that was not named, where any were. The imaginary unit and infinity need not be.
    pub(super) fn check_undeclared(&self, name: &str) -> Result<()> {
        match &self.variables {
            Some(names) if !matches!(name, "I" | "inf" | "infinity" | "oo") => {
                let message = format!("{} is not among the variables of --vars: {}", quoted(name), names.join(", "));
                Err(Error::new(ErrorKind::Syntax, message))
            }
            _ => Ok(()),
        }
    }
}
