//! The one place where bytes become text, and text becomes the same kind of bytes again.

use encoding_rs::WINDOWS_1252;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Form {
    #[default]
    Utf8,
    /// What is not valid UTF-8. It covers Latin-1, and keeps the bytes of any other code page.
    Windows1252,
    /// UTF-8 with a few bytes of Windows-1252, as when two editors have saved it.
    Mixed,
    /// UTF-16 or UTF-32, by the bytes of one unit.
    Wide { unit: usize, big_endian: bool },
}

/// How a file was saved. The default is UTF-8 without a byte-order mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    form: Form,
    marked: bool,
}

const MARKS: [(&[u8], Form); 5] = [
    (b"\xEF\xBB\xBF", Form::Utf8),
    (b"\xFF\xFE\0\0", Form::Wide { unit: 4, big_endian: false }),
    (b"\0\0\xFE\xFF", Form::Wide { unit: 4, big_endian: true }),
    (b"\xFF\xFE", Form::Wide { unit: 2, big_endian: false }),
    (b"\xFE\xFF", Form::Wide { unit: 2, big_endian: true }),
];

/// The text without its byte-order mark, or why the bytes are no text.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), &'static str> {
    let mark = MARKS.iter().find(|(mark, _)| bytes.starts_with(mark));
    bytes.drain(..mark.map_or(0, |(mark, _)| mark.len()));
    let (text, form) = match mark.map(|(_, form)| *form).or_else(|| unmarked_utf16(&bytes)) {
        Some(form @ Form::Wide { unit, big_endian }) => {
            let text = decode_wide(&bytes, unit, big_endian);
            (text.ok_or("it begins as UTF-16 or UTF-32, but is cut short or damaged")?, form)
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, Form::Utf8),
            Err(error) => decode_narrow(error.as_bytes()),
        },
    };
    if text.contains('\0') {
        return Err("it holds NUL bytes, so it is not a text file");
    }
    Ok((text, Encoding { form, marked: mark.is_some() }))
}

/// The text of a file's first bytes; `None` if they are no text.
pub(crate) fn decode_head(bytes: Vec<u8>) -> Option<String> {
    decode(bytes).ok().map(|(text, _)| text)
}

/// For bytes that are not UTF-8 throughout. A code page makes valid UTF-8 only by rare chance.
fn decode_narrow(bytes: &[u8]) -> (String, Form) {
    let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut valid, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if valid < stray {
        return (windows(bytes).into_owned(), Form::Windows1252);
    }
    let pieces = bytes.utf8_chunks().flat_map(|it| [it.valid().into(), windows(it.invalid())]);
    (pieces.collect(), Form::Mixed)
}

/// Code is mostly ASCII, so in UTF-16 most units have one zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<Form> {
    let units = bytes[..bytes.len().min(512)].chunks_exact(2);
    [false, true].into_iter().find_map(|big_endian| {
        let high = usize::from(!big_endian);
        let ascii = units.clone().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
        (2 * ascii > units.len()).then_some(Form::Wide { unit: 2, big_endian })
    })
}

fn decode_wide(bytes: &[u8], unit: usize, big_endian: bool) -> Option<String> {
    if !bytes.len().is_multiple_of(unit) {
        return None;
    }
    let shift_in = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
    let units = bytes.chunks_exact(unit).map(|bytes| match big_endian {
        true => bytes.iter().fold(0, shift_in),
        false => bytes.iter().rev().fold(0, shift_in),
    });
    match unit {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    }
}

impl Encoding {
    /// The bytes of `text`, or why it cannot be saved this way.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, &'static str> {
        let mut bytes = Vec::with_capacity(text.len());
        if self.marked {
            let own = MARKS.iter().find(|(_, form)| *form == self.form);
            bytes.extend(own.unwrap_or(&MARKS[0]).0);
        }
        match self.form {
            Form::Utf8 => bytes.extend(text.as_bytes()),
            Form::Windows1252 => {
                let (encoded, _, lossy) = WINDOWS_1252.encode(text);
                if lossy {
                    return Err("its encoding lacks a character of the new text");
                }
                bytes.extend(&*encoded);
            }
            Form::Mixed => {
                return Err("it mixes UTF-8 with another encoding; save it as UTF-8 first");
            }
            Form::Wide { unit, big_endian } => {
                let push = |value: u32| match big_endian {
                    true => bytes.extend(&value.to_be_bytes()[4 - unit..]),
                    false => bytes.extend(&value.to_le_bytes()[..unit]),
                };
                match unit {
                    2 => text.encode_utf16().map(u32::from).for_each(push),
                    _ => text.chars().map(u32::from).for_each(push),
                }
            }
        }
        Ok(bytes)
    }

    /// Why Singular cannot read a file that is saved this way, if it cannot.
    pub fn obstacle(self) -> Option<&'static str> {
        match self.form {
            Form::Wide { unit: 2, .. } => {
                Some("this file is saved as UTF-16, which Singular cannot read")
            }
            Form::Wide { .. } => Some("this file is saved as UTF-32, which Singular cannot read"),
            _ if self.marked => {
                Some("this file starts with a byte-order mark, after which Singular runs nothing")
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_gives_the_text_and_the_bytes_back() {
        let text = "int n; // Gröbner’s\r\n";
        let forms = MARKS.map(|(_, form)| Encoding { form, marked: true });
        let unmarked = [Form::Utf8, Form::Windows1252, MARKS[3].1, MARKS[4].1];
        for encoding in
            forms.into_iter().chain(unmarked.map(|form| Encoding { form, marked: false }))
        {
            let bytes = encoding.encode(text).unwrap();
            assert_eq!(decode(bytes), Ok((text.to_owned(), encoding)));
        }
    }

    #[test]
    fn any_code_page_keeps_its_bytes() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert_eq!(encoding.encode(&text), Ok(bytes));
        assert!(encoding.encode("∩").is_err());
    }

    #[test]
    fn binary_and_truncated_files_are_refused() {
        assert!(decode(b"!<arch>\n\0\0\0\x01 and more".to_vec()).is_err());
        assert!(decode(b"\xFF\xFEa\0b".to_vec()).is_err());
    }
}
