//! Checks a document against any number of grammars and sets of rules, in one pass.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::io::{self, Read};
use std::ops::{ControlFlow, Range};
use std::path::Path;

use tei_runtime::internal::rules::Rules;
use tei_runtime::internal::schema::Tables;
use tei_runtime::internal::{Gatherer, Validator};
use tei_xml::{
    Diagnostic, Expansion, Handler, Markup, Report, Scope, Session, StartTag, Stream, TextRun,
};
use tei_xpath::Library;

/// What a document must pass. With nothing in it, that is to be well-formed.
#[derive(Clone, Default)]
pub struct Checks<'t> {
    /// The grammars. The rules in their tables do not count.
    pub grammars: Vec<&'t Tables>,
    /// The sets of rules.
    pub rules: Vec<&'t Rules>,
    /// Where the documents that rules open are kept, if for more than one run.
    pub library: Option<&'t Library>,
    /// What to tell the user about a document that is too large for rules.
    pub advice: Option<&'static str>,
}

/// A document to check.
pub struct Subject<'r> {
    /// Its bytes.
    pub reader: &'r mut dyn Read,
    /// How many they are, if that is known.
    pub size: Option<u64>,
    /// Its path and its options.
    pub session: Session,
}

/// What a check has shown of the files that make up a document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// It draws on no other.
    OneFile,
    /// It has asked for another, or its check was broken off.
    Unknown,
}

/// Takes each diagnostic as it is found, and may end the run.
type Sink<'s> = &'s mut dyn FnMut(Diagnostic) -> ControlFlow<()>;

impl<'t> Checks<'t> {
    /// The sets of rules that are not empty. With any, the document is held in memory.
    pub fn rules_to_fire(&self) -> Vec<&'t Rules> {
        self.rules.iter().copied().filter(|it| !it.rules.is_empty()).collect()
    }

    /// All that is wrong with a document.
    pub fn report(&self, subject: Subject<'_>) -> io::Result<Report> {
        let mut all = Vec::new();
        self.run(subject, None, &mut |found| {
            all.push(found);
            ControlFlow::Continue(())
        })?;
        Ok(all.into_iter().collect())
    }

    /// Checks a document, which a `further` handler hears of too.
    pub fn run(
        &self,
        Subject { reader, size, session }: Subject<'_>,
        further: Option<&mut dyn Handler>,
        sink: Sink<'_>,
    ) -> io::Result<Extent> {
        let (rules, size) = (self.rules_to_fire(), size.and_then(|it| usize::try_from(it).ok()));
        let own = Library::default();
        let (library, mut stream) = (self.library.unwrap_or(&own), Stream::new(reader, session));
        let mut gatherer = (!rules.is_empty()).then(|| {
            let (tree, text) = library.take_spare().unzip();
            stream.keep_text(text.unwrap_or_default());
            Gatherer::new(&stream.session, size.unwrap_or(0), tree, self.advice)
        });
        let mut stream = size.into_iter().fold(stream, Stream::with_size);
        let mut validators = Vec::from_iter(self.grammars.iter().map(|it| Validator::new(it)));
        let (mut further, mut repeats) =
            (further, Repeats::among(validators.len().max(rules.len())));
        loop {
            stream.fill()?;
            let outcome = match (&mut validators[..], &mut gatherer, &mut further) {
                ([only], None, None) => stream.parse(only),
                (validators, gatherer, further) => {
                    let further = further.as_mut().map(|it| &mut **it as &mut dyn Handler);
                    stream.parse(&mut All { validators, gatherer: gatherer.as_mut(), further })
                }
            };
            let mut found = stream.take_report().into_iter().filter(|it| repeats.is_new(it));
            if found.try_for_each(&mut *sink).is_break() {
                return Ok(Extent::Unknown);
            }
            repeats.forget();
            if gatherer.take_if(|it| it.has_given_up()).is_some() {
                stream.let_go();
            }
            if !matches!(outcome, Ok(true)) {
                break;
            }
        }
        let extent =
            if stream.session.has_drawn_on_files() { Extent::Unknown } else { Extent::OneFile };
        let mut sink = |it| if repeats.is_new(&it) { sink(it) } else { ControlFlow::Continue(()) };
        if let Some(tree) =
            gatherer.and_then(|it| it.fire(&rules, library, stream.parts(), &mut sink))
        {
            library.keep_spare(tree, stream.into_text());
        }
        Ok(extent)
    }
}

/// Schemas of one family say the same about many mistakes. None if there is only one.
///
/// It keeps 128 bits of each, by keys that no document can know, since there may be millions.
struct Repeats(Option<HashSet<[u64; 2]>>);

impl Repeats {
    fn among(schemas: usize) -> Self {
        Self((schemas > 1).then(HashSet::new))
    }

    fn is_new(&mut self, found: &Diagnostic) -> bool {
        self.0.as_mut().is_none_or(|seen| {
            let place =
                found.location().map(|place| (place.file().map(Path::as_os_str), place.span()));
            let key = (place, found.severity(), found.path(), found.message());
            seen.insert([0_u8, 1].map(|half| seen.hasher().hash_one((half, &key))))
        })
    }

    fn forget(&mut self) {
        self.0.iter_mut().for_each(HashSet::clear);
    }
}

/// Passes each event to all of them, in order.
struct All<'h, 't> {
    validators: &'h mut [Validator<'t>],
    gatherer: Option<&'h mut Gatherer>,
    further: Option<&'h mut dyn Handler>,
}

macro_rules! to_all {
    ($($event:ident($($argument:ident: $type:ty),*) $(passing $copy:ident)?;)*) => {$(
        #[inline]
        fn $event(&mut self, $($copy: Range<usize>,)? $($argument: $type),*) {
            for validator in &mut *self.validators {
                validator.$event($($copy.clone(),)? $($argument),*);
            }
            if let Some(gatherer) = &mut self.gatherer {
                gatherer.$event($($copy.clone(),)? $($argument),*);
            }
            if let Some(further) = &mut self.further {
                further.$event($($copy,)? $($argument),*);
            }
        }
    )*};
}

impl Handler for All<'_, '_> {
    to_all! {
        dialect(dialect: &std::sync::Arc<tei_xml::Dialect>);
        start(tag: &StartTag<'_>, session: &mut Session);
        end(scope: Scope<'_>, session: &mut Session) passing span;
        text(text: &TextRun<'_>, session: &mut Session);
        markup(markup: &Markup<'_>);
        outer_markup(markup: &Markup<'_>);
        enter(expansion: &Expansion<'_>);
        leave();
        failed_include();
        finish(session: &mut Session);
    }
}
