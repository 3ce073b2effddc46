//! Marks the products, quotients and powers that are about to be factored, so that a scope can leave them unexpanded.

use super::Operation;
use super::expressions::{Expressions, Step};

/// An operation whose operands are pieces of a product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Joint {
    Negate,
    Product,
    Quotient,
    Power,
}

impl From<Joint> for Operation<'_> {
    fn from(joint: Joint) -> Self {
        match joint {
            Joint::Negate => Self::Negate,
            Joint::Product => Self::Product,
            Joint::Quotient => Self::Quotient,
            Joint::Power => Self::Power,
        }
    }
}

impl Step {
    fn operand_count(self) -> u32 {
        match self {
            Self::Word(_) | Self::Decimal | Self::Name(_) | Self::Generator | Self::PlainSum(_) | Self::PlainRow(_) => {
                0
            }
            Self::Negate | Self::Factorial | Self::Residue => 1,
            Self::Quotient | Self::Power | Self::Comparison => 2,
            Self::Sum(count) | Self::Product(count) | Self::List(count) => count,
            Self::Call { count, .. } | Self::Join(_, count) => count,
        }
    }

    fn joint(self) -> Option<Joint> {
        match self {
            Self::Negate => Some(Joint::Negate),
            Self::Product(_) => Some(Joint::Product),
            Self::Quotient => Some(Joint::Quotient),
            Self::Power => Some(Joint::Power),
            _ => None,
        }
    }
}

impl Expressions<'_> {
    /// Leaves the outermost products to [`Scope::join`](super::Scope::join): those in the argument of this function, and
    /// if the statements `are_arguments` of it, those too.
    pub fn keep_pieces(&mut self, function: &str, are_arguments: bool) {
        let is_called = self.names.get(function).is_some();
        for statement in &mut self.statements {
            // From the last step back: for each operand that is yet to be met, whether it is a piece.
            let mut awaited = Vec::new();
            let is_product = are_arguments && statement.steps.last().is_some_and(|(step, _)| step.joint().is_some());
            for (step, _) in statement.steps.iter_mut().rev().take_while(|_| is_called || is_product) {
                let count = step.operand_count();
                let is_piece = awaited.pop().unwrap_or(are_arguments);
                let joint = step.joint().filter(|_| is_piece);
                let is_call =
                    matches!(*step, Step::Call { name, .. } if self.names.list[name as usize].text == function);
                let is_exponent = |index| joint == Some(Joint::Power) && index == 1;
                awaited.extend((0..count).map(|index| is_call || joint.is_some() && !is_exponent(index)));
                if let Some(joint) = joint {
                    *step = Step::Join(joint, count);
                }
            }
        }
    }
}
