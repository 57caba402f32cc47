//! Opens the files that a document refers to, but only under one root.

use std::io::{self, Read};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use super::decode::{self, Decoded};
use super::prolog::Declaration;
use super::{Fault, Session, Stopped, input};
use crate::Code;

/// A file that was read.
pub(super) struct File {
    /// The path as the document reaches it, for messages and further references.
    pub(super) path: Arc<Path>,
    pub(super) canonical: PathBuf,
    pub(super) bytes: Vec<u8>,
}

/// An external entity or DTD: decoded, its characters checked, its text declaration passed.
pub(super) struct ExternalText {
    pub(super) path: Arc<Path>,
    pub(super) text: Arc<str>,
    pub(super) start: usize,
}

/// Why a file was not read. It is no error unless the document needs the file.
pub(super) struct Unavailable(String);

impl fmt::Display for Unavailable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Session {
    /// Reads the file that the URI reference `href` names in the file `base`.
    pub(super) fn open(
        &mut self,
        href: &str,
        base: Option<&Path>,
        span: Range<usize>,
    ) -> Result<Result<File, Unavailable>, Fault> {
        self.includes += 1;
        if self.includes > self.options.max_includes {
            let limit = self.options.max_includes;
            let message = format!("the document passes the limit of {limit} includes");
            return Err(Fault::new(Code::Limit, span, message));
        }
        let (path, canonical) = match self.locate(href, base) {
            Ok(found) => found,
            Err(reason) => return Ok(Err(Unavailable(format!("`{href}` {reason}")))),
        };
        let bytes = match read_bounded(&canonical, self.options.max_size) {
            Ok(Some(bytes)) => bytes,
            Ok(None) => return Err(input::too_large(&format!("`{href}`"), &self.options, span)),
            Err(error) => return Ok(Err(Unavailable(format!("`{href}` cannot be read: {error}")))),
        };
        if self.files_read.insert(canonical.clone()) {
            self.bytes_read += bytes.len() as u64;
        }
        self.spend(bytes.len(), span)?;
        Ok(Ok(File { path: path.into(), canonical, bytes }))
    }

    fn locate(&self, href: &str, base: Option<&Path>) -> Result<(PathBuf, PathBuf), String> {
        let folder = |file: &Path| file.parent().unwrap_or(Path::new("")).to_owned();
        let relative = local_path(href).ok_or("is remote, and the network is never used")?;
        let root = (self.options.root.clone())
            .or_else(|| self.document_path().map(|file| folder(file)))
            .ok_or("is not opened, because the input is no file and no root folder is set")?;
        let path = base.map_or(root.clone(), folder).join(relative);
        let real_root = root.join(".").canonicalize();
        let real_root = real_root.map_err(|error| format!("has no root folder: {error}"))?;
        let outside = || format!("is outside the root folder {}", real_root.display());
        // A file outside the root gets the same answer whether it exists or not.
        let canonical = path.canonicalize().map_err(|error| {
            let nearest = path.ancestors().find_map(|part| part.join(".").canonicalize().ok());
            match nearest {
                Some(nearest) if !nearest.starts_with(&real_root) => outside(),
                _ if error.kind() == io::ErrorKind::NotFound => "does not exist".to_owned(),
                _ => format!("cannot be read: {error}"),
            }
        })?;
        if !canonical.starts_with(&real_root) {
            return Err(outside());
        }
        if !canonical.is_file() {
            return Err("is not a regular file".to_owned());
        }
        let tidy = Some(without_dots(&path)).filter(|tidy| {
            // `link/..` is not `.`, so the shorter path must be shown to be the same file.
            tidy.canonicalize().is_ok_and(|real| real == canonical)
        });
        Ok((tidy.unwrap_or(path), canonical))
    }

    /// Decodes `file` as an external entity or DTD. Errors are placed in the file.
    pub(super) fn external_text(
        &mut self,
        file: &File,
        version: super::chars::Version,
    ) -> Result<ExternalText, Stopped> {
        let Decoded { text, fault, .. } = decode::decode(&file.bytes);
        let checked = fault.map_or(Ok(()), Err).and_then(|()| {
            input::refuse_forbidden(&text, version)?;
            Declaration::scan(&text, true)
        });
        match checked {
            Ok(declaration) => Ok(ExternalText {
                path: file.path.clone(),
                text: text.into(),
                start: declaration.end,
            }),
            Err(fault) => {
                self.enter_file(Some(file.path.clone()));
                let stopped = self.fail(fault);
                self.leave_file(&text);
                Err(stopped)
            }
        }
    }
}

/// Reads a file, unless it has more than `limit` bytes.
pub(super) fn read_bounded(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let file = fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

/// The path that a URI reference names, or `None` if it names something on another machine.
pub fn local_path(href: &str) -> Option<PathBuf> {
    let scheme = href.split_once(':').filter(|(scheme, _)| {
        // One letter is a Windows drive.
        scheme.len() > 1 && scheme.bytes().all(|b| b.is_ascii_alphanumeric() || b"+-.".contains(&b))
    });
    let path = match scheme {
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

pub(crate) fn percent_decoded(text: &str) -> String {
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

fn without_dots(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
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
    use super::local_path;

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
