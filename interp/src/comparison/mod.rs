//! Whether a stored output still follows from the code.
//!
//! Both texts are read into pieces, which are compared in order: first as text, and where that
//! differs, as mathematics in the ring in which the fresh one was printed.

mod layout;
mod mathematics;

use itertools::{EitherOrBoth, Itertools};

use self::layout::{Piece, Shape};
use self::mathematics::{InRing, Pair};
use crate::algebra::{Element, Generators};
use crate::error::{Outcome, inert};
use crate::machine::Shown;
use crate::values::Value;

const MAX_QUOTE: usize = 60;

/// How a stored output relates to a fresh one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Freshness {
    /// The same text, or the same mathematics.
    Current,
    /// It does not follow from the code; the sentence says how.
    Stale(String),
    /// It cannot be compared; the sentence says why.
    Unknown(String),
}

/// Whether `stored` says the same as `fresh`, in which the values `shown` were printed.
pub(crate) fn compare(stored: &str, fresh: &str, shown: &[Shown]) -> Freshness {
    // Singular's own libraries comment on what they do, where Lasker's procedures are silent.
    let is_warning = |line: &str| line.starts_with("// **");
    let has_comments =
        fresh.lines().map(str::trim).any(|line| line.starts_with("//") && !is_warning(line));
    let is_remark = |line: &str| is_warning(line) || line.starts_with("//") && !has_comments;
    let (stored, fresh) = (layout::read(stored, is_remark), layout::read(fresh, is_remark));
    Comparison(shown)
        .sequences(&stored, &fresh)
        .unwrap_or_else(|stop| Freshness::Unknown(stop.0.message))
}

fn quoted(text: &str) -> String {
    let cut = text.char_indices().nth(MAX_QUOTE).map_or(text.len(), |(at, _)| at);
    format!(
        "`{}{}`",
        inert(&text[..cut]).replace('`', "'"),
        if cut < text.len() { "…" } else { "" }
    )
}

fn is_same_text(a: &str, b: &str) -> bool {
    // Only recent versions of Singular end a ring's first line so.
    let [a, b] = [a, b].map(|text| text.trim_end_matches(" considered as a field"));
    let is_word = |c: char| c.is_alphanumeric();
    let signs = |text: &str| text.chars().filter(|c| !c.is_whitespace()).collect::<String>();
    let words = |text: &str| text.split(|c| !is_word(c)).filter(|word| !word.is_empty()).count();
    signs(a) == signs(b) && words(a) == words(b)
}

fn differs(stored: &str, fresh: &str) -> Freshness {
    Freshness::Stale(format!("it has {} where the code prints {}", quoted(stored), quoted(fresh)))
}

/// The first that is stale, or else the first that is unknown.
fn worst(verdicts: impl Iterator<Item = Outcome<Freshness>>) -> Outcome<Freshness> {
    let mut so_far = Freshness::Current;
    for verdict in verdicts {
        match verdict? {
            stale @ Freshness::Stale(_) => return Ok(stale),
            other if so_far == Freshness::Current => so_far = other,
            _ => {}
        }
    }
    Ok(so_far)
}

/// Holds the values behind the fresh text.
struct Comparison<'a>(&'a [Shown]);

impl Comparison<'_> {
    /// The value that a fresh piece is part of, and its ring.
    fn origin(&self, fresh: &Piece) -> Option<(&Value, InRing<'_>)> {
        let shown =
            self.0.get(self.0.partition_point(|shown| shown.range.end <= fresh.first.offset))?;
        let is_algebra = shown.range.contains(&fresh.first.offset) && shown.value.belongs_to_ring();
        Some((shown.value.plain(), InRing(shown.ring.as_ref().filter(|_| is_algebra)?)))
    }

    fn sequences(&self, stored: &[Piece], fresh: &[Piece]) -> Outcome<Freshness> {
        worst(stored.iter().zip_longest(fresh).map(|pair| match pair {
            EitherOrBoth::Both(stored, fresh) => self.pieces(stored, fresh),
            EitherOrBoth::Left(stored) => Ok(Freshness::Stale(format!(
                "the code does not print its {}",
                quoted(stored.first.text)
            ))),
            EitherOrBoth::Right(fresh) => Ok(Freshness::Stale(format!(
                "it lacks {}, which the code prints",
                quoted(fresh.first.text)
            ))),
        }))
    }

    fn pieces(&self, stored: &Piece, fresh: &Piece) -> Outcome<Freshness> {
        match (&stored.shape, &fresh.shape) {
            (Shape::Line, Shape::Line) => self.elements(stored.first.text, fresh.first.text, fresh),
            (Shape::Generators(old), Shape::Generators(new)) => self.generators(old, new, fresh),
            (Shape::List(old), Shape::List(new)) => {
                if let Some(verdict) = self.factorizations(stored, fresh)? {
                    return Ok(verdict);
                }
                let has_same_indices =
                    old.iter().map(|entry| entry.0).eq(new.iter().map(|entry| entry.0));
                let in_order = if has_same_indices {
                    worst(old.iter().zip(new).map(|(old, new)| self.sequences(&old.1, &new.1)))?
                } else {
                    Freshness::Stale(format!(
                        "its list has the length {}, and the code's {}",
                        old.len(),
                        new.len()
                    ))
                };
                if in_order == Freshness::Current {
                    Ok(in_order)
                } else {
                    Ok(self.in_any_order(stored, fresh)?.unwrap_or(in_order))
                }
            }
            _ => Ok(differs(stored.first.text, fresh.first.text)),
        }
    }

    /// Two texts, which may be elements of the ring, or the same entry of a matrix.
    fn elements(&self, old: &str, new: &str, fresh: &Piece) -> Outcome<Freshness> {
        if is_same_text(old, new) {
            return Ok(Freshness::Current);
        }
        let [(old_index, old_element), (new_index, new_element)] = [old, new].map(|text| {
            text.split_once("]=").map_or(("", text), |(label, element)| {
                (label.rsplit('[').next().unwrap_or(label), element)
            })
        });
        let is_same = match self.origin(fresh).filter(|_| old_index == new_index) {
            Some((_, ring)) => match ring.elements(&[old_element, new_element]).as_deref() {
                Some([old, new]) => ring.is_same_element(old, new)?,
                _ => false,
            },
            None => false,
        };
        Ok(if is_same { Freshness::Current } else { differs(old, new) })
    }

    fn generators(&self, old: &[&str], new: &[&str], fresh: &Piece) -> Outcome<Freshness> {
        if old == new {
            return Ok(Freshness::Current);
        }
        let read =
            self.origin(fresh).and_then(|(value, ring)| Some((value, ring.generators(new)?, ring)));
        let Some((value, now, ring)) = read else {
            return Ok(Freshness::Unknown(format!(
                "{} cannot be read back as generators",
                quoted(fresh.first.text)
            )));
        };
        if matches!(value, Value::Map(_)) {
            let images = old.iter().zip_longest(new).map(|pair| pair.or(&"", &""));
            return worst(images.map(|(old, new)| self.elements(old, new, fresh)));
        }
        let are_vectors = |texts: &[&str]| {
            texts.iter().any(|text| text.contains("gen(") || text.starts_with('['))
        };
        let Some(before) = ring.generators(old).filter(|_| are_vectors(old) == are_vectors(new))
        else {
            return Ok(differs(&old.join(", "), &new.join(", ")));
        };
        if let Some(index) = ring.outside(&before, &now)? {
            return Ok(Freshness::Stale(format!(
                "its generator {} does not lie in what the code gives",
                quoted(old[index])
            )));
        }
        if let Some(index) = ring.outside(&now, &before)? {
            return Ok(Freshness::Stale(format!(
                "it does not contain {}, which the code gives",
                quoted(new[index])
            )));
        }
        // A basis of a quotient has 1 among its members, so as an ideal it is always the same.
        let is_list = |texts: &[&str]| texts.len() > 1 && texts.contains(&"1");
        if is_list(old) && is_list(new) && !old.iter().sorted().eq(new.iter().sorted()) {
            return Ok(Freshness::Unknown(
                "it has other generators than the code gives, and both span the unit ideal"
                    .to_owned(),
            ));
        }
        Ok(Freshness::Current)
    }

    /// `None` for other lists. With their constant the factors span the unit ideal, so that is not what counts.
    fn factorizations(&self, stored: &Piece, fresh: &Piece) -> Outcome<Option<Freshness>> {
        let Some((_, ring)) = self.origin(fresh) else { return Ok(None) };
        let Some((old, new)) = factors(stored, &ring).zip(factors(fresh, &ring)) else {
            return Ok(None);
        };
        if ring.is_same_factorization(&old, &new)? {
            return Ok(Some(Freshness::Current));
        }
        let lists_constant = new.iter().any(|(factor, _)| ring.0.is_constant(factor));
        Ok(lists_constant.then(|| {
            Freshness::Stale("it is not the factorization that the code gives".to_owned())
        }))
    }

    /// The verdict on two decompositions or lists of primes; `None` for other lists.
    fn in_any_order(&self, stored: &Piece, fresh: &Piece) -> Outcome<Option<Freshness>> {
        let Some((_, ring)) = self.origin(fresh) else { return Ok(None) };

        let Some((mut old, mut new)) = pairs(stored, &ring).zip(pairs(fresh, &ring)) else {
            return Ok(None);
        };
        let rank = old.iter().chain(&new).map(|[primary, _]| primary.rank).max().unwrap_or(1);
        for [primary, _] in old.iter_mut().chain(&mut new) {
            primary.rank = rank;
        }
        if !ring.is_decomposition(&new)? {
            return Ok(None);
        }
        Ok(Some(
            ring.fault_of_decomposition(&old, &new)?.map_or(Freshness::Current, Freshness::Stale),
        ))
    }
}

/// A list as `factorize` gives it.
fn factors(list: &Piece, ring: &InRing) -> Option<Vec<(Element, u64)>> {
    let [factors, powers] = list.entries()?[..] else { return None };
    let factors = ring.elements(factors.generators()?)?;
    let powers: Vec<u64> = powers
        .first
        .text
        .split(',')
        .map(|power| power.trim().parse().ok())
        .collect::<Option<_>>()?;
    (factors.len() == powers.len()).then(|| factors.into_iter().zip(powers).collect())
}

/// A list of components with their primes, or of primes, each of which is its own component.
fn pairs(list: &Piece, ring: &InRing) -> Option<Vec<Pair>> {
    let read = |piece: &Piece| -> Option<Generators> { ring.generators(piece.generators()?) };
    let pair = |entry: &Piece| match entry.entries().as_deref() {
        Some([primary, prime]) => Some([read(primary)?, read(prime)?]),
        _ => read(entry).map(|prime| [prime.clone(), prime]),
    };
    list.entries()?.into_iter().map(pair).collect()
}
