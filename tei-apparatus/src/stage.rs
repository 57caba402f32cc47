//! The states of a corrected witness.

use std::fmt;

/// Which state of a corrected witness a reading or a siglum stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// As first written. It displays as `ac`.
    Original,
    /// As corrected. It displays as `pc`.
    Corrected,
    /// A variant in the margin, which leaves the text as it is. It displays as `mg`.
    Marginal,
}

impl Stage {
    /// What the `type` of a reading, of its group or of a `witDetail` says.
    pub(crate) fn of_type(value: &str) -> Option<Self> {
        let letters: String = value.chars().filter(char::is_ascii_alphabetic).collect();
        match letters.to_ascii_lowercase().as_str() {
            "ac" | "antecorr" | "antecorrectionem" | "correctionoriginal" => Some(Self::Original),
            "pc" | "postcorr" | "postcorrectionem" | "correctionaltered" => Some(Self::Corrected),
            "mg" | "marg" | "margin" | "marginal" => Some(Self::Marginal),
            _ => None,
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Original => "ac",
            Self::Corrected => "pc",
            Self::Marginal => "mg",
        })
    }
}

/// The states of one witness, in the order in which they were written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Age {
    Original,
    /// Nothing is said of it.
    #[default]
    Plain,
    /// The first hand, which may also have corrected itself.
    FirstHand,
    /// By the corrector of this number.
    Corrected(u32),
    Marginal,
}

impl Age {
    pub(crate) fn of(stage: Option<Stage>) -> Self {
        match stage {
            None => Self::Plain,
            Some(Stage::Original) => Self::Original,
            Some(Stage::Corrected) => Self::Corrected(0),
            Some(Stage::Marginal) => Self::Marginal,
        }
    }

    pub(crate) fn stage(self) -> Option<Stage> {
        match self {
            Self::Original => Some(Stage::Original),
            Self::Plain | Self::FirstHand => None,
            Self::Corrected(_) => Some(Stage::Corrected),
            Self::Marginal => Some(Stage::Marginal),
        }
    }
}
