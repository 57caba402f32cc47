//! Puts text from a schema into documentation, where it must stay text: no link, no HTML, no test.

use proc_macro2::TokenStream;
use quote::quote;

const WIDTH: usize = 92;

/// Drops the characters that the compiler refuses in a comment or that would reorder the line.
fn is_printable(c: &char) -> bool {
    !c.is_control() && !matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// `text` as inline code.
pub(super) fn code(text: &str) -> String {
    let text: String = text
        .chars()
        .map(|c| if c.is_whitespace() { ' ' } else { c })
        .filter(is_printable)
        .collect();
    let (fence, padding) =
        (fence(&text, 1), if text.contains('`') || text.is_empty() { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}

/// `text` as a block of code that is not run.
pub(super) fn block(text: &str) -> String {
    let lines = text.lines().map(|line| {
        line.replace('\t', " ").chars().filter(is_printable).collect::<String>() + "\n"
    });
    format!("{fence}text\n{}{fence}", lines.collect::<String>(), fence = fence(text, 3))
}

fn word(word: &str) -> String {
    if word.contains("://") {
        return code(word);
    }
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let mut out = String::new();
    for (at, c) in word.char_indices().filter(|(_, c)| is_printable(c)) {
        // Any word may come to stand first in a line, where these start a list or a heading.
        let starts_block = (at == 0 && matches!(c, '-' | '+' | '=' | '#' | ':'))
            || (matches!(c, '.' | ')') && at + 1 == word.len() && is_number(&word[..at]));
        if starts_block
            || matches!(c, '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '~' | '&')
        {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

/// A description on one line, for a table.
pub(super) fn inline(text: &str) -> String {
    text.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

/// Makes Markdown safe in a cell of a table, where even code may not have a bare `|`.
pub(super) fn cell(markdown: &str) -> String {
    markdown.replace("\\|", "|").replace('|', "\\|")
}

/// Pieces of Markdown, joined by spaces into lines.
pub(super) fn wrapped(pieces: impl IntoIterator<Item = String>) -> String {
    let (mut out, mut column) = (String::new(), 0);
    for piece in pieces {
        let length = piece.chars().count();
        if column > 0 {
            let fits = column + length < WIDTH;
            out.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        out.push_str(&piece);
        column += length;
    }
    out
}

/// A description as paragraphs, the first of them after `lead`, which is Markdown. Without a
/// description, `lead` is followed by `otherwise`.
pub(super) fn described(lead: &str, description: &str, otherwise: &str) -> String {
    let text = if description.is_empty() { otherwise } else { description };
    let mut lead = Some(format!("{lead}:")).filter(|_| !lead.is_empty());
    let paragraphs = text.lines().map(|paragraph| {
        wrapped(lead.take().into_iter().chain(paragraph.split_whitespace().map(word)))
    });
    paragraphs.collect::<Vec<_>>().join("\n\n")
}

pub(super) fn doc_lines(markdown: &str) -> impl Iterator<Item = String> {
    markdown.lines().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") })
}

/// Markdown as `///` comments.
pub(super) fn docs(markdown: &str) -> TokenStream {
    let lines = doc_lines(markdown);
    quote!(#(#[doc = #lines])*)
}

/// `#[doc(alias)]`, so that a search for the schema's name finds the item.
pub(super) fn alias(schema_name: &str, rust_name: &str) -> TokenStream {
    if schema_name == rust_name { quote!() } else { quote!(#[doc(alias = #schema_name)]) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_description_stays_text() {
        assert_eq!(
            described("", "see [x](y), <b>*it*</b> at http://example.org\n- 1. ```", ""),
            "see \\[x\\](y), \\<b\\>\\*it\\*\\</b\\> at `http://example.org`\n\n\\- 1\\. \\`\\`\\`"
        );
    }

    #[test]
    fn code_cannot_end_its_own_fence() {
        assert_eq!(code("a`b"), "`` a`b ``");
        assert_eq!(block("```\nx"), "````text\n```\nx\n````");
    }
}
