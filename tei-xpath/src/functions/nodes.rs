//! The functions on nodes, names and documents.

use std::borrow::Cow;

use tei_xml::chars;
use tei_xml::uri::file_uri;

use super::Call;
use crate::failure::{Result, fail, refuse};
use crate::function::Function::*;
use crate::tables::Kind;
use crate::types::Type;
use crate::value::cast::converted;
use crate::value::item::{Item, QName};
use crate::value::sequence::Value;

fn uri<'a>(text: impl Into<Cow<'a, str>>) -> Item<'a> {
    Item::Text(Type::AnyUri, text.into())
}

fn name<'a>(namespace: &str, written: &str) -> Item<'a> {
    Item::Name(QName { namespace: namespace.to_owned(), written: written.to_owned() }.into())
}

impl<'a> Call<'_, 'a> {
    pub(super) fn on_node(&self) -> Result<Option<Item<'a>>> {
        let Some(node) = self.node(0)? else {
            return Ok(match self.function {
                NameOf | LocalName | GenerateId => Some(Item::string("")),
                NamespaceUri => Some(uri("")),
                _ => None,
            });
        };
        let placed = |found: Option<String>| match found {
            Some(found) => Ok(Some(uri(found))),
            None => refuse("the document is no file, so it has no URI"),
        };
        let own = node.name();
        Ok(Some(match self.function {
            NameOf => Item::string(own.written),
            LocalName => Item::string(own.local),
            NamespaceUri => uri(own.namespace),
            NodeName if !own.written.is_empty() => name(own.namespace, own.written),
            GenerateId if node.tree.serial == self.evaluator.tree.serial => {
                Item::string(format!("n{}", node.id))
            }
            GenerateId => Item::string(format!("d{}n{}", node.tree.serial, node.id)),
            BaseUri => return placed(node.base_uri()),
            DocumentUri if node.kind() == Kind::DocumentNode => {
                return placed(node.tree.path().map(file_uri));
            }
            _ => return Ok(None),
        }))
    }

    /// The last argument is a node.
    pub(super) fn in_tree(&self) -> Result<Value<'a>> {
        let node = self.required_node(self.arguments.len() - 1)?;
        match self.function {
            Id => {
                let mut found = Value::EMPTY;
                for item in self.items(0)?.iter() {
                    let text = converted(item.atom(), Type::String)?.into_text();
                    self.evaluator.spend(1 + text.len() / 16)?;
                    for id in chars::tokens(&text).filter(|id| chars::is_nc_name(id)) {
                        node.tree
                            .element_by_id(id)
                            .into_iter()
                            .for_each(|it| found.push(Item::Node(it)));
                    }
                }
                Ok(Value::of_nodes(&found.sorted_nodes()?))
            }
            Lang => {
                let (wanted, declared) =
                    (self.text(0)?, node.line().find_map(|node| node.xml_attribute("lang")));
                let parts = declared.and_then(|tag| tag.split_at_checked(wanted.len()));
                let fits = |(start, rest): (&str, &str)| {
                    start.eq_ignore_ascii_case(&wanted)
                        && (rest.is_empty() || rest.starts_with('-'))
                };
                Ok(parts.is_some_and(fits).into())
            }
            _ if node.kind() != Kind::ElementNode => Item::Node(node).is_not("an element"),
            InScopePrefixes => {
                Ok(node.namespaces().into_iter().map(|(prefix, _)| Item::string(prefix)).collect())
            }
            _ => {
                let prefix = self.text(0)?;
                Ok(Value::Short(
                    node.namespaces().into_iter().find(|it| it.0 == prefix).map(|it| uri(it.1)),
                ))
            }
        }
    }

    pub(super) fn on_name(&self) -> Result<Option<Item<'a>>> {
        if self.function == MakeName {
            let (namespace, written) = (self.text(0)?, self.required_text(1)?);
            if !written.splitn(2, ':').all(chars::is_nc_name)
                || namespace.is_empty() && written.contains(':')
            {
                return Item::string(written).is_not("a name in its namespace");
            }
            return Ok(Some(name(&namespace, &written)));
        }
        let Some(Item::Name(name)) = self.optional(0, Type::QName)? else { return Ok(None) };
        let part = if self.function == PrefixOfName { name.parts().0 } else { name.parts().1 };
        Ok(match self.function {
            NamespaceOfName => Some(uri(name.namespace.clone())),
            _ => (!part.is_empty()).then(|| Item::Text(Type::NcName, part.to_owned().into())),
        })
    }

    pub(super) fn on_documents(&self) -> Result<Value<'a>> {
        let (files, program, own) =
            (&self.evaluator.files, self.evaluator.program, self.evaluator.tree);
        let before = files.size.get();
        let found = match (self.function, self.optional_text(0)?) {
            (Collection, None) => return fail("there is no default collection"),
            (_, None) => Vec::new(),
            (Fragment, Some(xml)) => vec![files.fragment(program, &xml)?],
            (Collection, Some(href)) => files.collection(program, (&self.text(1)?, &href), own)?,
            (function, Some(href)) => Vec::from_iter(files.document(
                program,
                (&self.text(1)?, &href),
                own,
                function == DocAvailable,
            )?),
        };
        self.evaluator.allow_for(files.size.get() - before);
        // The file system is slow beside a step of the evaluator.
        self.evaluator.spend(100 * (1 + found.len()))?;
        if self.function == DocAvailable {
            return Ok((!found.is_empty()).into());
        }
        let roots: Value<'a> = found.into_iter().map(|tree| Item::Node(tree.root())).collect();
        Ok(Value::of_nodes(&roots.sorted_nodes()?))
    }
}
