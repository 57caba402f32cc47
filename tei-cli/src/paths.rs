//! Paths as the user would write them.

use std::env;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use tei_xml::uri::without_dots;

/// The working directory, without links.
pub(crate) fn here() -> &'static Path {
    static HERE: LazyLock<PathBuf> =
        LazyLock::new(|| env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default());
    &HERE
}

/// The folder of a file.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An absolute path for `path`. A link keeps its own name.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let real = match path.file_name().filter(|_| !path.is_dir()) {
        Some(name) => folder_of(path).canonicalize().map(|folder| folder.join(name)),
        None => path.canonicalize(),
    };
    real.unwrap_or_else(|_| without_dots(&here().join(path)))
}

/// The way from `folder` to `path`. Both are absolute.
pub(crate) fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return path.to_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

/// With `/` between its parts, on any system.
pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub(crate) fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// `path` without links, if it exists.
pub(crate) fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
