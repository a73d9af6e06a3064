//! Maps triples to axioms, and reports those that map to none.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::expressions::Mapper;
use super::graph::{Graph, RdfNode, Triple};
use super::words::{
    QUOTING, builds_axiom, is_annotation, is_builtin_property, is_common_metadata, is_meaningless,
    is_part, is_rdf_only, reserved,
};
use crate::base::{Error, Result};
use crate::syntax::swrl::SWRL;
use crate::syntax::{
    Axiom, Characteristic, Kind, Name, Ontology, Statement, disjoint_members, distinct,
};

/// What a triple without any meaning in OWL is counted as.
pub(super) const FOREIGN: &str = "triple that is no part of OWL";
/// What an axiom is counted as that says nothing, and that OWL has no form for.
const LIST_OF_ONE: &str = "list of one disjoint or different member";

pub(super) enum Outcome {
    Axiom(Axiom),
    /// It gives its subject an annotation.
    Note,
    /// It is an axiom about an annotation property.
    AboutNotes(Statement),
    /// It means nothing in OWL.
    Foreign,
    /// It has had its effect.
    Nothing,
    /// It is part of an expression, and is used if some axiom leads to it.
    Part,
}

impl Graph {
    /// Adds the axioms. The mapper is returned, as it knows where the annotations are.
    pub(super) fn map_axioms<'a>(&'a self, ontology: &'a mut Ontology) -> Result<Mapper<'a>> {
        let first = ontology.axioms.len();
        let mut mapper = Mapper {
            graph: self,
            ontology,
            is_used: vec![false; self.triples.len()],
            expressions: Default::default(),
            with_unknown_parts: None,
            depth: 0,
            exceeded_limit: None,
            notes: Vec::new(),
            axiom_nodes: Vec::new(),
        };
        // Assertions come last: by then the other axioms have shown what the undeclared names are.
        for is_late in [false, true] {
            for (index, &triple) in self.triples.iter().enumerate() {
                if reserved(&mapper.ontology.terms[triple.predicate]).is_none() == is_late {
                    mapper.triple(index, triple);
                    mapper.check_limits(triple)?;
                }
            }
        }
        mapper.quoted_only(first)?;
        Ok(mapper)
    }
}

impl Mapper<'_> {
    /// Refuses the document if the mapping of this triple has run into a limit.
    pub fn check_limits(&self, triple: Triple) -> Result<()> {
        let Some(cause) = self.exceeded_limit.clone() else { return Ok(()) };
        let (file, _) = &self.ontology.sources[self.ontology.reading as usize];
        Err(Error::of(cause).on_line(file, triple.line as usize))
    }

    /// Reports the parts that no axiom has used, unless they mean nothing by themselves.
    pub fn report_unused(&mut self) {
        let mut is_idle = FxHashMap::default();
        for (index, &triple) in self.graph.triples.iter().enumerate() {
            if self.is_used[index] {
                continue;
            } else if is_annotation(self.ontology, triple.predicate)
                || *is_idle.entry(triple.subject).or_insert_with(|| self.is_idle(triple.subject))
            {
                self.ontology.pass_over(FOREIGN);
            } else {
                self.report(triple);
            }
        }
    }

    /// Whether a node is an expression or a list that no axiom refers to, such as the value of an
    /// annotation. It then says nothing.
    fn is_idle(&self, node: RdfNode) -> bool {
        let terms = &self.ontology.terms;
        let says_nothing = |&part: &u32| {
            let predicate = self.graph.triples[part as usize].predicate;
            !self.is_used[part as usize]
                && !reserved(&terms[predicate]).is_some_and(builds_axiom)
                && !terms.is(predicate, Kind::Property)
        };
        matches!(node, RdfNode::Blank(_))
            && self.graph.parts.get(&node).is_some_and(|parts| parts.iter().all(says_nothing))
    }

    fn triple(&mut self, index: usize, triple: Triple) {
        match self.outcome(Some(index), triple) {
            Some(Outcome::Part) => return,
            Some(Outcome::Nothing) => {}
            Some(Outcome::Note) => {
                self.notes.extend(self.ontology.is_recording().then_some(triple))
            }
            Some(Outcome::AboutNotes(statement)) => {
                self.ontology.state(statement, Vec::new(), triple.line as usize);
            }
            Some(Outcome::Foreign) => self.ontology.pass_over(FOREIGN),
            Some(Outcome::Axiom(axiom)) if has_one_member(&axiom) => {
                self.ontology.pass_over(LIST_OF_ONE)
            }
            Some(Outcome::Axiom(axiom)) => {
                if let Some(record) = &self.ontology.record
                    && has_own_node(&axiom)
                    && reserved(&self.ontology.terms[triple.predicate]) == Some("type")
                {
                    self.axiom_nodes.push((record.entries.len(), triple.subject));
                }
                self.ontology.add(axiom, triple.line as usize);
            }
            None => {
                self.dismiss(triple.subject);
                self.dismiss(triple.object);
                self.report(triple);
            }
        }
        self.is_used[index] = true;
    }

    /// Adds the annotated axioms that lack a triple of their own, as the OWL API does. The document's
    /// axioms start at `first`.
    fn quoted_only(&mut self, first: usize) -> Result<()> {
        let key = |it: &Triple| (it.subject, it.predicate, it.object);
        let mut triples: IndexMap<_, Triple, FxBuildHasher> =
            self.graph.quoted.iter().map(|it| (key(it), *it)).collect();
        for it in self.graph.triples.iter() {
            triples.swap_remove(&key(it));
        }
        // A quote may have a copy of a blank node, so the axioms must be compared as well.
        let mut axioms = IndexMap::<Axiom, u32, FxBuildHasher>::default();
        for triple in triples.into_values() {
            match self.outcome(None, triple) {
                Some(Outcome::Axiom(axiom)) => _ = axioms.insert(axiom, triple.line),
                Some(_) => {}
                None => self.report(triple),
            }
            self.check_limits(triple)?;
        }
        for it in self.ontology.axioms[first..].iter() {
            axioms.swap_remove(&it.axiom);
        }
        for (axiom, line) in axioms {
            self.ontology.add(axiom, line as usize);
        }
        Ok(())
    }

    pub fn report(&mut self, triple: Triple) {
        let text = self.graph.show(triple, self.ontology);
        self.ontology.add(Axiom::Unread("unmapped triple", text.into()), triple.line as usize);
    }

    /// `index` is the position of the triple in the graph, unless it is only quoted.
    pub fn outcome(&mut self, index: Option<usize>, triple: Triple) -> Option<Outcome> {
        let Triple { subject, predicate, object, .. } = triple;
        let iri = &self.ontology.terms[predicate];
        let is_part = is_part(iri);
        let Some(word) = reserved(iri).map(str::to_owned) else {
            return if is_part { Some(Outcome::Part) } else { self.assertion(triple) };
        };
        let is_property = self.ontology.terms.is(predicate, Kind::Property);
        let is_metadata =
            |node| matches!(node, RdfNode::Iri(name) if is_annotation(self.ontology, name));
        let classes = |this: &mut Self| Some([this.class(subject)?, this.class(object)?].into());
        let roles = |this: &mut Self| Some([this.role(subject)?, this.role(object)?].into());
        let individuals =
            |this: &mut Self| Some([this.individual(subject)?, this.individual(object)?].into());
        Some(Outcome::Axiom(match &*word {
            _ if QUOTING.contains(&&*word) => {
                self.dismiss(object);
                return Some(Outcome::Nothing);
            }
            "subPropertyOf" if is_metadata(subject) || is_metadata(object) => {
                return Some(self.about_notes(triple, Statement::SubAnnotationProperty));
            }
            "equivalentProperty" if is_metadata(subject) || is_metadata(object) => {
                return Some(Outcome::Foreign);
            }
            "domain" if is_metadata(subject) => {
                return Some(self.about_notes(triple, Statement::AnnotationDomain));
            }
            "range" if is_metadata(subject) => {
                return Some(self.about_notes(triple, Statement::AnnotationRange));
            }
            "type" => return self.typing(triple),
            _ if is_builtin_property(&word) => return self.related(triple),
            _ if is_rdf_only(&word) && is_property => return self.related(triple),
            _ if is_rdf_only(&word) => return Some(Outcome::Note),
            _ if is_meaningless(self.ontology, predicate) => return Some(Outcome::Note),
            "subClassOf" => Axiom::SubClass(self.class(subject)?, self.class(object)?),
            "equivalentClass" if self.is_datatype(subject) => Axiom::DatatypeDefinition(
                self.expression(subject, true)?,
                self.expression(object, true)?,
            ),
            "equivalentClass" => Axiom::Equivalent(classes(self)?),
            "disjointWith" => Axiom::Disjoint(classes(self)?),
            "disjointUnionOf" => match distinct(self.list(object, Self::class)?) {
                parts if let [only] = parts[..] => {
                    Axiom::Equivalent([self.class(subject)?, only].into())
                }
                parts => Axiom::DisjointUnion(self.class(subject)?, parts),
            },
            "subPropertyOf" => Axiom::SubRole([self.role(subject)?].into(), self.role(object)?),
            "propertyChainAxiom" => {
                Axiom::SubRole(self.list(object, Self::role)?, self.role(subject)?)
            }
            "equivalentProperty" => Axiom::EquivalentRoles(roles(self)?),
            "propertyDisjointWith" => Axiom::DisjointRoles(roles(self)?),
            "domain" => Axiom::Domain(self.role(subject)?, self.class(object)?),
            "range" => {
                let role = self.role(subject)?;
                Axiom::Range(role, self.filler(role, object)?)
            }
            "sameAs" => Axiom::Same(individuals(self)?),
            "differentFrom" => Axiom::Different(individuals(self)?),
            "hasKey" => Axiom::Key(self.class(subject)?, self.list(object, Self::role)?),
            "inverseOf" if let RdfNode::Iri(_) = subject => {
                Axiom::Inverse(self.role(subject)?, self.role(object)?)
            }
            // OWL 1 lets a named class carry its constructor itself.
            "intersectionOf" | "unionOf" | "complementOf" | "oneOf" | "onProperty"
            | "onDatatype"
                if matches!(subject, RdfNode::Iri(_)) =>
            {
                let is_data = self.is_datatype(subject);
                let named = self.expression(subject, is_data)?;
                // A class may have several lists, and each is a definition.
                let definition = match (&*word, index) {
                    ("intersectionOf" | "unionOf" | "oneOf", Some(index)) => {
                        self.is_used[index] = true;
                        self.combination(&word, object, is_data)?
                    }
                    _ => self.constructed(subject, is_data)?,
                };
                index.is_none_or(|it| self.is_used[it]).then_some(())?;
                if is_data {
                    Axiom::DatatypeDefinition(named, definition)
                } else {
                    Axiom::Equivalent([named, definition].into())
                }
            }
            _ => return is_part.then_some(Outcome::Part),
        }))
    }

    fn about_notes(&mut self, triple: Triple, make: fn(Name, Name) -> Statement) -> Outcome {
        self.dismiss(triple.object);
        match (triple.subject, triple.object) {
            (RdfNode::Iri(property), RdfNode::Iri(other)) => {
                Outcome::AboutNotes(make(property, other))
            }
            _ => Outcome::Foreign,
        }
    }

    fn typing(&mut self, Triple { subject, object, .. }: Triple) -> Option<Outcome> {
        let iri = if let RdfNode::Iri(name) = object {
            self.ontology.terms[name].to_owned()
        } else {
            String::new()
        };
        let is_class =
            matches!(object, RdfNode::Iri(name) if self.ontology.terms.is(name, Kind::Class));
        let mut members =
            || self.part(subject, "members").or_else(|| self.part(subject, "distinctMembers"));
        Some(Outcome::Axiom(match reserved(&iri) {
            None if iri.starts_with(SWRL) => self.rule(subject),
            None | Some("Thing" | "Nothing" | "Resource") => {
                Axiom::Type(self.individual(subject)?, self.class(object)?)
            }
            Some(word) if is_rdf_only(word) && !is_class => return Some(Outcome::Foreign),
            Some(word) if is_rdf_only(word) => {
                Axiom::Type(self.individual(subject)?, self.class(object)?)
            }
            Some("AllDisjointClasses") => Axiom::Disjoint(disjoint_members(
                &members().and_then(|list| self.list(list, Self::class))?,
            )),
            Some("AllDisjointProperties") => Axiom::DisjointRoles(distinct(
                members().and_then(|list| self.list(list, Self::role))?,
            )),
            Some("AllDifferent") => Axiom::Different(distinct(
                members().and_then(|list| self.list(list, Self::individual))?,
            )),
            Some("NegativePropertyAssertion") => {
                let property = self.part(subject, "assertionProperty")?;
                let source = self.part(subject, "sourceIndividual")?;
                let target = self
                    .part(subject, "targetIndividual")
                    .or_else(|| self.part(subject, "targetValue"))?;
                let role = self.role(property)?;
                if let RdfNode::Literal(_) = target {
                    self.make_data_role(role)?;
                }
                Axiom::Unrelated(role, self.individual(source)?, self.value(target)?)
            }
            Some("ObjectProperty" | "DatatypeProperty") => return None,
            Some(_) if matches!(subject, RdfNode::Iri(name) if is_annotation(self.ontology, name)) =>
            {
                return Some(Outcome::Foreign);
            }
            Some(word) => Axiom::Characteristic(
                Characteristic::from_word(word.strip_suffix("Property")?)?,
                self.role(subject)?,
            ),
        }))
    }

    fn assertion(&mut self, triple: Triple) -> Option<Outcome> {
        let Triple { subject, predicate, object, .. } = triple;
        let terms = &self.ontology.terms;
        let is_about_schema = match subject {
            RdfNode::Iri(name) => {
                let kinds = [Kind::Class, Kind::Property, Kind::Datatype, Kind::AnnotationProperty];
                let is_schema = kinds.iter().any(|&kind| terms.is(name, kind))
                    || self.graph.plain_properties.contains_key(&name);
                is_schema && !terms.is(name, Kind::Individual)
            }
            _ => self.graph.parts.contains_key(&subject),
        };
        let is_metadata = is_about_schema || is_common_metadata(&terms[predicate]);
        // An ontology can be an individual too, but only by a property declared for such values.
        let is_declared = match object {
            RdfNode::Literal(_) => terms.is(predicate, Kind::DataProperty),
            _ => self.graph.object_properties.contains(&predicate),
        };
        let is_individual = is_declared && matches!(subject, RdfNode::Iri(_));
        // A name that is both kinds of property is an annotation where its value does not fit.
        let value_fits =
            matches!(object, RdfNode::Literal(_)) == terms.is(predicate, Kind::DataProperty);
        let is_punned_note =
            terms.is(predicate, Kind::AnnotationProperty) && !value_fits && !is_declared;
        if is_punned_note
            || is_annotation(self.ontology, predicate)
            || (self.graph.annotated.contains(&subject) && !is_individual)
            || (is_metadata && !terms.is(predicate, Kind::Property))
        {
            return Some(Outcome::Note);
        }
        self.related(triple)
    }

    /// The triple as a property assertion.
    fn related(&mut self, Triple { subject, predicate, object, .. }: Triple) -> Option<Outcome> {
        let role = self.role(RdfNode::Iri(predicate))?;
        // A property that is declared as neither kind, or as both, can have things and text alike.
        let is_data = self.ontology.terms.is_data_role(role);
        let is_declared_for_things = self.graph.object_properties.contains(&predicate);
        if is_data != is_declared_for_things && is_data != matches!(object, RdfNode::Literal(_)) {
            return None;
        }
        Some(Outcome::Axiom(Axiom::Related(role, self.individual(subject)?, self.value(object)?)))
    }
}

/// Whether RDF has a form of this axiom in which its annotations stand on a node of its own.
fn has_own_node(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::Disjoint(_)
            | Axiom::DisjointRoles(_)
            | Axiom::Different(_)
            | Axiom::Unrelated(..)
            | Axiom::Rule(_)
    )
}

fn has_one_member(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::Disjoint(all) | Axiom::Different(all) => all.len() == 1,
        Axiom::DisjointRoles(all) => all.len() == 1,
        _ => false,
    }
}
