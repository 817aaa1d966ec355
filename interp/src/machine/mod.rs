//! The state of a running script, and the rules by which statements change it.

mod arguments;
mod assignment;
mod calls;
mod declarations;
mod designations;
mod expressions;
mod held_code;
mod influence;
mod libraries;
mod literals;
mod marking;
mod names;
pub(crate) mod natives;
mod observer;
mod operands;
mod overloads;
mod prompt;
mod protocols;
mod rings;
mod settings;
mod statements;

use std::ops::Range;
use std::rc::{Rc, Weak};

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use arguments::NativeCall;
pub(crate) use assignment::Place;
pub use calls::STACK_SIZE;
pub(crate) use declarations::is_foreign_type;
pub(crate) use designations::Designation;
pub(crate) use libraries::Visibility;
pub(crate) use names::{Binding, Name};
use natives::Natives;
pub use observer::{Ending, Failure, Moment, Observer, Turn};
pub(crate) use observer::{Observation, Trace};
pub(crate) use operands::PastTheEnd;
pub use prompt::Happening;
pub(crate) use settings::Settings;

use crate::algebra::BaseRing;
use crate::code::{Expr, PackageId, Symbol, Symbols};
use crate::error::{Outcome, mistake};
use crate::host::Host;
use crate::printing::Printer;
use crate::values::{Attributes, Choice, Current, RecordType, Value};

pub(crate) struct Machine<'h> {
    pub host: &'h mut dyn Host,
    natives: &'static Natives,
    symbols: Symbols,
    /// What each symbol means.
    slots: Vec<names::Slot>,
    /// The symbol of `x(1)` by that of `x` and 1.
    families: FxHashMap<(Symbol, i64), Symbol>,
    /// The running procedures. Their number is the level of local names.
    frames: Vec<calls::Frame>,
    ring: Option<NamedRing>,
    /// Counts the changes of the current ring, so that what a literal meant can be kept.
    epoch: u64,
    /// Counts the calls that left another ring current.
    kept_rings: u64,
    /// Counts the calls that may have changed a variable.
    side_effects: u64,
    /// Counts the declarations.
    serial: u64,
    package_names: Vec<Rc<str>>,
    /// What was last loaded into each package.
    libraries: FxHashMap<PackageId, Rc<libraries::Contents>>,
    /// The libraries that others need, and that are still to be read.
    waiting_libraries: Vec<String>,
    package: PackageId,
    pub record_types: FxHashMap<Rc<str>, Rc<RecordType>>,
    overloads: Vec<overloads::Overload>,
    ring_attributes: Vec<(Weak<BaseRing>, Attributes)>,
    pub settings: Settings,
    choices: influence::Choices,
    /// `_`, the value shown last.
    last: Value,
    last_choice: Option<Choice>,
    /// The values that [`Expr::Held`] stands for.
    held: Vec<Value>,
    pub sink: Sink,
    pub observation: Option<Box<Observation<'h>>>,
    /// What the notices so far were about, since each is given once.
    noticed: FxHashSet<&'static str>,
    prompt: prompt::Prompt,
    has_started: bool,
    has_quit: bool,
    /// How many calls, `execute`s and included files are running.
    depth: usize,
    /// An address near the start of the stack.
    stack_base: usize,
}

/// The current ring, with the name and the level under which it was selected.
#[derive(Clone)]
struct NamedRing {
    ring: Rc<BaseRing>,
    name: Rc<str>,
    level: usize,
    /// The arbitrary choice that decided which ring it is.
    choice: Option<Choice>,
}

/// Where output goes.
pub(crate) enum Sink {
    Host,
    Nowhere,
    Observer,
    Transcript(String, Vec<Shown>),
}

/// A value that a statement showed.
pub(crate) struct Shown {
    /// Its bytes in the transcript.
    pub range: Range<usize>,
    pub value: Value,
    pub ring: Option<Rc<BaseRing>>,
}

impl<'h> Machine<'h> {
    pub(crate) fn with_natives(host: &'h mut dyn Host, natives: &'static Natives) -> Self {
        let mut machine = Self {
            host,
            natives,
            symbols: Symbols::new(),
            slots: Vec::new(),
            frames: Vec::new(),
            ring: None,
            epoch: 1,
            families: FxHashMap::default(),
            kept_rings: 0,
            serial: 0,
            libraries: FxHashMap::default(),
            waiting_libraries: Vec::new(),
            side_effects: 0,
            package_names: vec!["Top".into(), "Standard".into()],
            package: PackageId::TOP,
            record_types: FxHashMap::default(),
            overloads: Vec::new(),
            ring_attributes: Vec::new(),
            settings: Settings::new(),
            choices: influence::Choices::default(),
            last: Value::None,
            last_choice: None,
            held: Vec::new(),
            sink: Sink::Host,
            observation: None,
            prompt: prompt::Prompt::default(),
            has_started: false,
            noticed: FxHashSet::default(),
            has_quit: false,
            depth: 0,
            stack_base: 0,
        };
        machine.add_slots();
        machine
    }

    /// Does `work` on expressions that stand for these values.
    fn holding<T>(
        &mut self,
        values: impl IntoIterator<Item = Value>,
        work: impl FnOnce(&mut Self, &[Expr]) -> T,
    ) -> T {
        let start = self.held.len();
        self.held.extend(values);
        let expressions: Vec<Expr> = (start..self.held.len()).map(Expr::Held).collect();
        let result = work(self, &expressions);
        self.held.truncate(start);
        result
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer {
            ring: self.current(),
            ring_name: self.ring.as_ref().map_or("basering", |named| &named.name),
            package_names: &self.package_names,
            page_width: self.settings.page_width,
        }
    }

    pub(crate) fn print(&mut self, text: &str) {
        self.note_output();
        match &mut self.sink {
            Sink::Host => self.host.print(text),
            Sink::Nowhere => {}
            Sink::Observer => self.note_printed(text),
            Sink::Transcript(transcript, _) => transcript.push_str(text),
        }
    }

    /// Does `work`, and keeps what it prints and shows.
    pub(crate) fn transcribed<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, String, Vec<Shown>) {
        let outer = std::mem::replace(&mut self.sink, Sink::Transcript(String::new(), Vec::new()));
        let result = work(self);
        match std::mem::replace(&mut self.sink, outer) {
            Sink::Transcript(text, shown) => (result, text, shown),
            _ => (result, String::new(), Vec::new()),
        }
    }

    pub(crate) fn print_line(&mut self, text: &str) {
        self.print(&format!("{text}\n"));
    }

    #[inline]
    pub(crate) fn current(&self) -> Current<'_> {
        self.ring.as_ref().map(|named| &*named.ring)
    }

    pub(crate) fn ring(&self) -> Outcome<Rc<BaseRing>> {
        self.ring
            .as_ref()
            .map(|named| named.ring.clone())
            .ok_or_else(|| mistake!("no ring is active"))
    }

    pub(crate) fn is_current(&self, ring: &Rc<BaseRing>) -> bool {
        self.ring.as_ref().is_some_and(|named| Rc::ptr_eq(&named.ring, ring))
    }

    pub(crate) fn ring_name(&self) -> Rc<str> {
        self.ring.as_ref().map_or_else(|| "basering".into(), |named| named.name.clone())
    }

    /// The level of the current ring's name.
    pub(crate) fn ring_level(&self) -> Option<usize> {
        self.ring.as_ref().map(|named| named.level)
    }

    /// The number of running procedures.
    #[inline]
    pub(crate) fn level(&self) -> usize {
        self.frames.len()
    }

    fn set_ring(&mut self, ring: Option<NamedRing>) {
        if !ring.as_ref().is_some_and(|named| self.is_current(&named.ring)) {
            self.ring_changed();
            let old = self.ring.as_ref().map(|named| &*named.ring);
            self.settings.change_ring(old, ring.as_ref().map(|named| &*named.ring));
        }
        self.ring = ring;
    }

    fn ring_changed(&mut self) {
        self.epoch += 1;
        if self.last.belongs_to_ring() {
            self.last = Value::None;
        }
    }

    /// Does `work` with another ring as the current one.
    pub(crate) fn in_ring<T>(
        &mut self,
        ring: &Rc<BaseRing>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (outer, last) = (self.ring.clone(), std::mem::take(&mut self.last));
        self.set_ring(Some(NamedRing {
            ring: ring.clone(),
            name: self.ring_name(),
            level: self.level(),
            choice: None,
        }));
        let result = work(self);
        self.set_ring(outer);
        self.last = last;
        result
    }
}
