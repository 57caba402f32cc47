//! From the paths on the command line to the documents to check.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

pub(super) enum Input {
    Stdin,
    File(PathBuf),
    /// A folder that cannot be listed or has no document, with the cause.
    Unreadable(PathBuf, String),
}

impl Input {
    pub(super) fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdin => None,
            Self::File(path) | Self::Unreadable(path, _) => Some(path),
        }
    }

    pub(super) fn size(&self) -> u64 {
        self.path().and_then(|path| path.metadata().ok()).map_or(0, |found| found.len())
    }

    pub(super) fn name(&self) -> String {
        self.path().map_or("<stdin>".to_owned(), |path| path.display().to_string())
    }
}

pub(super) fn expand(paths: &[PathBuf]) -> Vec<Input> {
    let expand_one = |path: &PathBuf| match path {
        _ if path.as_os_str() == "-" => vec![Input::Stdin],
        _ if path.is_dir() => in_folder(path),
        _ => vec![Input::File(path.clone())],
    };
    paths.iter().flat_map(expand_one).collect()
}

/// The documents under a folder, by name. Hidden entries and links to folders are passed over.
fn in_folder(folder: &Path) -> Vec<Input> {
    let is_visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let is_document = |path: &Path| {
        path.extension().is_some_and(|found| {
            found.eq_ignore_ascii_case("xml") || found.eq_ignore_ascii_case("tei")
        })
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible);
    let input = |entry: walkdir::Result<DirEntry>| match entry {
        // A dangling link is a document that cannot be read; a pipe would never end.
        Ok(entry) => Some(entry.into_path())
            .filter(|path| is_document(path) && (path.is_file() || !path.exists()))
            .map(Input::File),
        Err(error) => {
            let cause = error.io_error().map_or(error.to_string(), ToString::to_string);
            Some(Input::Unreadable(error.path().unwrap_or(folder).to_owned(), cause))
        }
    };
    let inputs: Vec<_> = entries.filter_map(input).collect();
    if inputs.is_empty() {
        vec![Input::Unreadable(folder.to_owned(), "the folder has no .xml or .tei file".to_owned())]
    } else {
        inputs
    }
}
