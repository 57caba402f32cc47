//! Gathers a tree from the parser's events.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tei_xml::chars::{self, Version};
use tei_xml::uri::file_uri;
use tei_xml::{
    Expansion, ExpansionKind, Handler, Markup, MarkupKind, Scope, Session, StartTag, TextRun,
    room_for,
};

use super::{DOCUMENT, NameId, NodeId, Origin, Record, Tree};
use crate::tables::Kind;

/// Makes a [`Tree`] of what it hears.
pub struct TreeBuilder {
    tree: Tree,
    open: NodeId,
    /// For each expansion that is a file, the element that it is in and where it is from.
    expansions: Vec<Option<(NodeId, ExpansionKind, Arc<Origin>)>>,
    /// Offsets have 32 bits.
    limit: u64,
    is_too_large: bool,
}

impl TreeBuilder {
    /// Starts on the document of a session, which has about `size` bytes. It takes over the buffers
    /// of a `spare` tree, whose programs must still be alive.
    pub fn new(session: &Session, size: usize, spare: Option<Tree>) -> Self {
        static TREES: AtomicU64 = AtomicU64::new(1);
        let (mut tree, size) = (spare.unwrap_or_default(), room_for(size));
        tree.clear();
        tree.serial = TREES.fetch_add(1, Ordering::Relaxed);
        tree.path = session.document_path().cloned();
        tree.text.reserve(size);
        tree.values.reserve(size / 2);
        tree.nodes.reserve(size / 16);
        tree.nodes.push(Record {
            kind: Kind::DocumentNode,
            name: 0,
            parent: 0,
            end: 1,
            value: (0, 0),
        });
        let limit = session.options.limits().max_size.min(i32::MAX as u64);
        Self { tree, open: DOCUMENT, expansions: Vec::new(), limit, is_too_large: false }
    }

    /// The size limit, if the tree has passed it or `bytes_read` do. The tree then lacks nodes.
    #[inline]
    pub fn passed_limit(&self, bytes_read: usize) -> Option<u64> {
        (self.is_too_large || bytes_read as u64 > self.limit).then_some(self.limit)
    }

    /// The innermost open element.
    #[inline]
    pub fn open_element(&self) -> NodeId {
        self.open
    }

    /// The tree, once the document is over.
    pub fn into_tree(mut self) -> Tree {
        self.close();
        self.tree.index();
        self.tree
    }

    #[inline]
    fn has_room(&mut self, length: usize) -> bool {
        self.is_too_large |= self.tree.size() + length as u64 > self.limit;
        !self.is_too_large
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, name: NameId, value: Range<usize>) -> NodeId {
        let nodes = &mut self.tree.nodes;
        let (id, value) = (nodes.len() as NodeId, (value.start as u32, value.end as u32));
        nodes.push(Record { kind, name, parent: self.open, end: id + 1, value });
        id
    }

    #[inline(always)]
    fn push_valued(&mut self, kind: Kind, name: NameId, value: &str) -> NodeId {
        let start = self.tree.values.len();
        self.tree.values.push_str(value);
        self.push(kind, name, start..start + value.len())
    }

    /// Ends the innermost element, or the document.
    #[inline]
    fn close(&mut self) {
        let end = self.tree.nodes.len() as NodeId;
        let node = &mut self.tree.nodes[self.open as usize];
        (node.end, node.value.1, self.open) = (end, self.tree.text.len() as u32, node.parent);
    }

    /// Notes the file of an element that is the outermost in it, and says whether it is included.
    #[cold]
    fn note_origin(&mut self, parent: NodeId) -> bool {
        let innermost = self.expansions.iter().flatten().last();
        let Some((_, kind, origin)) = innermost.filter(|it| it.0 == parent) else { return false };
        self.tree.origins.push((self.open, Arc::clone(origin)));
        *kind != ExpansionKind::Entity
    }
}

impl Handler for TreeBuilder {
    fn start(&mut self, tag: &StartTag<'_>, _: &mut Session) {
        if !self.has_room(tag.span.len()) {
            return;
        }
        let (name, parent) =
            (self.tree.names.intern(tag.namespace, tag.name, tag.short_name()), self.open);
        self.open = self.push(Kind::ElementNode, name, self.tree.text.len()..self.tree.text.len());
        let is_included = !self.expansions.is_empty() && self.note_origin(parent);
        let namespaces = tag.scope.namespaces;
        let declared = if is_included {
            namespaces.declared()
        } else {
            namespaces.innermost(tag.declarations())
        };
        for (prefix, uri) in declared {
            self.tree.declarations.push((self.open, prefix.clone(), Arc::clone(uri)));
        }
        for attribute in tag.attributes() {
            let short = tag.short_name_of(&attribute);
            let name = self.tree.names.intern(attribute.namespace, attribute.name, short);
            let id = self.push_valued(Kind::AttributeNode, name, attribute.value);
            if tag.is_id(&attribute) {
                self.tree.id_attributes.push(id);
            }
        }
    }

    #[inline]
    fn end(&mut self, _: Range<usize>, _: Scope<'_>, _: &mut Session) {
        if !self.is_too_large {
            self.close();
        }
    }

    #[inline]
    fn text(&mut self, text: &TextRun<'_>, _: &mut Session) {
        if !self.has_room(text.value.len()) {
            return;
        }
        let start = self.tree.text.len();
        self.tree.text.push_str(text.value);
        match self.tree.nodes.last_mut() {
            Some(last) if last.kind == Kind::TextNode && last.parent == self.open => {
                last.value.1 = self.tree.text.len() as u32;
            }
            _ if text.value.is_empty() => {}
            _ => _ = self.push(Kind::TextNode, 0, start..self.tree.text.len()),
        }
    }

    fn markup(&mut self, markup: &Markup<'_>) {
        if !self.has_room(markup.raw.len()) {
            return;
        }
        let mut raw = String::new();
        Version::V10.push_normalized(markup.raw, &mut raw);
        let inside = |open: usize, close: usize| &raw[open..raw.len() - close];
        match markup.kind {
            MarkupKind::Comment => _ = self.push_valued(Kind::CommentNode, 0, inside(4, 3)),
            MarkupKind::ProcessingInstruction => {
                let mut data = inside(2, 2);
                let name = self.tree.names.intern(
                    "",
                    chars::next_token(&mut data).unwrap_or_default(),
                    None,
                );
                self.push_valued(Kind::InstructionNode, name, data.trim_ascii_start());
            }
            MarkupKind::UnresolvedReference => {}
        }
    }

    fn outer_markup(&mut self, markup: &Markup<'_>) {
        self.markup(markup);
    }

    fn enter(&mut self, expansion: &Expansion<'_>) {
        let origin =
            |path: &Arc<Path>| Origin { uri: file_uri(path), bases: expansion.bases.to_vec() };
        self.expansions
            .push(expansion.path.map(|path| (self.open, expansion.kind, origin(path).into())));
    }

    fn leave(&mut self) {
        self.expansions.pop();
    }
}
