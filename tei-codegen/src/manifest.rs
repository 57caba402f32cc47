//! The `Cargo.toml` of a generated crate.

use std::path::Path;

use crate::Error;
use crate::files::MARK;
use crate::names::ident::unreserved;

pub(crate) fn manifest(name: &str, runtime_path: Option<&Path>) -> Result<String, Error> {
    let is_legal = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b));
    let is_taken = unreserved(name) != name
        || matches!(&*name.replace('-', "_"), "std" | "core" | "alloc" | "test" | "tei_runtime");
    if !is_legal || is_taken {
        let cause = if is_taken {
            "it is reserved"
        } else {
            "it must start with a letter and have only letters, digits, `-` and `_`"
        };
        return Err(Error::Config(format!(
            "error: `{name}` cannot be the name of a crate: {cause}"
        )));
    }
    let path = runtime_path
        .map(|path| format!(", path = {}", toml::Value::from(path.to_string_lossy().into_owned())))
        .unwrap_or_default();
    let library = name.replace('-', "_").to_lowercase();
    let (version, rust_version) = (env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_RUST_VERSION"));
    Ok(format!(
        r#"# {MARK}

[package]
name = "{name}"
version = "0.1.0"
edition = "2024"
rust-version = "{rust_version}"

[lib]
name = "{library}"

[features]
serde = ["tei-runtime/serde"]

[dependencies]
tei-runtime = {{ version = "={version}"{path} }}
"#
    ))
}
