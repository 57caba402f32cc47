//! Copies the expressions that are used into a program.

use foldhash::HashMap;

use super::arena::{Arena, Role, operands_mut};
use super::intern::{Interner, Lists};
use crate::tables::{Expr, ExprId, Program};

struct Output<'a> {
    arena: &'a Arena,
    exprs: Interner<Expr>,
    lists: Lists<ExprId>,
    copies: HashMap<ExprId, ExprId>,
}

impl Arena {
    /// The program of some expressions, which get their numbers in it. Each comes with whether it
    /// is evaluated many times for a document.
    pub fn finish<'r>(
        mut self,
        roots: impl IntoIterator<Item = (&'r mut ExprId, bool)>,
    ) -> Program {
        let (exprs, lists, copies, mut done) = Default::default();
        let mut roots = Vec::from_iter(roots);
        roots.iter_mut().for_each(|(root, _)| **root = self.anchored(**root, &mut done));
        let mut output = Output { arena: &self, exprs, lists, copies };
        for (root, is_repeated) in roots {
            *root = output.copy(*root, is_repeated);
        }
        let Output { exprs, lists, .. } = output;
        Program {
            exprs: exprs.items.into(),
            lists: lists.items.into(),
            strings: self.strings.items.into_iter().map(Into::into).collect(),
            names: self.names.items.into(),
            regexes: self.regexes.items.into(),
        }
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
            self.exprs.intern(if self.arena.facts(id).uses_tree {
                Expr::Once(copy)
            } else {
                Expr::Global(copy)
            })
        } else {
            copy
        }
    }
}
