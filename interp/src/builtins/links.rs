//! Links, which are plain files, `ssi` files and the terminal here.

use std::rc::Rc;

use super::text::formatted;
use super::{Native, NativeCall, kernel, ssi, standard, untyped};
use crate::algebra::BaseRing;
use crate::code::PackageId;
use crate::error::{Outcome, Stop, refuse};
use crate::machine::{Machine, Name};
use crate::values::{Link, Mode, Value};

pub(super) const NATIVES: &[Native] = &[
    standard("fprintf", |call| {
        let line = formatted(call, 1)? + "\n";
        write_text(call, &line)
    }),
    untyped("write", write),
    untyped("read", read),
    untyped("open", open),
    untyped("close", |call| {
        File::of(call)?.link.opened.set(None);
        Ok(Value::None)
    }),
    kernel("status", status),
];

/// A link, with its text taken apart.
struct File {
    link: Rc<Link>,
    /// Whether it holds values in the `ssi` format, and not plain text.
    is_ssi: bool,
    /// `r`, `w`, `a` or nothing.
    mode: String,
    /// Empty for the terminal.
    path: String,
}

impl File {
    /// The first argument.
    fn of(call: &NativeCall<'_, '_>) -> Outcome<Self> {
        let link = match call.value(0)? {
            Value::Link(link) => link.clone(),
            Value::String(text) => Rc::new(Link::closed(text)),
            other => return Err(other.is_not("a link")),
        };
        // A single letter before the colon is a drive.
        let typed = link.text.split_once(':').filter(|(kind, _)| kind.len() != 1);
        let is_ssi = matches!(typed, Some(("ssi", _)));
        let (mode, path) = match typed {
            Some(("" | "ASCII" | "ssi", rest)) => rest.split_once(' ').unwrap_or((rest, "")),
            Some((kind, _)) => refuse!("a link of the type `{kind}`"),
            None => match (link.text.strip_prefix(">>"), link.text.strip_prefix('>')) {
                (Some(path), _) => ("a", path),
                (_, Some(path)) => ("w", path),
                _ => ("", link.text.as_str()),
            },
        };
        if is_ssi && (!matches!(mode, "" | "r" | "w" | "a") || path.trim().is_empty()) {
            refuse!("a link of the type `ssi` that is not a file");
        }
        Ok(Self { mode: mode.to_owned(), path: path.trim().to_owned(), is_ssi, link })
    }
}

fn open(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let file = File::of(call)?;
    if matches!(&*file.mode, "w" | "a") {
        return write_text(call, "");
    }
    open_to_read(call, &file).map(|()| Value::None)
}

fn open_to_read(call: &mut NativeCall<'_, '_>, file: &File) -> Outcome<()> {
    if file.is_ssi && file.link.opened.get() != Some(Mode::Reading) {
        let text = call.machine.host.read_file(&file.path).map_err(Stop::forbidden)?;
        file.link.unread.replace(ssi::values(&text)?.into());
    }
    file.link.opened.set(Some(Mode::Reading));
    Ok(())
}

fn write(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    call.machine.see_texts(&call.values)?;
    let (file, mut text) = (File::of(call)?, String::new());
    for value in &call.values[1..] {
        text += &match file.is_ssi {
            true => ssi::text(value, call.machine.current())?,
            false => call.machine.printer().string(value) + "\n",
        };
    }
    write_text(call, &text)
}

/// A link with the mode `w` replaces its file when it is opened.
fn write_text(call: &mut NativeCall<'_, '_>, text: &str) -> Outcome<Value> {
    let file = File::of(call)?;
    if file.path.is_empty() {
        call.machine.print(text);
        return Ok(Value::None);
    }
    let is_open = file.link.opened.get() == Some(Mode::Writing);
    let header = if file.is_ssi && !is_open { ssi::HEADER } else { "" };
    let (text, appends) = ([header, text].concat(), is_open || file.mode != "w");
    call.machine.host.write_file(&file.path, &text, appends).map_err(Stop::forbidden)?;
    file.link.opened.set(Some(Mode::Writing));
    Ok(Value::None)
}

/// From the terminal it reads one line, after a prompt.
fn read(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let file = File::of(call)?;
    if file.is_ssi {
        return next_saved_value(call, &file);
    }
    if !file.path.is_empty() {
        return Ok(call.machine.host.read_file(&file.path).map_err(Stop::forbidden)?.into());
    }
    let prompt = if call.count() > 1 { call.text(1)? } else { "? " }.to_owned();
    call.machine.print(&prompt);
    call.makes_choice();
    Ok(call.machine.host.read_line().unwrap_or_default().into())
}

/// Nothing at the end of the file. A value of another ring makes that the current one.
fn next_saved_value(call: &mut NativeCall<'_, '_>, file: &File) -> Outcome<Value> {
    open_to_read(call, file)?;
    let (value, ring) = file.link.unread.borrow_mut().pop_front().unwrap_or_default();
    if let Some(ring) = ring
        && !call.machine.current().is_some_and(|current| current.is_same_as(&ring))
    {
        enter_saved_ring(call.machine, ring)?;
    }
    Ok(value)
}

/// As in Singular, the ring gets the first of the names `ssiRing0`, `ssiRing1`, … that is free or
/// has it already.
fn enter_saved_ring(machine: &mut Machine<'_>, mut ring: Rc<BaseRing>) -> Outcome<()> {
    for number in 0.. {
        let text = format!("ssiRing{number}");
        let name = Name { symbol: machine.intern(&text), package: Some(PackageId::TOP) };
        match machine.binding(name).map(|binding| binding.value.plain()) {
            None => machine.declare(name, Value::Ring(ring.clone()))?,
            Some(Value::Ring(known)) if known.is_same_as(&ring) => ring = known.clone(),
            Some(_) => continue,
        }
        machine.enter_global_ring(text.into(), ring);
        break;
    }
    Ok(())
}

/// With a third argument, whether the answer is that.
fn status(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let file = File::of(call)?;
    let opened = file.link.opened.get();
    let yes_or_no = |is_so: bool| if is_so { "yes" } else { "no" };
    let readiness = |is_so: bool| if is_so { "ready" } else { "not ready" };
    let question = call.text(1)?.to_owned();
    let answer = match &*question {
        "name" => &file.path,
        "mode" => &file.mode,
        "type" if file.is_ssi => "ssi",
        "type" => "ASCII",
        "exists" => yes_or_no(call.machine.host.file_exists(&file.path).map_err(Stop::forbidden)?),
        "open" => yes_or_no(opened.is_some()),
        "openread" => yes_or_no(opened == Some(Mode::Reading)),
        "openwrite" => yes_or_no(opened == Some(Mode::Writing)),
        "read" => readiness(opened == Some(Mode::Reading)),
        "write" => readiness(opened == Some(Mode::Writing)),
        _ => "unknown status request",
    };
    Ok(if call.count() > 2 { (answer == call.text(2)?).into() } else { answer.into() })
}
