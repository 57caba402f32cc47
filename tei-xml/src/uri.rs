//! URI references: what they name, and whether that may be read.

use std::path::{Component, Path, PathBuf};
use std::{fmt, io};

use oxiri::IriRef;

/// What a relative reference starts from, or what a reference names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    /// A file. As a base only its folder counts, so a folder ends in the file name `-`.
    File(PathBuf),
    /// Something on another machine, or a URN.
    Remote(String),
}

impl Address {
    /// The base of references that start in a folder.
    pub fn in_folder(folder: &Path) -> Self {
        Self::File(folder.join("-"))
    }

    /// The base of a document: its file, or for one that has none, the root.
    pub fn of_document(file: Option<&Path>, root: Option<&Path>) -> Self {
        let in_root = || Self::in_folder(root.unwrap_or(Path::new("")));
        file.map_or_else(in_root, |file| Self::File(file.to_owned()))
    }

    /// What `reference` names from here.
    #[must_use]
    pub fn join(&self, reference: &str) -> Self {
        match (self, local_path(reference)) {
            _ if reference.is_empty() => self.clone(),
            (Self::Remote(base), _) if scheme(reference).is_none() => {
                Self::Remote(resolved(base, reference))
            }
            (_, None) => Self::Remote(reference.to_owned()),
            (base, Some(relative)) => {
                let folder = if let Self::File(file) = base { file.parent() } else { None };
                let is_folder = matches!(reference.rsplit('/').next(), Some("" | "." | ".."));
                // Dots are taken from the text, as RFC 3986 says, whatever folders and links there are.
                let path = followed(folder.unwrap_or(Path::new("")).to_owned(), &relative);
                if is_folder { Self::in_folder(&path) } else { Self::File(path) }
            }
        }
    }
}

/// `reference` made absolute by RFC 3986. Neither need be a valid URI.
pub fn resolved(base: &str, reference: &str) -> String {
    IriRef::parse_unchecked(base)
        .resolve_unchecked(&IriRef::parse_unchecked(reference))
        .into_inner()
}

/// The `file:` URI of a path.
pub fn file_uri(path: &Path) -> String {
    let absolute = without_dots(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
    let text = absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~!$&'()*+,;=:@".contains(&byte);
    format!("file:///{}", percent_encoded(text.trim_start_matches('/'), is_plain))
}

/// `text` with `%20` and the like for each byte that is not plain. Only ASCII can be.
pub fn percent_encoded(text: &str, is_plain: fn(u8) -> bool) -> String {
    let mut encoded = String::with_capacity(text.len());
    for byte in text.bytes() {
        match byte.is_ascii() && is_plain(byte) {
            true => encoded.push(byte.into()),
            false => encoded += &format!("%{byte:02X}"),
        }
    }
    encoded
}

/// Whether a text is an IRI reference by RFC 3987, but for the spaces that XML Schema lets it have.
pub fn is_reference(text: &str) -> bool {
    IriRef::parse(percent_encoded(text, |byte| !b" <>\"{}|\\^`".contains(&byte))).is_ok()
}

/// The scheme of an absolute URI, and what follows its colon.
pub fn scheme(href: &str) -> Option<(&str, &str)> {
    href.split_once(':').filter(|(scheme, _)| {
        // One letter is a Windows drive.
        scheme.len() > 1 && scheme.bytes().all(|b| b.is_ascii_alphanumeric() || b"+-.".contains(&b))
    })
}

/// Why a reference is not followed. It displays as the end of a sentence about the reference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It names this URL, which nothing maps to a file.
    Remote(String),
    /// The input is no file, and no root is set.
    NoRoot,
    /// It leads out of this folder.
    Outside(PathBuf),
    /// There is no such file.
    Absent,
    /// It is mapped to this path, where there is no file.
    MappedToNothing(PathBuf),
    /// It is a folder, a pipe or a device.
    Irregular,
    /// The operating system refuses, in these words.
    Unreadable(String),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Remote(_) => f.write_str("is remote, and the network is never used"),
            Self::NoRoot => {
                f.write_str("is not opened, because the input is no file and no root folder is set")
            }
            Self::Outside(root) => write!(f, "is outside the root folder {}", root.display()),
            Self::Absent => f.write_str("does not exist"),
            Self::MappedToNothing(path) => {
                write!(f, "is mapped to {}, which does not exist", path.display())
            }
            Self::Irregular => f.write_str("is not a regular file"),
            Self::Unreadable(cause) => write!(f, "cannot be read: {cause}"),
        }
    }
}

/// A regular file that may be read.
#[derive(Clone, Debug)]
pub struct Located {
    /// The path as it was reached, for messages and further references.
    pub path: PathBuf,
    /// The path without links.
    pub canonical: PathBuf,
}

impl Located {
    /// The file at `path`, which must lie under one of `folders` if there are any.
    pub fn under(path: PathBuf, folders: &[&Path]) -> Result<Self, Refusal> {
        Self::of_kind(path, folders, Path::is_file)
    }

    pub(crate) fn of_kind(
        path: PathBuf,
        folders: &[&Path],
        is_wanted: fn(&Path) -> bool,
    ) -> Result<Self, Refusal> {
        let real = |folder: &Path| folder.join(".").canonicalize();
        let allowed: Vec<_> = folders.iter().filter_map(|folder| real(folder).ok()).collect();
        let check = |real: &Path| match folders.first() {
            Some(first) if !allowed.iter().any(|folder| real.starts_with(folder)) => {
                Err(Refusal::Outside(allowed.first().map_or(*first, PathBuf::as_path).to_owned()))
            }
            _ => Ok(()),
        };
        let canonical = match path.canonicalize() {
            Ok(canonical) => canonical,
            Err(error) => {
                // A file outside gets the same answer whether it exists or not.
                path.ancestors()
                    .find_map(|part| real(part).ok())
                    .map_or(Ok(()), |it| check(&it))?;
                return Err(match error.kind() {
                    io::ErrorKind::NotFound => Refusal::Absent,
                    _ => Refusal::Unreadable(error.to_string()),
                });
            }
        };
        check(&canonical)?;
        if !is_wanted(&canonical) {
            return Err(Refusal::Irregular);
        }
        let tidy = Some(without_dots(&path)).filter(|tidy| {
            // `link/..` is not `.`, so the shorter path must be shown to be the same file.
            *tidy == path || tidy.canonicalize().is_ok_and(|real| real == canonical)
        });
        Ok(Self { path: tidy.unwrap_or(path), canonical })
    }
}

/// The path that a URI reference names, or `None` if it names something on another machine.
pub fn local_path(href: &str) -> Option<PathBuf> {
    let path = match scheme(href) {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
            let path = rest.strip_prefix("//localhost").unwrap_or(rest);
            let path = path.strip_prefix("//").filter(|path| path.starts_with('/')).unwrap_or(path);
            let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
            if has_drive { path.trim_start_matches('/') } else { path }
        }
        Some(_) => return None,
        None => href,
    };
    let path = percent_decoded(path);
    let is_separator = |b: &u8| matches!(b, b'/' | b'\\');
    let names_host = path.len() > 1 && path.as_bytes()[..2].iter().all(is_separator);
    (!names_host).then(|| path.into())
}

/// `text` with its `%20` and the like replaced, unless that would not be UTF-8.
pub fn percent_decoded(text: &str) -> String {
    if !text.contains('%') {
        return text.to_owned();
    }
    let mut bytes = Vec::with_capacity(text.len());
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        let digits = text.get(at + 1..at + 3).filter(|d| d.bytes().all(|b| b.is_ascii_hexdigit()));
        match digits.filter(|_| byte == b'%').and_then(|d| u8::from_str_radix(d, 16).ok()) {
            Some(decoded) => {
                bytes.push(decoded);
                at += 3;
            }
            None => {
                bytes.push(byte);
                at += 1;
            }
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

/// `path` without `.`, and without `..` after a name.
pub fn without_dots(path: &Path) -> PathBuf {
    followed(PathBuf::new(), path)
}

fn followed(mut tidy: PathBuf, path: &Path) -> PathBuf {
    for component in path.components() {
        match (component, tidy.components().next_back()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(tidy.pop()),
            _ => tidy.push(component),
        }
    }
    tidy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_from_a_remote_base_is_remote() {
        let base = Address::Remote("https://example.org/a/b/c.xml".to_owned());
        assert_eq!(
            base.join("../é f.xml"),
            Address::Remote("https://example.org/a/é f.xml".into())
        );
        assert_eq!(base.join("/etc/x"), Address::Remote("https://example.org/etc/x".into()));
        assert_eq!(base.join("file:///a/").join("b"), Address::File("/a/b".into()));
    }

    #[test]
    fn only_local_references_become_paths() {
        assert_eq!(local_path("my%20notes/100%.xml").unwrap().to_str(), Some("my notes/100%.xml"));
        assert_eq!(local_path("file:///data/a.xml").unwrap().to_str(), Some("/data/a.xml"));
        for remote in
            ["https://example.org/a", "//host/a", "file://host/a", r"\\host\a", "%2F/host"]
        {
            assert_eq!(local_path(remote), None, "{remote}");
        }
    }
}
