//! Whom each `witStart`, `witEnd`, `lacunaStart` and `lacunaEnd` is for.

use std::collections::HashMap;

use tei_types::prelude::*;

use crate::entry::Entry;
use crate::events::Events;
use crate::markup::Mark;
use crate::witnesses::Witnesses;

pub(crate) struct Marker {
    pub(crate) mark: Mark,
    /// Sorted. It has none if it cannot be told whom it is for.
    pub(crate) witnesses: Vec<usize>,
    /// It has a `wit` of its own.
    pub(crate) is_explicit: bool,
    /// It was paired with the last of several that were open.
    pub(crate) is_presumed: bool,
}

/// The markers by their events.
pub(crate) fn find(
    events: &Events<'_>,
    witnesses: &Witnesses<'_>,
    entries: &[Entry<'_>],
) -> HashMap<usize, Marker> {
    let readings =
        entries.iter().flat_map(|entry| &entry.readings).filter(|it| !it.witnesses.is_empty());
    let readings = HashMap::<_, _>::from_iter(readings.map(|it| (it.event, &it.witnesses)));
    let sources =
        Vec::from_iter((0..witnesses.all.len()).filter(|&it| witnesses.all[it].is_source()));
    let (mut markers, mut open) = (HashMap::new(), [Open::default(), Open::default()]);
    for (event, opening) in events.elements() {
        if is_any!(opening.element, Tei) {
            open = Default::default();
        }
        let Some(mark) = Mark::of(opening.element) else { continue };
        let mut named = witnesses.cited_by(opening.element);
        let (is_explicit, mut is_presumed) = (!named.is_empty(), false);
        if let Some(around) =
            events.ancestors(event).find_map(|it| readings.get(&it)).filter(|_| !is_explicit)
        {
            named.clone_from(around);
        }
        let open = &mut open[usize::from(mark.is_of_lacuna())];
        let is_opening = matches!(mark, Mark::WitStart | Mark::LacunaStart);
        match &sources[..] {
            _ if !named.is_empty() => {}
            [only] => named.push(*only),
            _ if is_opening => {}
            _ => {
                named = open.take_last();
                is_presumed = !named.is_empty() && !open.since.is_empty();
            }
        }
        named.sort_unstable();
        for witness in &named {
            open.since.remove(witness);
        }
        if is_opening {
            open.since.extend(named.iter().map(|&witness| (witness, open.markers.len())));
            open.markers.push(named.clone());
        }
        markers.insert(event, Marker { mark, witnesses: named, is_explicit, is_presumed });
    }
    markers
}

/// The starts of one kind that have had no end yet.
#[derive(Default)]
struct Open {
    /// The witnesses of each start.
    markers: Vec<Vec<usize>>,
    /// For each witness that is still open, its start among those.
    since: HashMap<usize, usize>,
}

impl Open {
    /// Ends the last start that is still open, and gives its witnesses: none if it named none.
    fn take_last(&mut self) -> Vec<usize> {
        while let Some(mut named) = self.markers.pop() {
            let was_bare = named.is_empty();
            named.retain(|it| {
                self.since.get(it) == Some(&self.markers.len()) && self.since.remove(it).is_some()
            });
            if was_bare || !named.is_empty() {
                return named;
            }
        }
        Vec::new()
    }
}
