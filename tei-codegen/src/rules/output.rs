//! Copies the expressions that rules use into the runtime's tables.

use std::collections::HashMap;

use tei_runtime::internal::rules::{Check, Expr, ExprId, Rule, Rules};

use super::arena::{Arena, Role, operands_mut};
use crate::intern::{Interner, Lists};

struct Output<'a> {
    arena: &'a Arena,
    exprs: Interner<Expr>,
    lists: Lists<ExprId>,
    copies: HashMap<ExprId, ExprId>,
}

pub(super) fn tables(arena: Arena, mut rules: Vec<Rule>, mut checks: Vec<Check>) -> Rules {
    let (exprs, lists, copies) = Default::default();
    let mut output = Output { arena: &arena, exprs, lists, copies };
    for rule in &mut rules {
        rule.context = output.copy(rule.context, false);
    }
    for check in &mut checks {
        (check.fires, check.message) =
            (output.copy(check.fires, true), output.copy(check.message, true));
    }
    let Output { exprs, lists, .. } = output;
    Rules {
        rules: rules.into(),
        checks: checks.into(),
        exprs: exprs.items.into(),
        lists: lists.items.into(),
        strings: arena.strings.items.into_iter().map(Into::into).collect(),
        names: arena.names.items.into(),
        programs: arena.programs.instructions.into(),
        ranges: arena.programs.ranges.items.into(),
        skipped: Default::default(),
    }
}

impl Output<'_> {
    /// A constant that `is_repeated` is made to remember its value.
    fn copy(&mut self, id: ExprId, is_repeated: bool) -> ExprId {
        let is_constant = self.arena.facts(id).is_constant();
        let copy = self.copies.get(&id).copied().unwrap_or_else(|| {
            let mut expr = self.arena.get(id);
            let parts_repeat =
                !is_constant || matches!(expr, Expr::Lookup(..) | Expr::Candidates(..));
            let (fixed, listed) = operands_mut(&mut expr);
            for (operand, role) in fixed {
                *operand = self.copy(*operand, parts_repeat || role != Role::Plain);
            }
            if let Some(rows) = listed {
                let operands: Vec<_> = self
                    .arena
                    .list(*rows)
                    .into_iter()
                    .map(|operand| self.copy(operand, parts_repeat))
                    .collect();
                *rows = self.lists.intern(operands);
            }
            self.exprs.intern(expr)
        });
        self.copies.insert(id, copy);
        if is_repeated && is_constant && !self.arena.is_cheap(id) {
            self.exprs.intern(Expr::Once(copy))
        } else {
            copy
        }
    }
}
