//! Links, which are plain files and the terminal here.

use std::rc::Rc;

use super::text::formatted;
use super::{Native, NativeCall, kernel, standard, untyped};
use crate::error::{Outcome, Stop, refuse};
use crate::values::{Link, Mode, Value};

pub(super) const NATIVES: &[Native] = &[
    standard("fprintf", |call| write_text(call, &(formatted(call, 1)? + "\n"))),
    untyped("write", |call| {
        let lines =
            call.values.iter().skip(1).map(|value| call.machine.printer().string(value) + "\n");
        write_text(call, &lines.collect::<String>())
    }),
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
        let (mode, path) = match link.text.split_once(':').filter(|(kind, _)| kind.len() != 1) {
            Some(("" | "ASCII", rest)) => rest.split_once(' ').unwrap_or((rest, "")),
            Some((kind, _)) => refuse!("a link of the type `{kind}`"),
            None => match (link.text.strip_prefix(">>"), link.text.strip_prefix('>')) {
                (Some(path), _) => ("a", path),
                (_, Some(path)) => ("w", path),
                _ => ("", link.text.as_str()),
            },
        };
        Ok(Self { mode: mode.to_owned(), path: path.trim().to_owned(), link })
    }
}

fn open(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let file = File::of(call)?;
    if matches!(&*file.mode, "w" | "a") {
        return write_text(call, "");
    }
    file.link.opened.set(Some(Mode::Reading));
    Ok(Value::None)
}

/// A link with the mode `w` replaces its file when it is opened.
fn write_text(call: &mut NativeCall<'_, '_>, text: &str) -> Outcome<Value> {
    let file = File::of(call)?;
    if file.path.is_empty() {
        call.machine.print(text);
        return Ok(Value::None);
    }
    let appends = file.mode != "w" || file.link.opened.get() == Some(Mode::Writing);
    call.machine.host.write_file(&file.path, text, appends).map_err(Stop::forbidden)?;
    file.link.opened.set(Some(Mode::Writing));
    Ok(Value::None)
}

/// From the terminal it reads one line, after a prompt.
fn read(call: &mut NativeCall<'_, '_>) -> Outcome<Value> {
    let file = File::of(call)?;
    if !file.path.is_empty() {
        return Ok(call.machine.host.read_file(&file.path).map_err(Stop::forbidden)?.into());
    }
    let prompt = if call.count() > 1 { call.text(1)? } else { "? " }.to_owned();
    call.machine.print(&prompt);
    Ok(call.machine.host.read_line().unwrap_or_default().into())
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
