//! Adds patterns to a grammar, taking out `notAllowed` and `empty` (sections 4.20 and 4.21).

use tei_rng_parser::{Error, Span};

use super::{Grammar, Has, Kind, NOT_ALLOWED, Node, NodeId};

pub(super) const MAX_DEPTH: usize = 256;
const MAX_SIZE: usize = 500_000;

pub(super) fn too_deep() -> String {
    format!("with its references expanded, this pattern nests deeper than the limit of {MAX_DEPTH}")
}

impl<'s> Grammar<'s> {
    fn is_empty(&self, id: NodeId) -> bool {
        matches!(self.kind(id), Kind::Empty)
    }

    pub(super) fn add(&mut self, mut kind: Kind<'s>, span: Span) -> Result<NodeId, Error> {
        match &mut kind {
            Kind::NotAllowed if !self.nodes.is_empty() => return Ok(NOT_ALLOWED),
            Kind::Choice(members) => {
                let empty = members.iter().copied().find(|&member| self.is_empty(member));
                members.retain(|&member| member != NOT_ALLOWED && !self.is_empty(member));
                members.splice(..0, empty);
                if members.len() < 2 {
                    return Ok(members.pop().unwrap_or(NOT_ALLOWED));
                }
            }
            Kind::Data { except, .. } => *except = except.filter(|&except| except != NOT_ALLOWED),
            other if other.children().contains(&NOT_ALLOWED) => return Ok(NOT_ALLOWED),
            Kind::Group(members) | Kind::Interleave(members) => {
                let first = members.first().copied();
                members.retain(|&member| !self.is_empty(member));
                if let Some(only) = members.first().copied().or(first).filter(|_| members.len() < 2)
                {
                    return Ok(only);
                }
            }
            Kind::OneOrMore(inner) | Kind::Ref(_, inner) if self.is_empty(*inner) => {
                return Ok(*inner);
            }
            _ => {}
        }
        let children = || kind.children().iter().map(|&child| &self.nodes[child]);
        let depth = 1 + children().map(|child| child.depth).max().unwrap_or(0);
        let size = 1 + children().map(|child| child.size).sum::<usize>();
        if depth > MAX_DEPTH {
            return Err(self.schema.error(span, too_deep()));
        }
        if size > MAX_SIZE {
            let message = format!(
                "with its references expanded, this pattern passes the limit of {MAX_SIZE} parts"
            );
            return Err(self.schema.error(span, message));
        }
        let has = match kind {
            Kind::Attribute { .. } => Has { attributes: true, ..Has::default() },
            Kind::Element(_) => Has { elements: true, ..Has::default() },
            Kind::Text => Has { text: true, ..Has::default() },
            Kind::List(_) | Kind::Data { .. } | Kind::Value { .. } => {
                Has { data: true, ..Has::default() }
            }
            _ => children().fold(Has::default(), |all, child| Has {
                attributes: all.attributes || child.has.attributes,
                elements: all.elements || child.has.elements,
                text: all.text || child.has.text,
                data: all.data || child.has.data,
            }),
        };
        self.nodes.push(Node { kind, span, has, depth, size });
        Ok(self.nodes.len() - 1)
    }
}
