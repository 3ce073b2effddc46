//! The names in a text, and what a run of letters such as `xy` means.

use std::borrow::Cow;
use std::collections::HashMap;

/// The Greek letters that LaTeX has commands for.
#[rustfmt::skip]
pub(super) const GREEK: [(&str, &str); 34] = [
    ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("delta", "δ"), ("epsilon", "ε"), ("zeta", "ζ"), ("eta", "η"),
    ("theta", "θ"), ("iota", "ι"), ("kappa", "κ"), ("lambda", "λ"), ("mu", "μ"), ("nu", "ν"), ("xi", "ξ"), ("pi", "π"),
    ("rho", "ρ"), ("sigma", "σ"), ("tau", "τ"), ("upsilon", "υ"), ("phi", "φ"), ("chi", "χ"), ("psi", "ψ"),
    ("omega", "ω"), ("Gamma", "Γ"), ("Delta", "Δ"), ("Theta", "Θ"), ("Lambda", "Λ"), ("Xi", "Ξ"), ("Pi", "Π"),
    ("Sigma", "Σ"), ("Upsilon", "Υ"), ("Phi", "Φ"), ("Psi", "Ψ"), ("Omega", "Ω"),
];

/// The name cut before each letter that is not a subscript: `x_1y2z_n` gives `x_1`, `y2` and `z_n`.
pub(super) fn letters(name: &str) -> impl Iterator<Item = &str> {
    let mut rest = name;
    std::iter::from_fn(move || {
        let mut pairs = rest.chars().zip(rest.char_indices().skip(1));
        let cut = pairs.find(|&(before, (_, c))| before != '_' && c.is_alphabetic());
        let letter;
        (letter, rest) = rest.split_at(cut.map_or(rest.len(), |(_, (index, _))| index));
        (!letter.is_empty()).then_some(letter)
    })
}

/// Whether the name is one letter, with or without a subscript.
pub(super) fn is_letter(name: &str) -> bool {
    name.len() == 1 || letters(name).nth(1).is_none()
}

#[derive(Debug)]
pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    /// It occurs with no bracket after it.
    pub(super) stands_alone: bool,
    /// It occurs before a bracket.
    pub(super) before_bracket: bool,
    /// A statement defines it.
    pub(super) is_label: bool,
    /// The last statement that uses it, counted from 1.
    pub(super) last_use: usize,
}

/// The distinct names of a text, numbered as they come.
#[derive(Debug, Default)]
pub(super) struct Names<'a> {
    pub(super) list: Vec<Name<'a>>,
    /// The numbers of those after the first few, which are quicker to search than to hash.
    later: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Names<'a> {
    const SEARCHED: usize = 8;

    fn position(&self, text: &str) -> Option<usize> {
        let mut first = self.list.iter().take(Self::SEARCHED);
        first.position(|name| name.text == text).or_else(|| self.later.get(text).copied())
    }

    pub(super) fn get(&self, text: &str) -> Option<&Name<'a>> {
        self.position(text).map(|index| &self.list[index])
    }

    pub(super) fn insert(&mut self, text: Cow<'a, str>) -> usize {
        self.position(&text).unwrap_or_else(|| {
            if self.list.len() >= Self::SEARCHED {
                self.later.insert(text.clone(), self.list.len());
            }
            self.list.push(Name { text, stands_alone: false, before_bracket: false, is_label: false, last_use: 0 });
            self.list.len() - 1
        })
    }
}
