//! Puts the statements of a document in the order of Protégé: by kind of entity, and then by IRI.

use std::borrow::Cow;
use std::cmp::Ordering;

use rayon::prelude::*;

use crate::syntax::vocabulary::is_reserved;
use crate::syntax::{
    Annotation, Axiom, Document, Entry, Kind, Name, Statement, Terms, visit_annotations,
};

/// The parts of a file, in their order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    AnnotationProperties,
    Datatypes,
    ObjectProperties,
    DataProperties,
    Classes,
    Individuals,
    /// Those of IRIs that are no entity.
    Annotations,
    GeneralAxioms,
    Rules,
}

const ENTITIES: [(Section, Kind); 6] = [
    (Section::AnnotationProperties, Kind::AnnotationProperty),
    (Section::Datatypes, Kind::Datatype),
    (Section::ObjectProperties, Kind::Property),
    (Section::DataProperties, Kind::DataProperty),
    (Section::Classes, Kind::Class),
    (Section::Individuals, Kind::Individual),
];

/// A section, and the position of an entity among all the names.
type SortKey = (Section, Option<u32>);

/// The statements about one entity, each once. Equal statements with other annotations are neighbours.
pub(super) struct Group<'a> {
    pub section: Section,
    pub subject: Option<Name>,
    /// The declarations come first. There is one, even if the files had none.
    pub entries: Vec<Cow<'a, Entry>>,
}

pub(super) struct Layout<'a> {
    pub document: &'a Document,
    pub terms: &'a Terms,
    /// Those of the ontology.
    pub annotations: &'a [Annotation],
    pub groups: Vec<Group<'a>>,
}

impl Section {
    fn of(kind: Kind) -> Self {
        ENTITIES.iter().find(|it| it.1 == kind).map_or(Self::Annotations, |it| it.0)
    }

    pub fn kind(self) -> Option<Kind> {
        ENTITIES.get(self as usize).map(|it| it.1)
    }

    pub fn title(self) -> &'static str {
        [
            "Annotation Properties",
            "Datatypes",
            "Object Properties",
            "Data Properties",
            "Classes",
            "Individuals",
            "Annotations",
            "General Axioms",
            "Rules",
        ][self as usize]
    }
}

impl<'a> Layout<'a> {
    pub fn new(
        document: &'a Document,
        entries: &'a [Cow<'a, Entry>],
        annotations: &'a [Annotation],
    ) -> Self {
        let terms = &document.terms;
        // For each name, a bit for each section whose kind of entity it is used as.
        let mut sections = vec![0u8; terms.name_count()];
        let mut mark = |kind, name: Name| sections[name.0 as usize] |= 1 << Section::of(kind) as u8;
        visit_annotations(annotations, terms, &mut mark);
        for entry in entries {
            entry.visit_entities(terms, &mut mark);
        }
        let mut names: Vec<Name> = terms.names().collect();
        names.par_sort_unstable_by_key(|&name| &terms[name]);
        let mut ranks = vec![0; names.len()];
        for (rank, name) in (0u32..).zip(&names) {
            ranks[name.0 as usize] = rank;
        }

        let place = |entry: &Entry| match entry.statement.subject(terms) {
            Some((Some(kind), name)) => (Section::of(kind), Some(ranks[name.0 as usize])),
            // The annotations of a name with several kinds go to its class, or else to its last property.
            Some((None, name)) => {
                let has = |it: &&(Section, Kind)| sections[name.0 as usize] >> it.0 as u8 & 1 == 1;
                let section = ENTITIES[..5].iter().rfind(has).or(ENTITIES.iter().find(has));
                (section.map_or(Section::Annotations, |it| it.0), Some(ranks[name.0 as usize]))
            }
            None if matches!(entry.statement, Statement::Logical(Axiom::Rule(_))) => {
                (Section::Rules, None)
            }
            None => (Section::GeneralAxioms, None),
        };
        let mut placed: Vec<_> =
            entries.par_iter().map(|entry| (place(entry), Some(&**entry))).collect();
        for (section, _) in ENTITIES {
            let used =
                names.iter().filter(|name| sections[name.0 as usize] >> section as u8 & 1 == 1);
            let own = used.filter(|&&name| needs_declaration(&terms[name]));
            placed.extend(own.map(|name| ((section, Some(ranks[name.0 as usize])), None)));
        }
        placed.par_sort_by_key(|(place, _)| *place);
        let group = |members: &[(SortKey, Option<&'a Entry>)]| {
            let (section, rank) = members[0].0;
            Group::new(
                terms,
                section,
                rank.map(|it| names[it as usize]),
                members.iter().map(|it| it.1),
            )
        };
        let groups = placed.par_chunk_by(|one, other| one.0 == other.0).map(group).collect();
        Self { document, terms, annotations, groups }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.groups.iter().flat_map(|group| &group.entries).map(|entry| &**entry)
    }
}

fn needs_declaration(iri: &str) -> bool {
    !iri.starts_with("_:") && !is_reserved(iri)
}

impl<'a> Group<'a> {
    /// `None` among the members asks for a declaration.
    fn new(
        terms: &Terms,
        section: Section,
        subject: Option<Name>,
        members: impl Iterator<Item = Option<&'a Entry>> + Clone,
    ) -> Self {
        let mut entries: Vec<Cow<'a, Entry>> =
            members.clone().flatten().map(Cow::Borrowed).collect();
        if let Some((kind, name)) = section.kind().zip(subject)
            && members.into_iter().any(|member| member.is_none())
            && !entries.iter().any(|it| matches!(it.statement, Statement::Declaration(..)))
        {
            entries.push(Cow::Owned(Entry::made(terms, Statement::Declaration(kind, name))));
        }
        entries.sort_by(|one, other| {
            compare(&one.statement, &other.statement, terms)
                .then_with(|| Annotation::compare_all(&one.annotations, &other.annotations, terms))
        });
        entries.dedup_by(|one, other| {
            one.statement == other.statement && one.annotations == other.annotations
        });
        Self { section, subject, entries }
    }

    /// The declarations, and the rest.
    pub fn split(&self) -> (&[Cow<'a, Entry>], &[Cow<'a, Entry>]) {
        self.entries.split_at(
            self.entries.partition_point(|it| matches!(it.statement, Statement::Declaration(..))),
        )
    }
}

/// The position of a kind of statement among those about one entity.
fn rank(statement: &Statement) -> (u8, &'static str) {
    match statement {
        Statement::Declaration(..) => (0, ""),
        Statement::Annotation(..) => (1, ""),
        Statement::SubAnnotationProperty(..) => (2, ""),
        Statement::AnnotationDomain(..) => (3, ""),
        Statement::AnnotationRange(..) => (4, ""),
        Statement::Logical(axiom) => {
            let rank = match axiom {
                Axiom::Equivalent(_) | Axiom::EquivalentRoles(_) | Axiom::Type(..) => 5,
                Axiom::SubClass(..) | Axiom::SubRole(..) | Axiom::Same(_) | Axiom::Different(_) => {
                    6
                }
                Axiom::Inverse(..) | Axiom::Characteristic(..) | Axiom::Related(..) => 7,
                _ => 8,
            };
            (rank, axiom.keyword(false))
        }
    }
}

/// An order among the statements of one group that does not depend on the numbers of the terms.
fn compare(one: &Statement, other: &Statement, terms: &Terms) -> Ordering {
    use Statement::{
        Annotation, AnnotationDomain, AnnotationRange, Logical, SubAnnotationProperty,
    };
    rank(one).cmp(&rank(other)).then_with(|| match (one, other) {
        (&Annotation(_, one, value), &Annotation(_, other, other_value)) => {
            terms[one].cmp(&terms[other]).then_with(|| value.compare(other_value, terms))
        }
        (&SubAnnotationProperty(_, one), &SubAnnotationProperty(_, other))
        | (&AnnotationDomain(_, one), &AnnotationDomain(_, other))
        | (&AnnotationRange(_, one), &AnnotationRange(_, other)) => terms[one].cmp(&terms[other]),
        (Logical(one), Logical(other)) if one != other => {
            compare_lists(&one.roles(), &other.roles(), |one, other| {
                terms.compare_roles(one, other)
            })
            .then_with(|| {
                compare_lists(&one.concepts(), &other.concepts(), |one, other| {
                    terms.compare(one, other)
                })
            })
            // Only rules can differ in more than that, by their variables and their built-ins.
            .then_with(|| format!("{one:?}").cmp(&format!("{other:?}")))
        }
        _ => Ordering::Equal,
    })
}

fn compare_lists<T: Copy + Eq>(
    one: &[T],
    other: &[T],
    compare: impl Fn(T, T) -> Ordering,
) -> Ordering {
    let difference = one.iter().zip(other).find(|(one, other)| one != other);
    difference.map_or(one.len().cmp(&other.len()), |(&one, &other)| compare(one, other))
}
