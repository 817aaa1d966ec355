//! Messages as bytes: their frames, and what is mended before the service sees them.

use std::io::{self, BufRead, Read};

use serde_json::{Value, json};
use serde_path_to_error::Segment;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::ls_types::{InitializeParams, Uri};

pub(super) enum Incoming {
    Request(Request),
    Response(Response),
    /// The answer to a message that could not be read.
    Malformed(Response),
}

pub(super) fn frame(body: &str) -> Vec<u8> {
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

/// The next message; `None` at the end of the input. Whatever stands before a valid
/// `Content-Length` is skipped, so one bad frame does not cost the rest.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut is_utf8) = (None, true);
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = header.rsplit_once("content-length:") {
            length = value.trim().parse::<u32>().ok();
        } else if let Some(kind) = header.strip_prefix("content-type:") {
            is_utf8 = kind
                .split(';')
                .filter_map(|it| it.trim().strip_prefix("charset="))
                .all(|name| matches!(name.trim_matches('"'), "utf-8" | "utf8"));
        } else if header.trim().is_empty() {
            let Some(length) = length else {
                is_utf8 = true;
                continue;
            };
            let mut body = Vec::new();
            input.take(length.into()).read_to_end(&mut body)?;
            return Ok(Some(classify(&body, is_utf8)));
        }
    }
}

fn classify(body: &[u8], is_utf8: bool) -> Incoming {
    let refusal = |id, error| Incoming::Malformed(Response::from_error(id, error));
    let Ok(mut value) = lasker_project::json::parse(body) else {
        return refusal(Id::Null, Error::parse_error());
    };
    let has = |key| value.get(key).is_some();
    let id = serde_json::from_value(value["id"].clone()).unwrap_or(Id::Null);
    if !has("method") && has("id") {
        // Clients differ in how they write nothing: as `null`, as `{}`, or not at all.
        if !has("error") && !has("result") {
            value["result"] = Value::Null;
        }
        return serde_json::from_value(value)
            .map_or_else(|_| refusal(Id::Null, Error::invalid_request()), Incoming::Response);
    }
    if !is_utf8 {
        let message = "the only charset of the protocol is utf-8".into();
        return refusal(id, Error { message, ..Error::invalid_request() });
    }
    match value["method"].as_str() {
        None => return refusal(id, Error::invalid_request()),
        Some("shutdown") => drop(value.as_object_mut().map(|message| message.remove("params"))),
        Some("initialized") => value["params"] = json!({}),
        Some("initialize") => {
            escape_uris(&mut value);
            drop_unknown_values(&mut value["params"]);
        }
        Some(_) => escape_uris(&mut value),
    }
    serde_json::from_value(value)
        .map_or_else(|_| refusal(id, Error::invalid_request()), Incoming::Request)
}

/// A newer client may name a kind of markup, fold or operation that the library does not know, and
/// the protocol says to pass over it. The library would refuse the whole message.
fn drop_unknown_values(params: &mut Value) {
    // Each round reads all parameters, so a message that is wrong throughout is left as it is.
    for _ in 0..200 {
        let Err(error) = serde_path_to_error::deserialize::<_, InitializeParams>(&*params) else {
            return;
        };
        let path: Vec<_> = error.path().iter().collect();
        let Some((last, owners)) = path.split_last() else { return };
        let owner = owners.iter().try_fold(&mut *params, |value, segment| match segment {
            Segment::Seq { index } => value.get_mut(index),
            Segment::Map { key } => value.get_mut(key),
            _ => None,
        });
        match (owner, last) {
            (Some(Value::Array(items)), Segment::Seq { index }) if *index < items.len() => {
                drop(items.remove(*index))
            }
            (Some(Value::Object(fields)), Segment::Map { key }) => drop(fields.remove(key)),
            _ => return,
        }
    }
}

fn escaped(uri: &str) -> String {
    let bytes = uri.as_bytes();
    let is_escape = |at: usize| {
        bytes.get(at + 1..at + 3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
    };
    let piece = |(at, &byte): (usize, &u8)| {
        let is_allowed = byte.is_ascii_graphic() && !b"\"<>[\\]^`{|}".contains(&byte);
        match is_allowed && (byte != b'%' || is_escape(at)) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        }
    };
    bytes.iter().enumerate().map(piece).collect()
}

/// Some clients leave `[`, `|`, `%`, spaces or accents in a URI. The library would drop the whole message.
fn escape_uris(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(escape_uris),
        Value::Object(fields) => {
            for field in fields {
                match (field.0.as_str(), field.1) {
                    ("uri" | "rootUri" | "document", Value::String(uri)) => {
                        if uri.parse::<Uri>().is_err() {
                            *uri = escaped(uri);
                        }
                    }
                    (_, other) => escape_uris(other),
                }
            }
        }
        _ => {}
    }
}
