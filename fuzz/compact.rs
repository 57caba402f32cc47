//! Any text is a schema or an error with a position, and a schema can be printed and compiled.

#![no_main]

use tei_codegen::{Generator, Schema};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Schema::parse(text) {
        Err(error) => assert!(error.line().is_some(), "{error}"),
        Ok(schema) => {
            Schema::parse(&schema.to_compact()).unwrap();
            if let Err(error) = Generator::new(schema).to_module() {
                assert!(matches!(error, tei_codegen::Error::Schema(_)), "{error}");
            }
        }
    }
});
