//! The nodes that are made of characters.

use std::{fmt, hash, ops};

use tei_xml::chars;

use super::source::Excerpt;

/// Character data: a run of text between tags.
///
/// It dereferences to the text as it is meant, with references replaced and line ends as `\n`.
/// It is written back as it was read. Any string may be made into one; `<` and `&` stay text.
#[derive(Clone)]
pub struct Text(Repr);

#[derive(Clone)]
enum Repr {
    /// Meant as written.
    Plain(Excerpt),
    Own(Box<Own>),
}

#[derive(Clone)]
struct Own {
    value: Box<str>,
    written: Written,
}

#[derive(Clone)]
enum Written {
    Never,
    As(Excerpt),
    /// As these texts one after the other, none of which has parts.
    InParts(Box<[Text]>),
}

impl Text {
    /// Text with this content.
    pub fn new(text: impl Into<String>) -> Self {
        Self(Repr::Own(Box::new(Own { value: text.into().into(), written: Written::Never })))
    }

    /// For markup in which a carriage return cannot be escaped, and so is a line end.
    fn of_lines(text: &str) -> Self {
        let mut value = String::new();
        chars::Version::V10.push_normalized(text, &mut value);
        Self::new(value)
    }

    /// Text that means what is `written`.
    #[inline]
    pub(crate) fn verbatim(written: Excerpt) -> Self {
        Self(Repr::Plain(written))
    }

    /// Text that is `written` and means `value`.
    pub(crate) fn read(written: Excerpt, value: &str) -> Self {
        if written.as_str() == value {
            Self::verbatim(written)
        } else {
            Self(Repr::Own(Box::new(Own { value: value.into(), written: Written::As(written) })))
        }
    }

    /// Text that has nothing to decode but line ends.
    pub(crate) fn read_lines(written: Excerpt) -> Self {
        let (version, mut value) = (written.source.version(), String::new());
        if version == chars::Version::V10 && !written.as_str().contains('\r') {
            return Self::verbatim(written);
        }
        version.push_normalized(written.as_str(), &mut value);
        Self::read(written, &value)
    }

    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Plain(excerpt) => excerpt.as_str(),
            Repr::Own(own) => &own.value,
        }
    }

    #[inline]
    pub(crate) fn written(&self) -> Option<&Excerpt> {
        match &self.0 {
            Repr::Plain(excerpt) => Some(excerpt),
            Repr::Own(own) => match &own.written {
                Written::As(excerpt) => Some(excerpt),
                Written::Never | Written::InParts(_) => None,
            },
        }
    }

    /// The text in a range of bytes, still spelt as it was read: with its references, CDATA
    /// sections and line ends. `None` if the range is out of bounds or splits a character.
    pub fn slice(&self, range: impl ops::RangeBounds<usize>) -> Option<Self> {
        let (start, end) = (range.start_bound().cloned(), range.end_bound().cloned());
        let from = self.len() - self.get((start, ops::Bound::Unbounded))?.len();
        Some(self.cut(from..from + self.get((start, end))?.len()))
    }

    /// The texts that it was joined from, or else itself.
    #[inline]
    pub(crate) fn parts(&self) -> &[Self] {
        match &self.0 {
            Repr::Own(own) => match &own.written {
                Written::InParts(parts) => parts,
                Written::Never | Written::As(_) => std::slice::from_ref(self),
            },
            Repr::Plain(_) => std::slice::from_ref(self),
        }
    }

    /// One text of several, each of which keeps its spelling.
    pub(crate) fn joined(texts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        texts.into_iter().for_each(|text| parts.extend_from_slice(text.parts()));
        parts.retain(|part| !part.is_nothing());
        if parts.len() < 2 {
            return parts.pop().unwrap_or_else(|| Self::new(""));
        }
        let value = parts.iter().map(Self::as_str).collect::<String>().into();
        Self(Repr::Own(Box::new(Own { value, written: Written::InParts(parts.into()) })))
    }

    /// Whether it writes nothing. The reference to an empty entity is an empty text that does.
    pub(crate) fn is_nothing(&self) -> bool {
        self.is_empty() && self.is_layout()
    }

    /// Whether it is white space that is written as such.
    pub(crate) fn is_layout(&self) -> bool {
        let is_blank = |part: &Self| chars::is_blank(part.written().map_or(part, Excerpt::as_str));
        self.parts().iter().all(is_blank)
    }
}

impl ops::Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Text {}

impl PartialEq<str> for Text {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Text {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl hash::Hash for Text {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

/// A comment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comment(pub(crate) Text);

impl Comment {
    /// A comment with this text. Writing fails if it has `--` in it or ends in `-`.
    pub fn new(text: impl Into<String>) -> Self {
        Self(Text::of_lines(&text.into()))
    }

    /// The text between `<!--` and `-->`.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// A processing instruction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ProcessingInstruction(pub(crate) Text);

impl ProcessingInstruction {
    /// `<?target data?>`. Writing fails if `target` is no name or `data` has `?>` in it.
    pub fn new(target: &str, data: &str) -> Self {
        let separator = if data.is_empty() { "" } else { " " };
        // A no-break space keeps a bad target in one piece, for the writer to refuse.
        let target = target.replace([' ', '\t', '\n', '\r'], "\u{A0}");
        Self(Text::of_lines(&[&target, separator, data].concat()))
    }

    /// The name after `<?`.
    pub fn target(&self) -> &str {
        &self.0[..self.0.bytes().position(chars::is_space).unwrap_or(self.0.len())]
    }

    /// What follows the target and its white space.
    pub fn data(&self) -> &str {
        self.0[self.target().len()..].trim_start_matches([' ', '\t', '\n', '\r'])
    }
}

/// A reference to an entity that could not be resolved. Only lenient reading yields one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EntityReference(pub(crate) Text);

impl EntityReference {
    /// The name between `&` and `;`.
    pub fn name(&self) -> &str {
        &self.0
    }
}
