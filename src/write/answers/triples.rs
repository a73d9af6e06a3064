//! Writes triples.

use std::io::{self, BufWriter, Write};

use oxrdf::{NamedOrBlankNodeRef, Term, TermRef, TripleRef};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfSerializer};

use crate::calculus::Verdict;
use crate::export::{Format, is_barred};
use crate::service::Triples;
use crate::syntax::vocabulary::PREFIXES;
use crate::syntax::{Notation, Ontology};
use crate::write::answer::{Answer, unsupported};
use crate::write::inert::Inert;

impl Answer for Triples {
    const FORMATS: &'static [Format] = &[Format::Nt, Format::Ttl, Format::Owl, Format::Jsonld];

    fn verdict(&self) -> Verdict {
        Verdict::Yes
    }

    fn write(&self, format: Format, _: Notation, out: &mut dyn Write) -> io::Result<()> {
        let terms = &self.ontology().terms;
        if format != Format::Nt {
            let triples = self.nodes().map(|triple| triple.map(|node| terms.rdf_term(node)));
            return write_graph(self.ontology(), triples, format, out);
        }
        // Each node is spelled only once.
        let mut texts: Vec<Box<[u8]>> = vec![Box::default(); terms.name_count()];
        for triple in self.nodes() {
            for node in triple {
                let text = &mut texts[node.0 as usize];
                if text.is_empty() {
                    let mut spelled = Vec::new();
                    write!(Inert::json(&mut spelled), "{} ", terms.rdf_term(node))?;
                    *text = spelled.into();
                }
                out.write_all(text)?;
            }
            out.write_all(b".\n")?;
        }
        Ok(())
    }
}

/// Those of the ontology, and those of the standards.
pub(super) fn prefixes(ontology: &Ontology) -> impl Iterator<Item = (&str, &str)> {
    let own = ontology.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
    let is_taken = |prefix: &str| ontology.prefixes.iter().any(|it| it.0 == prefix);
    own.chain(PREFIXES.into_iter().filter(move |it| !is_taken(it.0)))
}

/// XML has no way to write most control characters.
pub(super) fn check_for_xml(term: &Term) -> io::Result<()> {
    match term {
        Term::Literal(literal) if literal.value().contains(is_barred) => Err(io::Error::other(
            format!("XML cannot hold the control character in {}", literal.value().escape_debug()),
        )),
        _ => Ok(()),
    }
}

pub(super) fn write_graph(
    ontology: &Ontology,
    triples: impl Iterator<Item = [Term; 3]>,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut serializer = RdfSerializer::from_format(match format {
        Format::Nt => RdfFormat::NTriples,
        Format::Ttl => RdfFormat::Turtle,
        Format::Owl => RdfFormat::RdfXml,
        Format::Jsonld => RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() },
        _ => return Err(unsupported(format)),
    });
    let is_name = |prefix: &str| {
        prefix.chars().all(char::is_alphanumeric) && !prefix.starts_with(char::is_numeric)
    };
    // JSON-LD has no empty prefix.
    let is_allowed =
        |prefix: &str| is_name(prefix) && (format == Format::Ttl || !prefix.is_empty());
    for (prefix, iri) in
        prefixes(ontology).filter(|it| is_allowed(it.0) && oxiri::Iri::parse(it.1).is_ok())
    {
        serializer = serializer.with_prefix(prefix, iri).map_err(io::Error::other)?;
    }
    let mut inert;
    let out: &mut dyn Write = if format == Format::Owl {
        out
    } else {
        inert = BufWriter::new(Inert::json(out));
        &mut inert
    };
    let mut writer = serializer.for_writer(out);
    for [subject, predicate, object] in triples {
        let subject: NamedOrBlankNodeRef<'_> = match subject.as_ref() {
            TermRef::NamedNode(node) => node.into(),
            TermRef::BlankNode(node) => node.into(),
            TermRef::Literal(_) => unreachable!("no subject is a literal"),
        };
        let Term::NamedNode(predicate) = &predicate else {
            unreachable!("each predicate is an IRI")
        };
        if format == Format::Owl {
            check_for_xml(&object)?;
        }
        writer.serialize_triple(TripleRef::new(subject, predicate, &object))?;
    }
    let out = writer.finish()?;
    if matches!(format, Format::Owl | Format::Jsonld) {
        writeln!(out)?;
    }
    out.flush()
}
