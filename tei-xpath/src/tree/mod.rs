//! A document as XPath sees it: nodes in document order, each element's attributes right after it.

mod axes;
pub(crate) mod build;
mod names;
mod paths;

use std::cmp::Ordering;
use std::iter::successors;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use tei_xml::uri::{file_uri, resolved};
use tei_xml::{XML_NAMESPACE, chars};

use self::names::{Name, NameId, Names};
pub use self::paths::Paths;
use crate::tables::{Kind, Match, Program, Test};
use crate::types::Type;

/// The number of a node in its document, in document order.
pub type NodeId = u32;

pub(crate) const DOCUMENT: NodeId = 0;

#[derive(Clone, Copy)]
struct Record {
    kind: Kind,
    name: NameId,
    parent: NodeId,
    /// One past its last descendant.
    end: NodeId,
    /// Its string value, in `Tree::text` or `Tree::values`.
    value: (u32, u32),
}

/// The file that an included element or one in an entity is from, and the `xml:base` around it.
struct Origin {
    uri: String,
    bases: Vec<String>,
}

/// A document.
#[derive(Default)]
pub struct Tree {
    /// No other tree has it, and it is never 0.
    pub(crate) serial: u64,
    path: Option<Arc<Path>>,
    nodes: Vec<Record>,
    names: Names,
    /// The meaning here of each row of `Program::names`, for the program that it is bound to.
    rows: Vec<Option<NameId>>,
    /// The rows for some programs, by their addresses, while there are as many names as then.
    bindings: Vec<(usize, usize, Vec<Option<NameId>>)>,
    /// The elements, and then the attributes, of each meaning in turn.
    by_name: Vec<NodeId>,
    /// Where each of those lists starts.
    starts: Vec<u32>,
    /// All character data in order, so that an element's text is one slice.
    text: String,
    /// The text of attributes, comments and processing instructions.
    values: String,
    /// The namespace declarations of each element.
    declarations: Vec<(NodeId, Box<str>, Arc<str>)>,
    origins: Vec<(NodeId, Arc<Origin>)>,
    id_attributes: Vec<NodeId>,
    ids: OnceLock<HashMap<String, NodeId>>,
}

impl Tree {
    /// Roughly how many bytes it takes.
    #[inline]
    pub fn size(&self) -> u64 {
        (self.text.len() + self.values.len() + self.nodes.len() * size_of::<Record>()) as u64
    }

    /// The document node.
    pub fn root(&self) -> Node<'_> {
        self.at(DOCUMENT)
    }

    /// How many nodes it has.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Its file.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    #[inline]
    pub(crate) fn at(&self, id: NodeId) -> Node<'_> {
        Node { tree: self, id }
    }

    #[inline]
    fn node(&self, id: NodeId) -> &Record {
        &self.nodes[id as usize]
    }

    fn parent(&self, id: NodeId) -> Option<NodeId> {
        (id != DOCUMENT).then(|| self.node(id).parent)
    }

    fn name(&self, id: NodeId) -> Name<'_> {
        self.names.get(self.node(id).name)
    }

    /// Prepares for the expressions of a program. No others can be run on it until the next call.
    pub fn bind(&mut self, program: &Program) {
        let string = |id: u32| &*program.strings[id as usize];
        let find = |&(uri, local): &(u32, u32)| self.names.find(string(uri), string(local));
        let (address, names) = (std::ptr::from_ref(program).addr(), self.names.meanings.len());
        self.bindings.retain(|it| it.1 == names);
        match self.bindings.iter().find(|it| it.0 == address) {
            Some((.., rows)) => self.rows.clone_from(rows),
            None => {
                self.rows = program.names.iter().map(find).collect();
                self.bindings.push((address, names, self.rows.clone()));
            }
        }
    }

    /// Empties it, but for its names unless they are many.
    fn clear(&mut self) {
        if self.names.meanings.len() >= 1024 {
            (self.names, self.bindings) = Default::default();
        }
        self.nodes.clear();
        self.text.clear();
        self.values.clear();
        self.rows.clear();
        self.declarations.clear();
        self.origins.clear();
        self.id_attributes.clear();
        self.ids.take();
    }

    /// Lists the nodes of each name.
    fn index(&mut self) {
        let list_of = |node: &Record| {
            let list = 2 * self.names.meanings[node.name as usize] as usize;
            match node.kind {
                Kind::ElementNode => Some(list),
                Kind::AttributeNode => Some(list + 1),
                _ => None,
            }
        };
        // Each start is kept one place late, and has moved to its own once its list is filled.
        let mut starts = vec![0; 2 * self.names.meanings.len() + 2];
        self.nodes.iter().filter_map(list_of).for_each(|list| starts[list + 2] += 1);
        (1..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        let mut by_name = std::mem::take(&mut self.by_name);
        by_name.resize(starts[starts.len() - 1] as usize, 0);
        for (node, id) in self.nodes.iter().zip(0..) {
            if let Some(list) = list_of(node) {
                by_name[starts[list + 1] as usize] = id;
                starts[list + 1] += 1;
            }
        }
        (self.starts, self.by_name) = (starts, by_name);
    }

    /// All the nodes that pass `test`, if there is an index of them.
    #[inline]
    pub(crate) fn indexed(&self, test: Test) -> Option<&[NodeId]> {
        let Test(kind @ (Kind::ElementNode | Kind::AttributeNode), Match::Named(row)) = test else {
            return None;
        };
        let Some(meaning) = self.rows[row as usize] else { return Some(&[]) };
        let list = 2 * meaning as usize + usize::from(kind == Kind::AttributeNode);
        Some(&self.by_name[self.starts[list] as usize..self.starts[list + 1] as usize])
    }

    #[inline(always)]
    pub(crate) fn passes(&self, id: NodeId, Test(kind, names): Test, program: &Program) -> bool {
        let node = self.node(id);
        (kind == node.kind || kind == Kind::AnyNode)
            && match names {
                Match::AnyName => true,
                Match::Named(row) => {
                    self.rows[row as usize] == Some(self.names.meanings[node.name as usize])
                }
                _ => self.fits_wildcard(id, names, program),
            }
    }

    #[inline(never)]
    fn fits_wildcard(&self, id: NodeId, names: Match, program: &Program) -> bool {
        match names {
            Match::InNamespace(uri) => self.name(id).namespace == program.strings[uri as usize],
            Match::LocallyNamed(local) => self.name(id).local == program.strings[local as usize],
            Match::AnyName | Match::Named(_) => false,
        }
    }

    /// The first element with an ID.
    pub(crate) fn element_by_id(&self, id: &str) -> Option<Node<'_>> {
        let ids = self.ids.get_or_init(|| {
            let mut ids = HashMap::default();
            for &attribute in &self.id_attributes {
                let id = chars::trim(self.at(attribute).string_value());
                ids.entry(id.to_owned()).or_insert(self.node(attribute).parent);
            }
            ids
        });
        ids.get(id).map(|&id| self.at(id))
    }

    /// Makes the children of the root element the children of the document.
    pub(crate) fn unwrap_root(&mut self) {
        self.nodes.remove(0);
        self.nodes[0] = Record { kind: Kind::DocumentNode, name: 0, ..self.nodes[0] };
        for node in &mut self.nodes {
            (node.parent, node.end) = (node.parent.saturating_sub(1), node.end - 1);
        }
        self.id_attributes.iter_mut().for_each(|id| *id -= 1);
        self.index();
        self.declarations.iter_mut().for_each(|declaration| declaration.0 -= 1);
    }
}

/// A node of a tree. Nodes are in document order, and documents in the order of their paths.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    /// Its document.
    pub tree: &'a Tree,
    /// Its number there.
    pub id: NodeId,
}

impl<'a> Node<'a> {
    pub(crate) fn kind(self) -> Kind {
        self.tree.node(self.id).kind
    }

    pub(crate) fn name(self) -> Name<'a> {
        self.tree.name(self.id)
    }

    pub(crate) fn atom_type(self) -> Type {
        let is_markup = matches!(self.kind(), Kind::CommentNode | Kind::InstructionNode);
        if is_markup { Type::String } else { Type::Untyped }
    }

    #[inline]
    pub(crate) fn string_value(self) -> &'a str {
        let Record { kind, value: (start, end), .. } = *self.tree.node(self.id);
        let is_text = matches!(kind, Kind::DocumentNode | Kind::ElementNode | Kind::TextNode);
        &(if is_text { &self.tree.text } else { &self.tree.values })[start as usize..end as usize]
    }

    /// Itself if it is an element, or else its parent.
    pub fn element(self) -> NodeId {
        if self.kind() == Kind::ElementNode { self.id } else { self.tree.node(self.id).parent }
    }

    /// Itself and its ancestors, the nearest first.
    pub(crate) fn line(self) -> impl Iterator<Item = Self> {
        successors(Some(self.id), |&id| self.tree.parent(id)).map(|id| self.tree.at(id))
    }

    pub(crate) fn attributes(self) -> impl Iterator<Item = Self> {
        self.tree.attributes(self.id).map(|id| self.tree.at(id))
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> {
        self.tree
            .siblings_from(self.tree.attributes(self.id).end, self.id)
            .map(|id| self.tree.at(id))
    }

    /// The value of its own `xml:lang` or the like.
    pub(crate) fn xml_attribute(self, local: &str) -> Option<&'a str> {
        self.attributes().find(|attribute| attribute.name().is_xml(local)).map(Self::string_value)
    }

    /// None if it depends on the place of a document that is no file.
    pub(crate) fn base_uri(self) -> Option<String> {
        let (mut steps, mut start) = (Vec::new(), self.tree.path().map(file_uri));
        for node in self.line() {
            steps.extend(node.xml_attribute("base"));
            if let Ok(at) = self.tree.origins.binary_search_by_key(&node.id, |origin| origin.0) {
                let origin = &self.tree.origins[at].1;
                steps.extend(origin.bases.iter().rev().map(String::as_str));
                start = Some(origin.uri.clone());
                break;
            }
        }
        steps.into_iter().rfold(start, |base, step| match base {
            Some(base) => Some(resolved(&base, step)),
            None => tei_xml::uri::scheme(step).map(|_| step.to_owned()),
        })
    }

    /// The prefixes in force at an element with their namespaces, "" for the default one.
    pub(crate) fn namespaces(self) -> Vec<(&'a str, &'a str)> {
        let (all, mut found) = (&self.tree.declarations, vec![("xml", XML_NAMESPACE)]);
        for node in self.line() {
            let own =
                all.partition_point(|it| it.0 < node.id)..all.partition_point(|it| it.0 <= node.id);
            found.extend(all[own].iter().rev().map(|(_, prefix, uri)| (&**prefix, &**uri)));
        }
        let mut seen = foldhash::HashSet::default();
        found.retain(|(prefix, uri)| seen.insert(*prefix) && !uri.is_empty());
        found
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.tree, other.tree)
    }
}

impl Eq for Node<'_> {}

impl PartialOrd for Node<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Node<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self.tree, other.tree) {
            return self.id.cmp(&other.id);
        }
        let [own, others] =
            [self.tree, other.tree].map(|tree| (tree.path().map(Path::as_os_str), tree.serial));
        own.cmp(&others)
    }
}
