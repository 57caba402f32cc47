//! What `cargo xtask` shares with the programs that it runs.

pub mod api;
mod odd;
pub mod regenerate;

use std::env;
use std::path::{Path, PathBuf};

/// The checkout. Cargo says where it is now, which may not be where the program was built.
pub fn workspace() -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR")
        .map_or(PathBuf::from(env!("CARGO_MANIFEST_DIR")), PathBuf::from);
    let checkout = package.ancestors().find(|folder| folder.join("xtask").is_dir());
    checkout.unwrap_or(Path::new(".")).to_owned()
}
