//! Writes the answers to SPARQL queries.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use oxrdf::{Literal, Term, Variable};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};

use super::explain::write_justification;
use super::triples::{check_for_xml, prefixes, write_graph};
use crate::base::{escape_terminal_codes, plural};
use crate::calculus::Verdict;
use crate::export::Format;
use crate::service::{Form, Solutions, TripleReason};
use crate::syntax::vocabulary::XSD;
use crate::syntax::{Notation, Ontology};
use crate::write::answer::{Answer, unsupported};
use crate::write::inert::Inert;
use crate::write::prose::Prose;
use crate::write::tsv::is_formula;

/// A longer field does not widen its column.
const WIDEST_COLUMN: usize = 60;

impl Answer for Solutions {
    /// The last four are for triples, and the four before them for rows.
    const FORMATS: &'static [Format] = &[
        Format::Text,
        Format::Csv,
        Format::Tsv,
        Format::Json,
        Format::Xml,
        Format::Ttl,
        Format::Nt,
        Format::Owl,
        Format::Jsonld,
    ];

    fn verdict(&self) -> Verdict {
        match self.form {
            Form::Truth => {
                Verdict::of_derivation(!self.terms.is_empty(), !self.completeness.complete)
            }
            Form::Rows | Form::Graph => Verdict::Yes,
        }
    }

    fn write(&self, format: Format, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
        if self.form == Form::Graph {
            let triples = self
                .terms
                .iter()
                .map(|row| [0, 1, 2].map(|it| row[it].clone().expect("a triple is whole")));
            let format = if format == Format::Text { Format::Ttl } else { format };
            return write_graph(&self.completeness.ontology, triples, format, out);
        }
        match format {
            Format::Text => {
                let mut inert = BufWriter::new(Inert::text(out));
                write_text(self, notation, &mut inert).and_then(|()| inert.flush())
            }
            Format::Csv => {
                out.write_all(&serialized(self, QueryResultsFormat::Csv, as_inert_text)?)
            }
            Format::Tsv => {
                let text = serialized(self, QueryResultsFormat::Tsv, |term| Cow::Borrowed(term))?;
                let text = String::from_utf8_lossy(&text);
                let mut inert = BufWriter::new(Inert::json(out));
                for field in text.split_inclusive(['\t', '\n']) {
                    inert.write_all(without_formula(field).as_bytes())?;
                }
                inert.flush()
            }
            Format::Json => write_json(self, &mut Inert::json(out)),
            Format::Xml => {
                self.terms.iter().flatten().flatten().try_for_each(check_for_xml)?;
                out.write_all(&serialized(self, QueryResultsFormat::Xml, |term| {
                    Cow::Borrowed(term)
                })?)?;
                writeln!(out)
            }
            _ => Err(unsupported(format)),
        }
    }
}

fn serialized(
    solutions: &Solutions,
    format: QueryResultsFormat,
    spell: fn(&Term) -> Cow<'_, Term>,
) -> io::Result<Vec<u8>> {
    let serializer = QueryResultsSerializer::from_format(format);
    if solutions.form == Form::Truth {
        return serializer.serialize_boolean_to_writer(Vec::new(), !solutions.terms.is_empty());
    }
    let variables: Vec<Variable> =
        solutions.variables.iter().map(Variable::new_unchecked).collect();
    let mut writer = serializer.serialize_solutions_to_writer(Vec::new(), variables.clone())?;
    for row in &solutions.terms {
        let bound = variables
            .iter()
            .zip(row)
            .filter_map(|(variable, term)| Some((variable, spell(term.as_ref()?))));
        writer.serialize(
            bound.collect::<Vec<_>>().iter().map(|(variable, term)| (*variable, &**term)),
        )?;
    }
    writer.finish()
}

/// CSV has only the text of a literal, and no escapes that could hide a formula.
fn as_inert_text(term: &Term) -> Cow<'_, Term> {
    let Term::Literal(literal) = term else { return Cow::Borrowed(term) };
    let text = escape_terminal_codes(literal.value());
    let mark = if is_formula(text.trim_start()) { "'" } else { "" };
    Cow::Owned(Literal::new_simple_literal([mark, &text].concat()).into())
}

/// In TSV, an escape keeps a spreadsheet from running a literal, and changes nothing for a parser.
fn without_formula(field: &str) -> Cow<'_, str> {
    let text = field.strip_prefix('"').and_then(|it| it.rsplit_once('"'));
    match text.filter(|(text, _)| is_formula(text)) {
        Some((text, _)) => format!("\"\\u{:04X}{}", text.as_bytes()[0], &field[2..]).into(),
        None => field.into(),
    }
}

/// The W3C's object, with the completeness and the explanation as further members.
fn write_json(solutions: &Solutions, out: &mut dyn Write) -> io::Result<()> {
    let mut text = serialized(solutions, QueryResultsFormat::Json, |term| Cow::Borrowed(term))?;
    text.pop();
    write!(text, ",\"complete\":{}", solutions.completeness.complete)?;
    if let Some(reasons) = &solutions.explanation {
        write!(text, ",\"explanation\":{}", serde_json::to_string(reasons)?)?;
    }
    text.extend(b"}\n");
    out.write_all(&text)
}

fn write_text(solutions: &Solutions, notation: Notation, out: &mut dyn Write) -> io::Result<()> {
    let ontology = &solutions.completeness.ontology;
    if solutions.form == Form::Truth {
        let words = [(Verdict::Yes, "yes"), (Verdict::No, "no"), (Verdict::Unknown, "unknown")];
        writeln!(
            out,
            "{}",
            words.iter().find(|it| it.0 == solutions.verdict()).map_or("", |it| it.1)
        )?;
    } else {
        let rows = solutions
            .rows()
            .into_iter()
            .map(|row| row.into_iter().map(Option::unwrap_or_default).collect());
        let heading: Vec<String> = solutions.variables.iter().map(|it| format!("?{it}")).collect();
        write_table(ontology, "", &heading, &rows.collect::<Vec<_>>(), out)?;
        writeln!(out, "{}", plural(solutions.terms.len(), "row"))?;
    }
    let Some(reasons) = &solutions.explanation else { return Ok(()) };
    writeln!(out, "\nThe row matches {}.", plural(reasons.len(), "triple"))?;
    for TripleReason { triple, stated, justification } in reasons {
        let triple = triple.each_ref().map(|node| short(ontology, node)).join(" ");
        match (stated, justification) {
            (Some(location), _) => writeln!(out, "\n{triple}\nis stated ({location}).")?,
            (_, Some(justification)) => {
                write!(out, "\n{triple}\nis entailed: ")?;
                write_justification(justification, Prose::new(Format::Text), notation, out)?;
            }
            _ => {
                writeln!(out, "\n{triple}\nis entailed, but no proof was found within the budget.")?
            }
        }
    }
    Ok(())
}

/// The fields are spelled as in N-Triples, or are any other text.
pub(super) fn write_table(
    ontology: &Ontology,
    indent: &str,
    heading: &[String],
    rows: &[Vec<String>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let lines = || [heading].into_iter().chain(rows.iter().map(Vec::as_slice));
    let mut widths = vec![0; heading.len()];
    for line in lines() {
        for (width, field) in widths.iter_mut().zip(line) {
            *width = short(ontology, field).chars().count().min(WIDEST_COLUMN).max(*width);
        }
    }
    for line in lines().filter(|it| !it.is_empty()) {
        let fields = line
            .iter()
            .zip(&widths)
            .map(|(field, &width)| format!("{:width$}", short(ontology, field)));
        writeln!(out, "{indent}{}", fields.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

/// A node as Turtle would have it.
fn short<'a>(ontology: &Ontology, node: &'a str) -> Cow<'a, str> {
    if let Some((text, datatype)) =
        node.rsplit_once("^^").filter(|it| node.starts_with('"') && it.1.ends_with('>'))
    {
        let local = datatype.trim_matches(['<', '>']).strip_prefix(XSD);
        return match local {
            Some("integer" | "decimal" | "boolean") if !text.contains(' ') => {
                text.trim_matches('"').into()
            }
            _ => format!("{text}^^{}", short(ontology, datatype)).into(),
        };
    }
    let Some(iri) = node.strip_prefix('<').and_then(|it| it.strip_suffix('>')) else {
        return node.into();
    };
    let is_local = |local: &&str| local.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    let names = prefixes(ontology)
        .filter_map(|(prefix, start)| Some((prefix, iri.strip_prefix(start).filter(is_local)?)));
    names
        .min_by_key(|it| it.1.len())
        .map_or(node.into(), |(prefix, local)| format!("{prefix}:{local}").into())
}
