//! The apparatus against CollateX, teiphy and Chromium.

mod collatex;
mod page;
mod teiphy;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use serde_json::Value;

use crate::command::Tei;
use crate::data::Data;
use crate::peers;
use crate::score::Score;
use crate::scratch::output;

pub(crate) fn check(data: &Data) -> Result<Vec<Score>> {
    let (tei, scripts) = (Tei::build(data)?, Scripts::install(data)?);
    let mut scores = vec![collatex::check(data, &tei, &scripts)?];
    scores.extend(teiphy::check(data, &tei, &scripts)?);
    scores.push(page::check(data, &tei, &scripts)?);
    Ok(scores)
}

/// The scripts that ask the peers, in an environment of their own: the packages are large.
struct Scripts {
    folder: PathBuf,
    environment: PathBuf,
}

impl Scripts {
    fn install(data: &Data) -> Result<Self> {
        let folder = data.workspace.join("checks/conformance/apparatus");
        let environment = data.workspace.join("target/apparatus-peers");
        output(peers::python().args(["-m", "venv"]).arg(&environment))
            .map_err(anyhow::Error::msg)?;
        let mut pip = Command::new(environment.join("bin/pip"));
        pip.args(["install", "--quiet", "-r", "requirements.txt"]).current_dir(&folder);
        output(&mut pip).map_err(anyhow::Error::msg)?;
        Ok(Self { folder, environment })
    }

    fn run(&self, script: &str, file: &Path) -> Result<Value> {
        let mut python = Command::new(self.environment.join("bin/python"));
        let printed = output(python.arg(self.folder.join(script)).arg(file));
        Ok(serde_json::from_str(&printed.map_err(anyhow::Error::msg)?)?)
    }
}
