//! Which reading a witness, or the editor, has at an entry.

use std::ops::Range;

use crate::caveat::CaveatKind;
use crate::edition::Edition;
use crate::entry::{Claim, Content, Entry, Order, Statement};
use crate::markers::Marker;
use crate::options::Layer;
use crate::stage::Age;

/// Why a voice has a reading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ground {
    /// The entry names the witness or one of its states.
    Name,
    /// It names a group that holds it, or all that it holds, or a nested entry names it.
    Kin,
    /// It is what holds for all that are not named.
    Silence,
}

pub(crate) struct Choice {
    /// None for the base text, or for nothing.
    pub(crate) statement: Option<Statement>,
    pub(crate) ground: Ground,
    pub(crate) caveats: Vec<CaveatKind>,
    /// The other readings that it may as well have.
    pub(crate) rivals: Vec<usize>,
}

impl Choice {
    fn new(statement: Option<Statement>, ground: Ground) -> Self {
        Self { statement, ground, caveats: Vec::new(), rivals: Vec::new() }
    }

    fn with(mut self, caveat: CaveatKind, applies: bool) -> Self {
        self.caveats.extend(applies.then_some(caveat));
        self
    }

    /// Whether it is something else than the lemma.
    pub(crate) fn varies(&self, entry: &Entry<'_>) -> bool {
        match self.statement {
            Some(Statement::Reading(it)) => {
                Some(it) != entry.lemma && !entry.readings[it].repeats_lemma
            }
            other => other.is_some(),
        }
    }
}

/// A claim, placed among those of all states of one witness.
#[derive(Clone, Copy)]
struct Candidate {
    claim: Claim,
    /// The order of the claim, with the age of its siglum, and then the declaration of that.
    rank: (Order, usize),
}

/// One witness in one state, or the editor.
pub(crate) struct Voice<'a, 'd> {
    edition: &'a Edition<'d>,
    pub(crate) witness: Option<usize>,
    /// The whole witness and all its states.
    family: Vec<usize>,
    /// Its namesake and its groups, nearest first.
    kin: Vec<usize>,
    /// Which state it is, if it is one.
    age: Option<Age>,
    pub(crate) layer: Option<Layer>,
}

impl<'a, 'd> Voice<'a, 'd> {
    pub(crate) fn new(
        edition: &'a Edition<'d>,
        witness: Option<usize>,
        layer: Option<Layer>,
    ) -> Self {
        let mut voice =
            Self { edition, witness, family: Vec::new(), kin: Vec::new(), age: None, layer };
        let (Some(index), witnesses) = (witness, &edition.witnesses) else { return voice };
        let root = witnesses.all[index].base.map_or(index, |(root, _)| root);
        voice.family =
            [root].into_iter().chain(witnesses.all[root].states.iter().copied()).collect();
        voice.kin.extend(witnesses.namesake(index));
        voice.kin.extend(
            witnesses.groups_of(index).chain(witnesses.groups_of(root).filter(|_| root != index)),
        );
        voice.kin.retain(|it| !voice.family.contains(it));
        voice.age = Some(witnesses.all[index].age).filter(|&it| it != Age::Plain);
        voice.layer = layer
            .or(voice.age.map(|it| if it > Age::FirstHand { Layer::Last } else { Layer::First }));
        voice
    }

    fn names(&self) -> impl Iterator<Item = usize> {
        self.family.iter().chain(&self.kin).copied()
    }

    pub(crate) fn is_presumed(&self) -> bool {
        self.names().any(|it| self.edition.witnesses.all[it].is_presumed)
    }

    /// Whether a marker is for it. One for a corrector is not for the whole witness.
    pub(crate) fn obeys(&self, marker: &Marker) -> bool {
        let is_own = |it: &usize| {
            self.edition.witnesses.all[*it].age <= Age::FirstHand || Some(*it) == self.witness
        };
        self.names().filter(is_own).any(|it| marker.witnesses.binary_search(&it).is_ok())
    }

    pub(crate) fn choose(&self, entry: &Entry<'d>) -> Choice {
        let Some(witness) = self.witness else { return self.as_editor(entry) };
        let by_name = self.pick(entry, &self.family, Ground::Name);
        let other_layer = match by_name {
            Some(Ok(choice)) => return choice,
            other => other.and_then(Result::err),
        };
        let by_kin = self.kin.iter().find_map(|&it| self.pick(entry, &[it], Ground::Kin)?.ok());
        let choice =
            by_kin.or_else(|| self.by_members(entry, witness)).or_else(|| self.by_nested(entry));
        let has_layers = other_layer.is_some() && self.layer.is_none();
        let choice = match (choice, other_layer) {
            (Some(choice), _) => choice,
            // "y A(ac)" in a negative apparatus means that A was corrected to the lemma.
            (None, Some(known))
                if entry.is_positive
                    || !known.varies(entry)
                    || entry.lemma.is_none() && entry.anchor.is_in_place() =>
            {
                known.with(CaveatKind::OtherLayer, true)
            }
            (None, Some(_)) => self.by_silence(entry).with(CaveatKind::OtherLayer, true),
            (None, None) => self.by_silence(entry).with(CaveatKind::Unaccounted, entry.is_positive),
        };
        choice.with(CaveatKind::Correction, has_layers)
    }

    fn as_editor(&self, entry: &Entry<'d>) -> Choice {
        let choice = match entry.lemma {
            Some(lemma) => Choice::new(Some(Statement::Reading(lemma)), Ground::Silence),
            None => self.by_silence(entry),
        };
        let first = entry.readings.iter().position(|it| it.content != Content::Markers);
        match first.filter(|_| {
            choice.statement.is_none() && (entry.is_positive || self.edition.is_from_collatex)
        }) {
            Some(first) => Choice::new(Some(Statement::Reading(first)), Ground::Silence)
                .with(CaveatKind::NoLemma, true),
            None => choice,
        }
    }

    fn by_silence(&self, entry: &Entry<'d>) -> Choice {
        let is_in_place = entry.anchor.is_in_place();
        if is_in_place && let Some(Ok(choice)) = self.pick(entry, &[Claim::ANYONE], Ground::Silence)
        {
            return choice;
        }
        // A reading that is ascribed to no one stands for all the witnesses that are not named.
        let everyones = || {
            entry
                .readings
                .iter()
                .position(|it| is_in_place && !it.is_ascribed && it.content != Content::Markers)
        };
        let only = || match entry.claims_of(Claim::ANYONE) {
            [Claim { statement: Statement::Reading(only), .. }, ..] if is_in_place => Some(*only),
            _ => None,
        };
        Choice::new(
            entry.lemma.or_else(everyones).or_else(only).map(Statement::Reading),
            Ground::Silence,
        )
    }

    /// The reading of a group whose members all have the same.
    fn by_members(&self, entry: &Entry<'d>, group: usize) -> Option<Choice> {
        let of_member = |&member: &usize| {
            let voice = Voice::new(self.edition, Some(member), self.layer);
            let own = voice.pick(entry, &voice.family, Ground::Name).and_then(Result::ok);
            own.or_else(|| self.by_members(entry, member))?.statement
        };
        let mut statements = self.edition.witnesses.all[group].members.iter().map(of_member);
        let first = statements.next()??;
        statements.all(|it| it == Some(first)).then(|| Choice::new(Some(first), Ground::Kin))
    }

    /// A reading without witnesses, in which a nested entry names it.
    fn by_nested(&self, entry: &Entry<'d>) -> Option<Choice> {
        let edition = self.edition;
        let is_named_in = |Range { start, end }| {
            let nested = &edition.entries[edition.entry_from(start)..edition.entry_from(end)];
            nested.iter().any(|entry| self.names().any(|it| !entry.claims_of(it).is_empty()))
        };
        is_named_in(edition.events.inside(entry.event)).then_some(())?;
        let found = entry.readings.iter().position(|it| {
            it.witnesses.is_empty() && is_named_in(edition.events.inside(it.event))
        })?;
        Some(Choice::new(Some(Statement::Reading(found)), Ground::Kin))
    }

    /// The reading of its layer among those of some sigla. `Err` if they are all of the other layer.
    fn pick(
        &self,
        entry: &Entry<'d>,
        sigla: &[usize],
        ground: Ground,
    ) -> Option<Result<Choice, Choice>> {
        let candidate = |&claim: &Claim| {
            let age = self
                .edition
                .witnesses
                .all
                .get(claim.witness)
                .map(|it| it.age)
                .filter(|&it| it != Age::Plain);
            let order = Order { age: age.unwrap_or(claim.order.age), ..claim.order };
            Candidate { claim, rank: (order, if age.is_some() { claim.witness } else { 0 }) }
        };
        let mut all =
            Vec::from_iter(sigla.iter().flat_map(|&it| entry.claims_of(it)).map(candidate));
        let is_own = |it: &Candidate| self.age.is_some() && Some(it.claim.witness) == self.witness;
        let has_own = all.iter().any(is_own);
        if has_own {
            all.retain(is_own);
        } else if all.iter().any(|it| !it.rank.0.is_marginal()) {
            all.retain(|it| !it.rank.0.is_marginal());
        } else {
            all.retain(|it| it.rank.0.age != Age::Marginal);
        }
        let wants_last = self.age.map_or(self.layer == Some(Layer::Last), |it| it > Age::FirstHand);
        let is_other = |it: &Candidate| match it.rank.0 {
            Order { age, .. } if wants_last => age == Age::Original,
            Order { age: Age::Corrected(_), .. } => true,
            Order { age, hand, .. } => age == Age::Plain && hand > 0 && self.layer.is_some(),
        };
        let is_inferred = !has_own && all.iter().all(is_other);
        // A corrector does not know of later ones.
        if let Some(own) = self.age.zip(self.witness).filter(|_| wants_last && !has_own) {
            let is_later = |it: &Candidate| (it.rank.0.age, it.rank.1) > own;
            all.retain(|it| !is_later(it));
        }
        let ranks = || all.iter().map(|it| it.rank);
        let wanted = if wants_last { ranks().max()? } else { ranks().min()? };
        let best = all.iter().find(|it| it.rank == wanted)?;
        let differs = |it: &&Candidate| match (it.claim.statement, best.claim.statement) {
            (Statement::Reading(a), Statement::Reading(b)) => {
                let as_lemma = |it: usize| {
                    if entry.readings[it].repeats_lemma { entry.lemma } else { Some(it) }
                };
                as_lemma(a) != as_lemma(b)
            }
            (a, b) => a != b,
        };
        let has_layers = all.iter().filter(differs).any(|it| it.rank != wanted)
            || wanted.0.hand > 0
            || wanted.0.age == Age::Original;
        let rivals = || all.iter().filter(differs).filter(|it| it.rank == wanted);
        let readings = rivals().filter_map(|it| match it.claim.statement {
            Statement::Reading(index) => Some(index),
            _ => None,
        });
        let choice = Choice {
            rivals: readings.collect(),
            ..Choice::new(Some(best.claim.statement), ground)
        }
        .with(CaveatKind::RivalReadings, rivals().next().is_some())
        .with(CaveatKind::Correction, has_layers && self.layer.is_none());
        Some(if is_inferred { Err(choice) } else { Ok(choice) })
    }
}
