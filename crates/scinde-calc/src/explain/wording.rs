//! The template of each step, in each language.
//!
//! In the files of `wording/`, `[key]` starts a template. A line that starts with `en ` or `fr ` is for that language,
//! and any other is for both. Then `#` starts a title, `##` a heading, `$$` a displayed formula, `|` the head of a table
//! and `>` its row; rows that follow each other under one head make one table. Mathematics is LaTeX between `$` signs.
//! `@name` is a value of the step, `@x` the variable, `@name{one|many}` agrees with a number, and a cell `*name` spreads
//! a list over several.

use std::collections::HashMap;

use scinde_kernels::Lazy;

/// The language of an explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    English,
    French,
}

const FILES: [&str; 10] = [
    include_str!("wording/common.txt"),
    include_str!("wording/euclid.txt"),
    include_str!("wording/finite-fields.txt"),
    include_str!("wording/factoring.txt"),
    include_str!("wording/algebraic-factoring.txt"),
    include_str!("wording/roots.txt"),
    include_str!("wording/matrices.txt"),
    include_str!("wording/integers.txt"),
    include_str!("wording/codes.txt"),
    include_str!("wording/integrals.txt"),
];

fn templates() -> &'static HashMap<&'static str, &'static str> {
    static TEMPLATES: Lazy<HashMap<&str, &str>> = Lazy::new();
    TEMPLATES.get_or_init(|| {
        let entries = FILES.iter().flat_map(|file| file.strip_prefix('[').unwrap_or(file).split("\n["));
        entries.filter_map(|entry| entry.split_once(']')).collect()
    })
}

pub(super) fn has(key: &str) -> bool {
    templates().contains_key(key)
}

/// The lines of a template. A key that has none stands for itself.
pub(super) fn lines(key: &str, language: Language) -> impl Iterator<Item = &str> {
    let [own, other] = if language == Language::English { ["en ", "fr "] } else { ["fr ", "en "] };
    let lines = templates().get(key).map_or(key, |template| template).lines();
    lines
        .filter(move |line| !line.is_empty() && !line.starts_with(other))
        .map(move |line| line.strip_prefix(own).unwrap_or(line))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::path::Path;

    use super::*;

    #[test]
    fn every_template_says_the_same_in_both_languages() {
        for (key, template) in templates().iter() {
            let [english, french] = [Language::English, Language::French].map(|language| {
                let names = |line: &'static str| {
                    line.split('@').skip(1).flat_map(|rest| rest.split(|c: char| !c.is_ascii_lowercase()).next())
                };
                let shape = |line: &'static str| {
                    assert!(line.matches('$').count().is_multiple_of(2), "{key} leaves a formula open");
                    (line.matches(" | ").count(), names(line).collect::<BTreeSet<_>>())
                };
                lines(key, language).map(shape).collect::<Vec<_>>()
            });
            assert!(!english.is_empty() && english == french, "{key}");
            for shared in
                template.lines().filter(|line| !["en ", "fr ", "$$"].iter().any(|start| line.starts_with(start)))
            {
                let mut words = shared.split('$').step_by(2).flat_map(str::split_whitespace);
                assert!(words.all(|word| word.starts_with(['@', '*']) || !word.contains(char::is_alphabetic)), "{key}");
            }
        }
    }

    fn sources(folder: &Path) -> String {
        let read = |path: &Path| if path.is_dir() { sources(path) } else { std::fs::read_to_string(path).unwrap() };
        std::fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
    }

    #[test]
    fn every_key_in_the_library_has_a_template() {
        let code = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../scinde/src"));
        let areas: BTreeSet<_> = templates().keys().filter_map(|key| Some(key.split_once('.')?.0)).collect();
        let is_key = |text: &&str| {
            text.split_once('.').is_some_and(|(area, rest)| {
                areas.contains(area) && !rest.is_empty() && rest.chars().all(|c| c.is_ascii_lowercase() || c == '-')
            })
        };
        let keys: Vec<_> = code.split('"').filter(is_key).collect();
        assert!(keys.len() > 100);
        assert_eq!(keys.into_iter().filter(|key| !has(key)).collect::<Vec<_>>(), [""; 0]);
        assert!(scinde::FactorMethod::ALL.iter().all(|method| has(&format!("method.{method}"))));
        assert!(scinde::SquarefreeMethod::ALL.iter().all(|method| has(&format!("squarefree.{method}"))));
    }
}
