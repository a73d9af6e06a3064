//! The OBO flat file format, with its standard mapping to OWL.
//!
//! Only the tags with a logical meaning are parsed, so that broken metadata cannot fail a load.
//! They are mapped at the end of the file, because a relation's IRI depends on its `[Typedef]`.

mod clause;
mod mapping;

use super::Header;
use crate::base::{Error, Input, Result, shortened};
use crate::syntax::{Axiom, Ontology};
use clause::{Clause, Tag, plain_text};
use mapping::{Document, Frame, Stanza};

pub(super) fn read(input: &mut Input, ontology: &mut Ontology) -> Result<Header> {
    let (file, mut document, mut header) =
        (input.name.clone(), Document::default(), Header::default());
    let (mut is_foreign, mut embedded, mut last_line) = (false, Vec::new(), None);
    input.for_each_line(|number, line| {
        let line = line.trim_ascii();
        last_line = None;
        if let Some(name) = line.strip_prefix('[') {
            let stanza = match name.split_once(']').map(|(name, _)| name.trim()) {
                Some("Term") => Some(Stanza::Term),
                Some("Typedef") => Some(Stanza::Typedef),
                Some("Instance") => Some(Stanza::Instance),
                // The rest of a definition that was broken over two lines, most likely.
                Some(name)
                    if !name.bytes().all(|it| it.is_ascii_alphabetic())
                        || name.is_empty()
                        || !line.ends_with(']') =>
                {
                    return Ok(());
                }
                Some(_) => None,
                None => {
                    last_line = Some(number);
                    return Ok(());
                }
            };
            is_foreign = stanza.is_none();
            match stanza {
                Some(stanza) => document.frames.push(Frame {
                    stanza,
                    line: number,
                    id: None,
                    first_clause: document.clauses.len(),
                }),
                None => ontology.add(Axiom::Unread("unknown OBO stanza", line.into()), number),
            }
            return Ok(());
        }
        let Some((tag, value)) =
            line.split_once(':').filter(|_| !is_foreign && !line.starts_with('!'))
        else {
            last_line =
                Some(number).filter(|_| !line.is_empty() && !line.starts_with('!') && !is_foreign);
            if Tag::named(line.split(' ').next().unwrap_or(line)).is_some_and(Tag::is_logical)
                && line.contains(' ')
            {
                ontology.add(Axiom::Unread("malformed OBO line", shortened(line).into()), number);
            }
            return Ok(());
        };
        let (tag, value) = (tag.trim_ascii_end(), value.trim_ascii_start());
        match (document.frames.last_mut(), tag) {
            (None, "ontology") => document.name = plain_text(value).into_owned(),
            (None, "import") => header.imports.push((plain_text(value).into_owned(), number)),
            (None, "idspace") => document.add_idspace(value),
            (None, "owl-axioms") => embedded.push((clause::unescape(value).into_owned(), number)),
            (None, _) => {}
            (Some(frame), "xref") if frame.stanza != Stanza::Typedef => {}
            (Some(frame), _) => match Tag::named(tag)
                .map(|tag| (tag, Clause::parse(tag, value, number, &mut document.words)))
            {
                Some((Tag::Id, Ok(clause))) if frame.id.is_none() => frame.id = Some(clause.first),
                Some((Tag::Id, Ok(_))) => {
                    return Err(Error::new(
                        "a second `id` in one stanza: a `[Term]` line is missing",
                    )
                    .at(&file, number, line, 0..2));
                }
                Some((_, Ok(clause))) => document.clauses.push(clause),
                Some((tag, Err(cause))) if tag.is_logical() => {
                    return Err(Error::new(cause).at(&file, number, line, 0..line.len()));
                }
                // `is_a GO:1` splits at the wrong colon.
                None if Tag::named(tag.split(' ').next().unwrap_or(tag))
                    .is_some_and(Tag::is_logical) =>
                {
                    ontology
                        .add(Axiom::Unread("malformed OBO line", shortened(line).into()), number);
                }
                _ => {}
            },
        }
        Ok(())
    })?;
    if let Some(line) = last_line {
        ontology
            .warnings
            .push(format!("{file}:{line}: the last line is incomplete; the file may be truncated"));
    }
    for (text, line) in embedded {
        let first = ontology.axioms.len();
        let located = |error: Error| {
            Error::new(format!("in `owl-axioms`: {}", error.message())).on_line(&file, line)
        };
        super::functional::read(&mut Input::from_text(&file, &text)?, ontology).map_err(located)?;
        ontology.axioms[first..].iter_mut().for_each(|stated| stated.place.line = line as u32);
    }
    header.iris = document.iris();
    document.map(ontology).map_err(|(cause, line)| Error::new(cause).on_line(&file, line))?;
    Ok(header)
}
