//! The compiler for XSD regular expressions.
//!
//! [`parse`] reads the source, [`alphabet`] groups characters into classes, [`nfa`] builds an
//! automaton over the classes, and [`dfa`] makes it deterministic if the result is small enough.

mod alphabet;
mod blocks;
mod charset;
mod dfa;
mod nfa;
mod parse;
mod search;
#[cfg(test)]
mod tests;

use tei_runtime::internal::xsd::Regex;

use self::alphabet::Alphabet;
use self::nfa::Nfa;
pub(crate) use self::search::{Programs, Search};

/// Compiles an XML Schema 1.0 regular expression, which is anchored at both ends.
///
/// An error gives the position of a mistake, counting characters from 1, or names the limit that
/// the expression passes.
pub(crate) fn compile_regex(source: &str) -> Result<Regex, String> {
    let syntax = parse::parse(source, None)?;
    let nfa = Nfa::new(&syntax.root)?;
    let alphabet = Alphabet::new(&syntax.sets);
    let table = dfa::table(&nfa, &alphabet);
    Ok(Regex {
        source: source.to_owned().into(),
        classes: alphabet.non_ascii_runs().into(),
        ascii: alphabet.ascii_classes().into(),
        deterministic: table.is_some(),
        program: table.unwrap_or_else(|| nfa.encode(&alphabet)).into(),
    })
}
