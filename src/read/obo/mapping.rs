//! Maps the stanzas of an OBO document to OWL axioms, as OWLAPI does.

use rustc_hash::FxHashSet;

use super::clause::{Clause, Qualifiers, Tag, Word};
use super::document::{Document, Stanza};
use super::mapper::Mapper;
use crate::syntax::{
    Axiom, Concept, ConceptId, Kind, Label, LabelKind, OBO_ONLY_LINE, Ontology, RoleId, Statement,
};

impl Document {
    /// The error is a cause and its line.
    pub fn map(&self, ontology: &mut Ontology) -> Result<(), (&'static str, usize)> {
        // Two stanzas with one id are one frame, which matters for `intersection_of`.
        let mut frames: indexmap::IndexMap<_, Vec<&Clause>, rustc_hash::FxBuildHasher> =
            Default::default();
        let ends =
            self.frames.iter().skip(1).map(|next| next.first_clause).chain([self.clauses.len()]);
        for (frame, end) in self.frames.iter().zip(ends) {
            let id = frame
                .id
                .ok_or(("this stanza has no `id`; the file may be truncated", frame.line))?;
            frames
                .entry((id, frame.stanza as u8))
                .or_default()
                .extend(&self.clauses[frame.first_clause..end]);
        }
        for (space, iri) in self.header.idspaces.iter() {
            ontology.add_prefix(space, iri);
        }
        ontology.prefixes.sort();
        let names = vec![None; self.words.len()];
        let mut mapper = Mapper {
            document: self,
            ontology,
            names,
            metadata: FxHashSet::default(),
            class_level: FxHashSet::default(),
            view_relation: None,
            properties: Default::default(),
        };
        let of = |stanza: Stanza| {
            frames
                .iter()
                .filter(move |((_, kind), _)| *kind == stanza as u8)
                .map(|((id, _), clauses)| (*id, clauses))
        };
        for (id, clauses) in of(Stanza::Typedef) {
            mapper.name_relation(id, clauses);
        }
        mapper.view_relation = mapper.view_relation();
        mapper.header_annotations();
        for (id, clauses) in of(Stanza::Term) {
            mapper.term(id, clauses);
        }
        for (id, clauses) in of(Stanza::Typedef) {
            mapper.typedef(id, clauses);
        }
        for (id, clauses) in of(Stanza::Instance) {
            mapper.instance(id, clauses);
        }
        Ok(())
    }
}

impl Mapper<'_> {
    fn view_relation(&mut self) -> Option<RoleId> {
        let document = self.document;
        let id = document.header.view_relation.as_deref()?;
        let name = self.name_of(id);
        Some(self.ontology.terms.role(name))
    }

    /// Adds the axiom that makes a class equivalent to a concept, which some lines have made.
    fn define(&mut self, class: ConceptId, mut body: ConceptId, clauses: &[&Clause]) {
        if let Some(relation) = self.view_relation {
            body = self.ontology.terms.some(relation, body);
        }
        self.add(Axiom::Equivalent([class, body].into()), clauses);
    }

    /// Adds the axiom of some lines, with their qualifiers as its annotations.
    fn add(&mut self, axiom: Axiom, clauses: &[&Clause]) {
        let annotations =
            clauses.iter().flat_map(|clause| self.axiom_annotations(clause)).collect();
        self.ontology.state(Statement::Logical(axiom), annotations, clauses[0].line);
    }

    fn is_true(&self, clause: &Clause) -> bool {
        self.document.words.text(clause.first).eq_ignore_ascii_case("true")
    }

    /// A relation with a bare id takes the IRI of its xref, one from BFO or RO if there is a choice.
    fn name_relation(&mut self, id: Word, clauses: &[&Clause]) {
        let text = |word| self.document.words.text(word);
        let xrefs =
            clauses.iter().filter(|clause| clause.tag == Tag::Xref).map(|clause| clause.first);
        let is_preferred =
            |&xref: &Word| text(xref).starts_with("BFO:") || text(xref).starts_with("RO:");
        let xref = xrefs.clone().rfind(is_preferred).or(xrefs.clone().next());
        if let Some(xref) = xref.filter(|&xref| !text(id).contains(':') && text(xref).contains(':'))
        {
            let name = self.name(xref);
            self.names[id as usize] = Some(name);
            self.ontology.aliases.push((text(id).to_owned(), name));
        }
        let name = self.name(id);
        for clause in clauses {
            match clause.tag {
                Tag::IsMetadata if self.is_true(clause) => _ = self.metadata.insert(name),
                Tag::IsClassLevel if self.is_true(clause) => _ = self.class_level.insert(name),
                _ => {}
            }
        }
    }

    fn label(&mut self, id: Word, kind: LabelKind, clause: &Clause) {
        let name = self.name(id);
        let text = self.document.words.text(clause.first);
        self.ontology.labels.add(Label { name, kind, text, language: "" });
    }

    fn misplaced(&mut self, id: Word, clause: &Clause) {
        let subject = self.name(id);
        self.keep_for_obo(subject, clause);
        let text = format!("{:?}: {}", clause.tag, self.document.words.text(clause.first));
        self.ontology.add(Axiom::Unread(OBO_ONLY_LINE, text.into()), clause.line);
    }

    fn term(&mut self, id: Word, clauses: &[&Clause]) {
        let class = self.class(id);
        self.describe(id, Kind::Class, clauses);
        let mut conjuncts = Vec::new();
        let mut disjuncts = Vec::new();
        for clause in clauses {
            let subject = match clause.qualifiers.as_deref() {
                Some(&Qualifiers {
                    gci_relation: Some(relation),
                    gci_filler: Some(filler),
                    ..
                }) => {
                    let condition = self.restriction(relation, filler, None);
                    self.ontology.terms.and([class, condition])
                }
                _ => class,
            };
            let axiom = match (clause.tag, clause.second) {
                (Tag::IsA, _) => Axiom::SubClass(subject, self.class(clause.first)),
                (Tag::Relationship, Some(filler)) if !self.is_metadata(clause.first) => {
                    Axiom::SubClass(
                        subject,
                        self.restriction(clause.first, filler, clause.qualifiers.as_deref()),
                    )
                }
                (Tag::EquivalentTo, _) => {
                    Axiom::Equivalent([subject, self.class(clause.first)].into())
                }
                (Tag::DisjointFrom, _) => {
                    Axiom::Disjoint([subject, self.class(clause.first)].into())
                }
                (tag, second) => {
                    match (tag, second) {
                        (Tag::Label(kind), _) => self.label(id, kind, clause),
                        (Tag::AltId, _) => _ = self.class(clause.first),
                        (Tag::UnionOf, _) => disjuncts.push((self.class(clause.first), *clause)),
                        (Tag::IntersectionOf, None) => {
                            conjuncts.push((self.class(clause.first), *clause))
                        }
                        (Tag::IntersectionOf, Some(filler)) => {
                            conjuncts.push((
                                self.restriction(
                                    clause.first,
                                    filler,
                                    clause.qualifiers.as_deref(),
                                ),
                                *clause,
                            ));
                        }
                        (Tag::Relationship | Tag::Other, _) => {}
                        _ => self.misplaced(id, clause),
                    }
                    continue;
                }
            };
            self.add(axiom, &[clause]);
        }
        if !conjuncts.is_empty() {
            let (parts, clauses): (Vec<_>, Vec<_>) = conjuncts.into_iter().unzip();
            let definition = self.ontology.terms.and(parts);
            self.define(class, definition, &clauses);
        }
        if !disjuncts.is_empty() {
            let (parts, clauses): (Vec<_>, Vec<_>) = disjuncts.into_iter().unzip();
            let definition = self.ontology.terms.or(parts);
            self.define(class, definition, &clauses);
        }
    }

    fn restriction(
        &mut self,
        relation: Word,
        filler_id: Word,
        qualifiers: Option<&Qualifiers>,
    ) -> ConceptId {
        let role = self.role(relation);
        let filler = self.class(filler_id);
        let name = self.name(relation);
        let is_class_level = self.class_level.contains(&name);
        let &Qualifiers { exactly, min, max, all_only, all_some, .. } =
            qualifiers.unwrap_or(&Qualifiers::default());
        let parts = match (exactly, min, max) {
            (Some(count @ 1..), ..) => [Some(Concept::Exactly(count, role, filler)), None],
            (Some(0), ..) | (.., Some(0)) => {
                [Some(Concept::Only(role, self.ontology.terms.intern(Concept::Not(filler)))), None]
            }
            (_, None, None) if all_only => {
                [Some(Concept::Only(role, filler)), all_some.then_some(Concept::Some(role, filler))]
            }
            (_, None, None) if is_class_level => {
                [Some(Concept::Some(role, self.individual(filler_id))), None]
            }
            (_, None, None) => return self.ontology.terms.some(role, filler),
            _ => [
                min.map(|count| Concept::Min(count, role, filler)),
                max.map(|count| Concept::Max(count, role, filler)),
            ],
        };
        let parts: Vec<ConceptId> =
            parts.into_iter().flatten().map(|part| self.ontology.terms.intern(part)).collect();
        if let [only] = parts[..] { only } else { self.ontology.terms.and(parts) }
    }

    fn typedef(&mut self, id: Word, clauses: &[&Clause]) {
        if self.is_metadata(id) {
            let name = self.name(id);
            self.ontology.terms.declare(name, Kind::AnnotationProperty);
            return self.describe(id, Kind::AnnotationProperty, clauses);
        }
        let role = self.role(id);
        self.describe(id, Kind::Property, clauses);
        for clause in clauses {
            let axiom = match (clause.tag, clause.second) {
                (Tag::IsA, _) => Axiom::SubRole([role].into(), self.role(clause.first)),
                (Tag::Domain, _) => Axiom::Domain(role, self.class(clause.first)),
                (Tag::Range, _) => Axiom::Range(role, self.class(clause.first)),
                (Tag::InverseOf, _) => Axiom::Inverse(role, self.role(clause.first)),
                (Tag::EquivalentTo, _) => {
                    Axiom::EquivalentRoles([role, self.role(clause.first)].into())
                }
                (Tag::DisjointFrom, _) => {
                    Axiom::DisjointRoles([role, self.role(clause.first)].into())
                }
                (Tag::TransitiveOver, _) => {
                    Axiom::SubRole([role, self.role(clause.first)].into(), role)
                }
                (Tag::Chain, Some(second)) => {
                    Axiom::SubRole([self.role(clause.first), self.role(second)].into(), role)
                }
                (Tag::Is(characteristic), _) if self.is_true(clause) => {
                    Axiom::Characteristic(characteristic, role)
                }
                (tag, _) => {
                    match tag {
                        Tag::Label(kind) => self.label(id, kind, clause),
                        Tag::IntersectionOf | Tag::UnionOf | Tag::InstanceOf => {
                            self.misplaced(id, clause)
                        }
                        _ => {}
                    }
                    continue;
                }
            };
            self.add(axiom, &[clause]);
        }
    }

    fn instance(&mut self, id: Word, clauses: &[&Clause]) {
        let individual = self.individual(id);
        self.describe(id, Kind::Individual, clauses);
        for clause in clauses {
            match (clause.tag, clause.second) {
                (Tag::Label(kind), _) => self.label(id, kind, clause),
                (Tag::InstanceOf, _) => {
                    let axiom = Axiom::Type(individual, self.class(clause.first));
                    self.add(axiom, &[clause]);
                }
                (Tag::Relationship, Some(object)) if !self.is_metadata(clause.first) => {
                    let axiom = Axiom::Related(
                        self.role(clause.first),
                        individual,
                        self.individual(object),
                    );
                    self.add(axiom, &[clause]);
                }
                (Tag::Relationship | Tag::AltId | Tag::Other, _) => {}
                _ => self.misplaced(id, clause),
            }
        }
    }
}
