//! Finds the name that was probably meant.

/// The candidate nearest to `wrong`, if one is near enough to be a slip of the hand.
///
/// Case is ignored, and a swap of neighbours is one edit. Ties go to the first in alphabetical
/// order, so the answer does not depend on the order of the candidates.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    if wrong.len() > 4 * LONGEST {
        return None;
    }
    let typed = Vec::from_iter(wrong.chars().flat_map(char::to_lowercase));
    // A name that only lost letters may be shorter than others: `ap` is `app`.
    let allowed = |length: usize| (typed.len().max(length) / 3).min(3);
    let (mut meant, mut rows) = (Vec::new(), Default::default());
    let weigh = |candidate: &'a str| {
        let length = candidate.chars().count();
        if candidate == wrong || length.abs_diff(typed.len()) > allowed(length) {
            return None;
        }
        meant.clear();
        match candidate.is_ascii() {
            true => meant.extend(candidate.bytes().map(|it| char::from(it.to_ascii_lowercase()))),
            false => meant.extend(candidate.chars().flat_map(char::to_lowercase)),
        }
        // Among equally near names, prefer one of the same letters: `wti` is `wit`, not `wi`.
        let strangers = typed.iter().filter(|letter| !meant.contains(letter)).count();
        // Each of those takes an edit.
        let edits = (strangers <= allowed(length)).then(|| distance(&typed, &meant, &mut rows))?;
        (edits <= allowed(length))
            .then(|| (edits, strangers + typed.len().abs_diff(meant.len()), candidate))
    };
    candidates.into_iter().filter_map(weigh).min().map(|(.., candidate)| candidate)
}

/// The optimal string alignment distance. `rows` is room to work in.
fn distance(left: &[char], right: &[char], rows: &mut [Vec<usize>; 3]) -> usize {
    for row in rows.iter_mut() {
        row.clear();
        row.extend(0..=right.len());
    }
    let [older, previous, current] = rows;
    for (i, a) in left.iter().enumerate() {
        current[0] = i + 1;
        for (j, b) in right.iter().enumerate() {
            let mut best =
                (previous[j] + usize::from(a != b)).min(previous[j + 1] + 1).min(current[j] + 1);
            if i > 0 && j > 0 && *a == right[j - 1] && left[i - 1] == *b {
                best = best.min(older[j - 1] + 1);
            }
            current[j + 1] = best;
        }
        std::mem::swap(older, previous);
        std::mem::swap(previous, current);
    }
    previous[right.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_swaps_and_wrong_case() {
        assert_eq!(nearest("wti", ["wi", "wit", "with"]), Some("wit"));
        assert_eq!(nearest("P", ["q", "p"]), Some("p"));
        assert_eq!(nearest("ap", ["ab", "app"]), Some("app"));
        assert_eq!(nearest("titelstmt", ["title", "titleStmt"]), Some("titleStmt"));
    }

    #[test]
    fn does_not_guess() {
        assert_eq!(nearest("x", ["p", "q"]), None);
        assert_eq!(nearest("colour", ["corresp", "cert"]), None);
    }
}
