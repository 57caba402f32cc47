//! Words the paths of nodes as the validator does.

use std::fmt::Write;

use foldhash::HashMap;

use super::Node;
use crate::tables::Kind;

/// Words paths such as `/book/chapter[2]/@n`, counting the children of each element at most once.
#[derive(Default)]
pub struct Paths {
    /// For each tree, each element's number among its siblings of that name, or 0 until it is known.
    ordinals: HashMap<u64, Vec<u32>>,
}

impl Paths {
    /// The path of a node. That of a text or a comment is its parent's.
    pub fn of(&mut self, node: Node<'_>) -> String {
        let line: Vec<_> = node.line().collect();
        let mut path = String::new();
        for &node in line.iter().rev().skip(1) {
            let _ = match node.kind() {
                Kind::AttributeNode => write!(path, "/@{}", node.name().written),
                Kind::ElementNode if path.is_empty() => write!(path, "/{}", node.name().local),
                Kind::ElementNode => write!(path, "/{}[{}]", node.name().local, self.ordinal(node)),
                _ => break,
            };
        }
        if path.is_empty() { "/".to_owned() } else { path }
    }

    fn ordinal(&mut self, Node { tree, id }: Node<'_>) -> u32 {
        let ordinals =
            self.ordinals.entry(tree.serial).or_insert_with(|| vec![0; tree.nodes.len()]);
        if ordinals[id as usize] == 0 {
            let mut counts = HashMap::<_, u32>::default();
            for sibling in
                tree.at(tree.node(id).parent).children().filter(|it| it.kind() == Kind::ElementNode)
            {
                let count =
                    counts.entry((sibling.name().local, sibling.name().namespace)).or_default();
                *count += 1;
                ordinals[sibling.id as usize] = *count;
            }
        }
        ordinals[id as usize]
    }
}
