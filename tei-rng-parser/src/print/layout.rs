//! Breaks text into lines: a group goes on one line if it fits, and else breaks at all its gaps.

const WIDTH: usize = 90;

pub(super) enum Doc {
    Text(String),
    /// A space, or a new line.
    Gap,
    /// Always a new line.
    Break,
    /// Parts whose new lines are indented by so much more.
    Indented(usize, Vec<Doc>),
    Group(Vec<Doc>),
}

impl<T: Into<String>> From<T> for Doc {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Doc {
    /// `open`, the parts indented between gaps, and `close`.
    pub(super) fn bracketed(open: impl Into<Self>, parts: Vec<Self>, close: &str) -> Self {
        let inner = [Self::Gap].into_iter().chain(parts).collect();
        Self::Group(vec![open.into(), Self::Indented(2, inner), Self::Gap, close.into()])
    }

    /// What is left of `room` after this on one line.
    fn fit(&self, room: usize) -> Option<usize> {
        match self {
            Self::Text(text) => room.checked_sub(text.chars().count()),
            Self::Gap => room.checked_sub(1),
            Self::Break => None,
            Self::Indented(_, parts) | Self::Group(parts) => {
                parts.iter().try_fold(room, |room, part| part.fit(room))
            }
        }
    }

    pub(super) fn render(&self) -> String {
        let mut out = String::new();
        self.write(&mut out, 0, true);
        out
    }

    fn write(&self, out: &mut String, indent: usize, broken: bool) {
        match self {
            Self::Text(text) => out.push_str(text),
            Self::Gap if !broken => out.push(' '),
            Self::Gap | Self::Break => {
                if out.trim_end_matches(' ').ends_with('\n') {
                    out.truncate(out.trim_end_matches(' ').len());
                }
                out.push('\n');
                out.extend(std::iter::repeat_n(' ', indent));
            }
            Self::Indented(more, parts) => {
                parts.iter().for_each(|part| part.write(out, indent + more, broken))
            }
            Self::Group(parts) => {
                let column = out.chars().rev().take(WIDTH).take_while(|&c| c != '\n').count();
                let broken = broken && self.fit(WIDTH - column).is_none();
                parts.iter().for_each(|part| part.write(out, indent, broken));
            }
        }
    }
}
