//! Values that trip validators.

use tei_types::data::{Count, ListType, Numeric, Pointer, TemporalW3c, TitleLevel, Word};
use tei_types::prelude::*;
use tei_types::{Rdg, validate};

use crate::common::with_paragraph;

#[test]
fn hard_values_get_the_right_verdict() {
    for (element, is_valid) in [
        ("ptr target='%zz'", false),
        ("ptr target='%41 é.xml#x'", true),
        ("ptr target='#a#b'", false),
        // A no-break space is not `\s`, but it is a separator to `\p{Z}`.
        ("ptr target='a&#xA0;b'", true),
        ("seg type='a&#xA0;b'", false),
        ("seg type='e&#x301;'", true),
        ("seg type=' a '", true),
        // A format character is in `\p{C}`, although Jing on Java 9 and later lets it pass.
        ("seg type='a&#x200B;b'", false),
        ("date when='--05-28'", true),
        ("date when='2020-02-29'", true),
        ("date when='2021-02-29'", false),
        ("date when='0000'", false),
        ("date when='-0044-03-15'", true),
        ("seg xml:lang=''", true),
        ("seg xml:lang='en_GB'", false),
        ("seg xml:id='1a'", false),
        ("num value='1/3'", true),
    ] {
        let report = validate(with_paragraph(&format!("<{element}/>")));
        assert_eq!(report.is_valid(), is_valid, "{element}: {report}");
    }
}

#[test]
fn a_no_break_space_does_not_split_a_list() {
    let rdg: Rdg = "<rdg wit='#A&#xA0;B\t#C'/>".parse().unwrap();
    assert_eq!(rdg.wit().collect::<Vec<_>>(), ["#A\u{A0}B", "#C"]);
}

#[test]
fn a_count_may_have_forty_digits() {
    let digits = "1234567890".repeat(4);
    let rdg: Rdg = format!("<rdg varSeq='{digits}'/>").parse().unwrap();
    let count = rdg.var_seq().unwrap();
    assert_eq!((count.as_str(), count.to_u64()), (&*digits, None));
}

#[test]
fn a_datatype_is_checked_when_it_is_made() {
    assert_eq!(" +07 ".parse::<Count>().unwrap().to_u64(), Some(7));
    assert_eq!("1/4".parse::<Numeric>().unwrap().to_f64(), Some(0.25));
    assert!("1999-13".parse::<TemporalW3c>().is_err() && "a b".parse::<Pointer>().is_err());
    let error = "".parse::<Word>().unwrap_err().to_string();
    assert_eq!(
        error,
        "\"\" is not a valid `Word`; expected a word without spaces (it may not be empty)"
    );
}

#[test]
fn listed_values_are_enums() {
    assert_eq!("m".parse(), Ok(TitleLevel::M));
    assert!("book".parse::<TitleLevel>().is_err());
    assert_eq!(" gloss".parse(), Ok(ListType::Gloss));
    assert_eq!("errands".parse(), Ok(ListType::Other("errands".parse().unwrap())));
    assert!("two words".parse::<ListType>().is_err());
}
