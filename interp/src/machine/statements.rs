//! Running texts, blocks and statements.

use std::rc::Rc;

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::Command;

use super::prompt::heed_interrupt;
use super::protocols::Progress;
use super::{Designation, Machine, NamedRing, Shown, Sink, Visibility};
use crate::code::{self, Action, Expr, Source, Statement, TopLevel};
use crate::error::{Call, ErrorKind, Outcome, Stop, fail, mistake, refuse};
use crate::host::Library;
use crate::values::{Choice, Type, Value};

/// How a statement ends.
pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

impl Machine<'_> {
    /// Runs a script up to its end or its first failure.
    pub(crate) fn run(&mut self, text: &str) -> Outcome<()> {
        self.run_each(text, |_, _, outcome| outcome)
    }

    /// Runs the statements of a script for as long as `after` accepts their outcomes.
    pub(super) fn run_each(
        &mut self,
        text: &str,
        mut after: impl FnMut(&mut Self, &TopLevel, Outcome<()>) -> Outcome<()>,
    ) -> Outcome<()> {
        let source = Rc::new(Source::script(text.to_owned()));
        (self.has_quit, self.choices.influence) = (false, None);
        let mut progress = Progress::new();
        let continued = text
            .split_inclusive('\n')
            .rev()
            .take_while(|it| it.ends_with("\\\n") || it.ends_with("\\\r\n"));
        let finished = text.len() - continued.map(str::len).sum::<usize>();
        for statement in code::top_level(&lasker_syntax::parse(text)) {
            if self.has_quit {
                break;
            }
            if statement.range.end > finished {
                let message =
                    "a last line that ends with `\\` is not supported; Singular never runs it";
                return Err(Stop::new(ErrorKind::Unsupported, message.into()).at(&statement.range));
            }
            self.read_lines(&mut progress, text, &statement.range);
            let outcome = self.run_top_level(&statement, &source);
            after(self, &statement, outcome)?;
            if self.settings.trace != 0 {
                self.note_call();
            }
        }
        Ok(())
    }

    /// Runs one statement of a script, unless that has quit.
    pub(crate) fn run_top_level(
        &mut self,
        statement: &TopLevel,
        source: &Rc<Source>,
    ) -> Outcome<()> {
        if self.has_quit {
            return Ok(());
        }
        match self.start().and_then(|()| self.lower_and_run(statement, source)) {
            Ok(Flow::Next) => Ok(()),
            Err(_) if self.has_quit => Ok(()),
            Ok(Flow::Return(_)) => {
                Err(mistake!("`return` stands outside a procedure").at(&statement.range))
            }
            Ok(_) => {
                Err(mistake!("`break` or `continue` stands outside a loop").at(&statement.range))
            }
            Err(stop) => {
                self.note_output();
                self.choices.influence = None;
                Err(stop.at(&statement.range))
            }
        }
    }

    /// Runs the host's `.singularrc`, the first time.
    pub(crate) fn start(&mut self) -> Outcome<()> {
        if !std::mem::replace(&mut self.has_started, true)
            && let Some(file) = self.host.startup()
        {
            self.include(file)?;
        }
        Ok(())
    }

    fn lower_and_run(&mut self, statement: &TopLevel, source: &Rc<Source>) -> Outcome<Flow> {
        let lowered = code::lower_statement(statement, source, self.package, &mut self.symbols);
        self.add_slots();
        self.block(&[lowered])
    }

    /// Runs text in the place of the running statement.
    fn execute(&mut self, text: &str) -> Outcome<Flow> {
        let source = Rc::new(Source::script(format!("{text}\n;")));
        self.run_in_place(&source).map_err(Stop::unplaced)
    }

    /// Runs a file in the place of the running statement.
    fn include(&mut self, Library { path, text }: Library) -> Outcome<Flow> {
        let source = Rc::new(Source::file(path, text));
        let flow = self.run_in_place(&source).map_err(|stop| {
            stop.leaving(|span| Call {
                procedure: String::new(),
                library: source.library.clone(),
                line: source.line_at(span.start),
            })
        })?;
        let ends_script = || {
            source.text.contains('$')
                && lasker_syntax::tokenize(&source.text)
                    .any(|token| token.kind == SyntaxKind::EndOfScript)
        };
        match flow {
            Flow::Next if ends_script() => self.command(Command::Quit, &[]),
            // Outside a procedure, it ends the file.
            Flow::Return(_) if self.level() == 0 => Ok(Flow::Next),
            flow => Ok(flow),
        }
    }

    fn run_in_place(&mut self, source: &Rc<Source>) -> Outcome<Flow> {
        self.nested(|machine| {
            for statement in code::top_level(&lasker_syntax::parse(&source.text)) {
                match machine.lower_and_run(&statement, source)? {
                    Flow::Next => {}
                    jump => return Ok(jump),
                }
            }
            Ok(Flow::Next)
        })
    }

    /// The value of an expression list that is given as text.
    pub(crate) fn evaluate_text(&mut self, text: &str) -> Outcome<Value> {
        match self.execute(&format!("return({text}\n)"))? {
            Flow::Return(value) => Ok(value),
            _ => fail!("`{text}` is not an expression"),
        }
    }

    pub(super) fn block(&mut self, statements: &[Statement]) -> Outcome<Flow> {
        heed_interrupt()?;
        for statement in statements {
            let outer = self.choices.influence;
            let flow = match self.observation {
                None => self.action(statement),
                Some(_) => self.observed_action(statement),
            };
            let flow = flow.map_err(|stop| stop.at(&statement.span))?;
            let has_jumped = !matches!(flow, Flow::Next);
            if self.choices.are_made && Choice::rank(self.choices.influence) > Choice::rank(outer) {
                self.end_influence(statement, outer, has_jumped);
            }
            if has_jumped {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    pub(super) fn holds(&mut self, condition: &Expr) -> Outcome<bool> {
        let value = self.evaluate_marked(condition)?;
        self.truth_of(&value)
    }

    pub(super) fn action(&mut self, statement: &Statement) -> Outcome<Flow> {
        match &statement.action {
            Action::Nothing => {}
            Action::Show(expressions) => match &expressions[..] {
                [Expr::Increment(target, change)] => self.increment(target, *change)?,
                _ => {
                    self.show(statement, expressions)?;
                    if let Some(result) =
                        self.frames.last_mut().and_then(|frame| frame.result.take())
                    {
                        return Ok(Flow::Return(result));
                    }
                }
            },
            Action::Declare(declaration, right_side) => {
                self.declaration(declaration, right_side)?
            }
            Action::Assign(targets, right_side) => self.assign(targets, right_side)?,
            Action::Parameter(declaration) => self.parameter(declaration)?,
            Action::Define(name, procedure) => {
                self.declare((*name).into(), Value::Proc(procedure.clone()))?
            }
            Action::If(condition, then, otherwise) => {
                let holds = self.holds(condition)?;
                let flow = self.block(if holds { then } else { otherwise });
                self.prompt.condition = holds;
                return flow;
            }
            Action::Loop { start, condition, step, body } => {
                self.block(start)?;
                self.begin_loop(statement);
                while self.begin_pass(statement).and_then(|()| self.holds(condition))? {
                    match self.block(body)? {
                        Flow::Next => _ = self.block(step)?,
                        Flow::Continue => {}
                        Flow::Break => break,
                        returning => return Ok(returning),
                    }
                }
            }
            Action::Break => return Ok(Flow::Break),
            Action::Continue => return Ok(Flow::Continue),
            Action::Return(values) => return Ok(Flow::Return(self.evaluate_joined(values)?)),
            Action::Execute(text) => {
                let text = self.evaluate(text)?;
                return self.execute(text.as_str()?);
            }
            Action::Command(command, operands) => return self.command(*command, operands),
            Action::Invalid(message) => return Err(Stop::new(ErrorKind::Syntax, message.clone())),
        }
        Ok(Flow::Next)
    }

    fn show(&mut self, statement: &Statement, expressions: &[Expr]) -> Outcome<()> {
        let values = self.labelled_all(expressions, |_| None)?;
        let count = values.len();
        for (index, (value, name)) in values.into_iter().enumerate() {
            let value = self.in_normal_form(value)?;
            self.see_shown(&value);
            if !matches!((&value, &self.sink), (Value::None, _) | (_, Sink::Nowhere)) {
                let texts = self.with_own_texts(&value, true)?;
                let text = self.printer().shown(&texts, &name);
                if count == 1 {
                    self.note_shown(statement, &value);
                }
                self.print_value(&text, &value);
                self.print(if index + 1 == count || value.kind() == Type::List {
                    "\n"
                } else {
                    " "
                });
            }
            if !matches!(value, Value::None) {
                (self.last, self.last_choice) = (value, self.influence());
                self.prompt.has_shown = true;
            }
        }
        Ok(())
    }

    /// Prints the text of a value, which a transcript keeps beside it.
    fn print_value(&mut self, text: &str, value: &Value) {
        let ring = self.ring().ok();
        if let Sink::Transcript(transcript, shown) = &mut self.sink {
            shown.push(Shown {
                range: transcript.len()..transcript.len() + text.len(),
                value: value.clone(),
                ring,
            });
        }
        self.print(text);
    }

    fn command(&mut self, command: Command, operands: &[Expr]) -> Outcome<Flow> {
        match command {
            Command::Quit => {
                self.has_quit = true;
                fail!("the script has quit");
            }
            Command::Breakpoint => refuse!("the breakpoint `~`"),
            Command::Help => refuse!("`help`"),
            Command::Example => refuse!("`example`"),
            _ => {}
        }
        for operand in operands {
            match command {
                Command::Lib => {
                    let name = self.evaluate(operand)?;
                    self.load(name.as_str()?, Visibility::Everywhere)?;
                }
                Command::Include => {
                    let path = self.evaluate(operand)?;
                    let file = self.host.include(path.as_str()?).map_err(Stop::forbidden)?;
                    return self.include(file);
                }
                Command::Setring => self.select_ring(operand)?,
                Command::Keepring => self.select_ring(operand).and_then(|()| self.keep_ring())?,
                Command::Kill => {
                    for name in self.names(operand)? {
                        self.kill(name)?;
                    }
                }
                Command::Export => {
                    for name in self.names(operand)? {
                        self.export(name, self.package)?;
                    }
                }
                _ => self.describe(operand)?,
            }
        }
        Ok(Flow::Next)
    }

    /// `type`, which writes monomials short, whatever the names of the variables.
    fn describe(&mut self, operand: &Expr) -> Outcome<()> {
        for (value, name) in self.labelled_all(std::slice::from_ref(operand), |_| None)? {
            let value = self.observed(value);
            let value = self.with_own_texts(&value, true)?;
            let was_short = self.current().is_some_and(|ring| ring.short.replace(true));
            self.print_line(&self.printer().described(&value, &name));
            if let Some(ring) = self.current() {
                ring.short.set(was_short);
            }
        }
        Ok(())
    }

    fn select_ring(&mut self, operand: &Expr) -> Outcome<()> {
        let (value, name, level) = match self.designate(operand)? {
            Designation::Names(names) if names.len() == 1 => {
                let level = self.binding(names[0]).map_or(0, |binding| binding.level);
                (self.value(names[0])?, self.text(names[0]), level)
            }
            other => (self.resolve(other)?, self.ring_name(), self.level()),
        };
        self.set_ring(Some(NamedRing {
            ring: value.as_ring()?,
            name,
            level,
            choice: self.influence(),
        }));
        Ok(())
    }
}
