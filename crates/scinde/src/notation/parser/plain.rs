//! Where the parser lets the quick reader take a whole sum or row, which becomes one step.

use super::{Parser, Waiting};
use crate::notation::expressions::{Dialect, Step};
use crate::notation::plain::Reader;

impl Parser<'_, '_> {
    /// A parser that starts at this byte, and makes a step of each token.
    pub(in crate::notation) fn stepwise_from(mut self, position: usize) -> Self {
        self.lexer.rewind(position);
        Self { is_stepwise: true, ..self }
    }

    /// The reader, unless names have other readings, or one more power or bracket would nest too deeply.
    fn reader(&mut self) -> Option<Reader<'_>> {
        let limits = self.cx.limits();
        let may_nest = self.pending.last().map_or(0, |outer| outer.depth) < limits.nesting;
        let is_usual = !self.is_stepwise && self.dialect == Dialect::Usual && self.readings.is_empty();
        (is_usual && may_nest)
            .then(|| Reader::new(self.text, self.text.len() - self.lexer.rest().len(), limits, &mut self.plain))
    }

    /// Takes a plain sum, if one comes next and no operator waits for its first term.
    pub(super) fn plain_sum(&mut self) -> Option<()> {
        if self.operand.is_some() || !matches!(self.top(), None | Some(Waiting::Bracket { .. } | Waiting::Equation)) {
            return None;
        }
        let (index, span) = self.reader()?.sum()?;
        for occurrence in self.plain.names_mut(index) {
            occurrence.name = self.names.insert(self.text[occurrence.span.range()].into());
            let name = &mut self.names.list[occurrence.name];
            name.last_use = self.statements.len() + 1;
            name.stands_alone = true;
        }
        self.lexer.rewind(span.end as usize);
        self.emit(Step::PlainSum(index), span);
        Some(())
    }

    /// Takes a plain row, if the bracket that was just read opens one.
    pub(super) fn plain_row(&mut self) -> Option<()> {
        let (index, span) = self.reader()?.row()?;
        self.lexer.rewind(span.end as usize);
        self.emit(Step::PlainRow(index), span);
        Some(())
    }
}
