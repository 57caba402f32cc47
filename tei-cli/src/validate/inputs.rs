//! From the paths on the command line to the documents to check.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::globs::{Glob, Globs};
use crate::paths;
use crate::project::Project;

pub(super) enum Input {
    Stdin,
    /// A regular file, and no link to one.
    File(PathBuf),
    /// A link, a pipe, or a path at which there is nothing.
    Other(PathBuf),
    /// A folder that cannot be listed or has no document, with the cause.
    Unreadable(PathBuf, String),
}

impl Input {
    pub(super) fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdin => None,
            Self::File(path) | Self::Other(path) | Self::Unreadable(path, _) => Some(path),
        }
    }

    /// The path, if it can be read more than once.
    pub(super) fn file(&self) -> Option<&Path> {
        self.path().filter(|path| matches!(self, Self::File(_)) || path.is_file())
    }

    pub(super) fn size(&self) -> u64 {
        self.path().and_then(|path| path.metadata().ok()).map_or(0, |found| found.len())
    }

    pub(super) fn name(&self) -> String {
        self.path().map_or("<stdin>".to_owned(), |path| path.display().to_string())
    }
}

/// Whether standard input is a pipe or a file, in which a document may be waiting.
#[cfg(unix)]
pub(super) fn is_piped() -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;
    let file = std::io::stdin().as_fd().try_clone_to_owned().map(std::fs::File::from);
    file.and_then(|file| file.metadata()).is_ok_and(|found| !found.file_type().is_char_device())
}

/// Whether a document may be waiting on standard input.
#[cfg(not(unix))]
pub(super) fn is_piped() -> bool {
    !std::io::IsTerminal::is_terminal(&std::io::stdin())
}

fn has_usual_ending(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("xml") || it.eq_ignore_ascii_case("tei"))
}

/// Which of the files in a folder are documents. A flag takes the place of its key in `tei.toml`.
pub(super) struct Selection {
    include: Globs,
    exclude: Globs,
    is_include_given: bool,
    is_exclude_given: bool,
    home: PathBuf,
}

impl Selection {
    pub(super) fn new(
        project: Option<&Project>,
        include: &[Glob],
        exclude: &[Glob],
        paths: &[PathBuf],
    ) -> Self {
        // The globs of flags start at the working directory, or at a folder that is named.
        let named = paths.iter().filter(|path| path.is_dir()).map(|path| paths::absolute(path));
        let folders: Vec<_> = [paths::here().to_owned()].into_iter().chain(named).collect();
        let globs = |given: &[Glob], configured: Option<&Globs>| match given {
            [] => configured.cloned().unwrap_or_default(),
            all => Globs { all: all.to_vec(), folders: folders.clone() },
        };
        let home = project.filter(|_| include.is_empty()).map_or(paths::here(), |it| &it.root);
        Self {
            is_include_given: !include.is_empty(),
            is_exclude_given: !exclude.is_empty(),
            include: globs(include, project.map(|project| &project.include)),
            exclude: globs(exclude, project.map(|project| &project.exclude)),
            home: home.to_owned(),
        }
    }

    /// A glob that matches a folder stands for the usual files in it.
    fn includes(&self, path: &Path) -> bool {
        self.include.matches(path)
            || (has_usual_ending(path) && (self.include.is_empty() || self.include.covers(path)))
    }

    /// The documents when no path is named.
    pub(super) fn all(&self) -> Vec<Input> {
        let shown = |path: &Path| paths::relative(path, paths::here());
        let mut starts: Vec<_> =
            self.include.all.iter().map(|it| paths::absolute(&self.home.join(&it.start))).collect();
        starts.extend(starts.is_empty().then(|| self.home.clone()));
        starts.sort();
        starts.dedup_by(|inner, outer| {
            inner.strip_prefix(outer).is_ok_and(|rest| !rest.ancestors().any(paths::is_hidden))
        });
        let starts = starts.iter().filter(|start| start.exists());
        let found = starts.flat_map(|start| self.walk(start, &|path| self.includes(path), &shown));
        self.or_complaint(found.collect(), paths::folder_of(&shown(&self.home).join("-")))
    }

    pub(super) fn expand(&self, paths: &[PathBuf], is_forced: bool) -> Vec<Input> {
        let is_passed_over = |file: &Path| {
            let path = paths::absolute(file);
            self.exclude.covers(&path) || (is_forced && !self.includes(&path))
        };
        let expand_one = |path: &PathBuf| match path {
            _ if path.as_os_str() == "-" => vec![Input::Stdin],
            _ if path.is_dir() => self.in_folder(path),
            _ if (is_forced || self.is_exclude_given) && is_passed_over(path) => Vec::new(),
            _ if path.symlink_metadata().is_ok_and(|it| it.is_file()) => {
                vec![Input::File(path.clone())]
            }
            _ => vec![Input::Other(path.clone())],
        };
        paths.iter().flat_map(expand_one).collect()
    }

    fn in_folder(&self, folder: &Path) -> Vec<Input> {
        let start = paths::absolute(folder);
        let shown = |path: &Path| folder.join(path.strip_prefix(&start).unwrap_or(path));
        let mut found = self.walk(&start, &|path| self.includes(path), &shown);
        // A folder that is none of the project's is still meant, if it is named.
        if found.is_empty() && !self.is_include_given {
            let exclude = Some(&self.exclude)
                .filter(|it| self.is_exclude_given || !it.covers(&start.join("-")));
            let (include, exclude) = (Globs::default(), exclude.cloned().unwrap_or_default());
            let usual = Self { include, exclude, home: start.clone(), ..*self };
            found = usual.walk(&start, &|path| self.includes(path), &shown);
            if found.is_empty() {
                found = usual.walk(&start, &has_usual_ending, &shown);
            }
        }
        self.or_complaint(found, folder)
    }

    fn or_complaint(&self, inputs: Vec<Input>, folder: &Path) -> Vec<Input> {
        let cause = match self.include.is_empty() && self.exclude.is_empty() {
            true => "the folder has no .xml or .tei file; --include takes others",
            false => "no file in the folder is included and not excluded",
        };
        if inputs.is_empty() {
            vec![Input::Unreadable(folder.to_owned(), cause.to_owned())]
        } else {
            inputs
        }
    }

    /// The documents under an absolute path, by name. Hidden entries and links to folders are
    /// passed over.
    fn walk(
        &self,
        start: &Path,
        is_document: &dyn Fn(&Path) -> bool,
        shown: &dyn Fn(&Path) -> PathBuf,
    ) -> Vec<Input> {
        let is_wanted = |entry: &DirEntry| match entry.depth() {
            0 => !self.exclude.covers(entry.path()),
            _ => !paths::is_hidden(entry.path()) && !self.exclude.matches(entry.path()),
        };
        // Most files are in the folder of the one before.
        let (mut folder, mut shown_folder) = (PathBuf::new(), PathBuf::new());
        let mut shown_file = |entry: &DirEntry| {
            let parent = paths::folder_of(entry.path());
            if parent.as_os_str() != folder.as_os_str() {
                (folder, shown_folder) = (parent.to_owned(), shown(parent));
            }
            shown_folder.join(entry.file_name())
        };
        let input = |entry: walkdir::Result<DirEntry>| match entry {
            Ok(entry) => {
                // A dangling link is a document that cannot be read; a pipe would never end.
                let path = entry.path();
                let is_file = || entry.file_type().is_file() || path.is_file() || !path.exists();
                let is_regular = entry.file_type().is_file() && !entry.path_is_symlink();
                let make = if is_regular { Input::File } else { Input::Other };
                (is_document(path) && is_file()).then(|| make(shown_file(&entry)))
            }
            Err(error) => {
                let cause = error.io_error().map_or(error.to_string(), ToString::to_string);
                Some(Input::Unreadable(shown(error.path().unwrap_or(start)), cause))
            }
        };
        WalkDir::new(start)
            // Within a folder that is the order of the names, which are slower to get at.
            .sort_by(|left, right| left.path().as_os_str().cmp(right.path().as_os_str()))
            .into_iter()
            .filter_entry(is_wanted)
            .filter_map(input)
            .collect()
    }
}
