//! Takes all children out of an element's fields, and puts children back. Every edit is built on it.

use tei_xml::chars;

use super::element::Element;
use super::node::{Node, NodeRef};
use super::order::Holder;
use super::placement::{self, Arrival};
use super::reflect::{AnyElement, Layout};
use super::spacing::{Space, Spacing};
use super::text::Text;

impl AnyElement {
    /// All children in document order, with the white space that is kept as nodes.
    pub(super) fn detach(&mut self) -> Vec<Node> {
        let mut places = self.places();
        places.retain(|&place| self.child_at(place).is_some());
        let mut fields = Vec::new();
        while let Some(field) = self.field_mut(fields.len()) {
            let mut items: Vec<_> = (0..field.size().1).map(|_| field.pop()).collect();
            items.reverse();
            fields.push(items);
        }
        let mut extras = Vec::new();
        if let Some(rare) = &mut self.__base_mut().rare {
            (rare.starts, rare.disordered) = (Vec::new(), false);
            extras.extend(rare.extras.drain(..).map(|(_, node)| Some(node)));
        }
        let take = |(holder, index): (Holder, usize)| match holder {
            Holder::Extras => extras[index].take(),
            Holder::Field(field) => fields[field][index].take(),
        };
        places.into_iter().filter_map(take).collect()
    }

    /// Like [`detach`](Self::detach), but the white space before each child that `wanted` picks is
    /// a node too. Where there is none, an empty text keeps an indent from being added.
    pub(super) fn detach_spelt(
        &mut self,
        wanted: &mut dyn FnMut(NodeRef<'_>) -> bool,
    ) -> Vec<Node> {
        if self.layout().mixed {
            return self.detach();
        }
        let mut spacing = Spacing::new(self);
        let spaces = self.all_nodes().map(|node| {
            let space = spacing.before(node);
            (node.as_text().is_none() && wanted(node)).then(|| space.to_text())
        });
        let (spaces, mut nodes): (Vec<_>, Vec<Node>) = (spaces.collect(), Vec::new());
        for (mut node, space) in self.detach().into_iter().zip(spaces) {
            if let Some(space) = space {
                if let Node::Element(element) = &mut node {
                    element.__base_mut().lead = 0;
                }
                if !(space.is_empty() && matches!(nodes.last(), Some(Node::Text(_)))) {
                    nodes.push(space.into());
                }
            }
            nodes.push(node);
        }
        nodes
    }

    /// All children, as nodes whose texts add up to the element's `text_content`.
    pub(super) fn detach_with_all_text(&mut self) -> Vec<Node> {
        let mut nodes = self.detach_spelt(&mut |_| true);
        nodes.extend(self.take_closing_space().map(Node::Text));
        nodes
    }

    /// Takes away the white space before the end tag.
    pub(super) fn take_closing_space(&mut self) -> Option<Text> {
        let closing = Some(Space::closing(self.__base())).filter(|space| !space.is_empty())?;
        let (text, length) = (closing.to_text(), closing.raw.len());
        self.__base_mut().tail += length as u32;
        Some(text)
    }

    /// Gives an element without children these. It has a place for each, as in lenient reading.
    pub(super) fn attach(&mut self, mut nodes: Vec<Node>) {
        let layout = self.layout();
        nodes.retain(|node| !matches!(node, Node::Missing));
        if layout.mixed {
            nodes = with_texts_joined(nodes);
        } else {
            self.give_back_closing_space(&mut nodes);
        }
        let mut arrivals = Vec::new();
        for (rank, node) in nodes.iter_mut().enumerate().filter(|_| !layout.mixed) {
            if let Node::Element(element) = node {
                element.__base_mut().stamp();
                arrivals.push(Arrival::of(element.kind().0, element.__base_mut(), rank));
            }
        }
        placement::place(self, layout, nodes.drain(..), &arrivals);
    }

    /// Undoes [`take_closing_space`](Self::take_closing_space) if that is still the last node.
    fn give_back_closing_space(&mut self, nodes: &mut Vec<Node>) {
        let base = self.__base_mut();
        if let Some(Node::Text(text)) = nodes.last()
            && let Some(written) = text.written().filter(|_| text.is_layout())
            && base.has_source(&written.source)
            && written.end == base.tail
        {
            base.tail = written.start;
            nodes.pop();
        }
    }
}

/// Makes one text of each run of them, and none of a run that writes nothing.
pub(super) fn with_texts_joined(nodes: Vec<Node>) -> Vec<Node> {
    let (mut joined, mut run) = (Vec::with_capacity(nodes.len()), Vec::new());
    for node in nodes.into_iter().map(Some).chain([None]) {
        match node {
            Some(Node::Text(text)) => run.push(text),
            Some(Node::Missing) => {}
            other => {
                let text =
                    if run.len() > 1 { Some(Text::joined(run.drain(..))) } else { run.pop() };
                joined.extend(text.filter(|text| !text.is_nothing()).map(Node::Text));
                joined.extend(other);
            }
        }
    }
    joined
}

/// Readies nodes for a `parent` that allows no text. If that `is_indented`, white space that they
/// bring from elsewhere gives way to its own.
///
/// Running text does not belong there, but its words must not change: it keeps all its white space
/// and gets none.
pub(super) fn laid_out(nodes: Vec<Node>, parent: &Layout, is_indented: bool) -> Vec<Node> {
    let mut nodes = with_texts_joined(nodes);
    let is_stray = |node: &Node| match node {
        Node::Element(child) => !parent.has_place_for(child.layout()),
        Node::Text(text) => !chars::is_blank(text),
        _ => false,
    };
    if nodes.len() > 1 && nodes.iter().any(is_stray) {
        let mut pinned: Vec<Node> = Vec::new();
        for node in nodes {
            let is_markup = |node: &Node| !matches!(node, Node::Text(_));
            if pinned.last().is_some_and(is_markup) && is_markup(&node) {
                pinned.push("".into());
            }
            pinned.push(node);
        }
        return pinned;
    }
    let was_read = |text: &Text| text.parts().iter().all(|part| part.written().is_some());
    if is_indented {
        nodes
            .retain(|node| !matches!(node, Node::Text(text) if text.is_layout() && was_read(text)));
    }
    nodes
}
