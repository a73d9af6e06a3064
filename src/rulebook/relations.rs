//! The relations that Rust writes and reads in each rule file. A file that replaces a built-in one
//! must have them, and they stay the same from release to release.

use crate::base::{Error, ErrorKind, Result, plural};
use crate::datalog::{Column, Program, RelationId, Sort};

pub(crate) const EL_FILE: &str = "el.dl";
pub(crate) const HORN_FILE: &str = "horn.dl";
pub(crate) const TRIPLES_FILE: &str = "triples.dl";
pub(crate) const GAP_FILE: &str = "gap.dl";
pub(crate) const PROFILE_FILE: &str = "profile.dl";

/// A relation's name, and its columns: `s` for a symbol, `n` for a number and `c` for a set.
pub(super) type Signature = (&'static str, &'static str);

/// Declares a struct that holds the ids of some relations.
macro_rules! relations {
    ($(#[$doc:meta])* struct $name:ident { $($relation:ident: $columns:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy)]
        pub(crate) struct $name { $(pub $relation: RelationId),* }

        impl $name {
            #[allow(dead_code, reason = "relations that a file may lack are not checked")]
            pub(super) const SIGNATURES: &[Signature] = &[$((stringify!($relation), $columns)),*];

            pub fn find(program: &Program) -> Result<Self> {
                Ok(Self { $($relation: find(program, (stringify!($relation), $columns))?),* })
            }
        }
    };
}

relations! {
    /// Of both `el.dl` and `prob_el.dl`.
    struct ElRelations {
        goal: "s", wanted: "s", modelled: "s",
        told: "ss", conjunction: "sss", existential: "sss", restriction: "sss", part: "ss",
        existential_part: "sss", disjunct: "ss", disjoint: "ss",
        role: "s", told_subrole: "ss", chain: "sss", transitive: "s", range: "ss", successor: "sss",
        individual: "s", assertion: "sss",
        subsumer: "ss", subrole: "ss", range_of: "ss", inconsistent: "", unmet_range: "sss",
    }
}

relations! {
    /// The further relations of `el.dl`.
    struct OwlRelations {
        assumed: "s", object_role: "s", has_self: "ss", universal: "ss", functional: "s",
        identified: "s", key: "ssn", key_role: "sns",
        link: "sss", loops: "ss", contingent: "s",
    }
}

relations! {
    /// The further relations of `prob_el.dl`.
    struct ProbRelations {
        possibly: "ss", certainly: "ss", if_possibly: "ss", if_certainly: "ss",
        world: "sss", holds: "ssss", link: "sssss",
    }
}

relations! {
    /// Of a `prob_el.dl` that lets elements share their witnesses.
    struct SharingRelations { sharing: "", shown: "s" }
}

/// The constants by which `prob_el.dl` names the actual world, a world of positive probability,
/// and the world that has only what is certain.
pub(crate) const WORLDS: [&str; 3] = ["0", "ε", "1"];

relations! {
    /// Of `horn.dl`.
    struct HornRelations {
        goal: "s", assumed: "s",
        told: "ss", disjunct: "ss", conjunction: "sss", disjoint: "ss", part: "ss", eager: "s",
        some: "sss", at_least: "sn", existential: "ss", existential_part: "ss", only: "sss", range: "ss",
        at_most: "snss", limit: "ss", has_self: "ss", option: "sns", doubtful: "s",
        inverse: "ss", object_role: "s", told_subrole: "ss", chain: "sss", irregular: "", disjoint_roles: "ss",
        individual: "s", assertion: "sss", identified: "s", valued: "s", marker: "sss", key: "ssn", key_role: "sns",
        covers: "sn", data_range: "s", capacity: "nn", infinite: "n", watched: "s", opaque: "s", arbitrary: "s",
        compared: "s", swrl_rule: "ns", rule_concept: "nns", rule_role: "nns",
        start: "sc", has: "cs", subsumer: "ss", predecessor: "csc", inconsistent: "", given: "cs",
        subrole: "ss", range_of: "ss", apart: "ss", compound: "s", has_universal: "css", value: "sss",
        relates: "sss", separates: "ss", tested_range: "ss", linked: "c", finished: "ssc",
        needs: "css", target: "sc", refined_target: "csc", loops: "cs", related: "csc", same_as_point: "cc", inhabited: "c",
        cause: "cs", depends_on: "cc", open: "c", undecided: "c", contingent: "c",
    }
}

relations! {
    /// Of a `horn.dl` that knows patterns. For a file without it, their values are unknown.
    struct PatternRelations { unsure: "sn" }
}

relations! {
    /// Of a `horn.dl` that tells which values the data ranges force.
    struct ForcedValueRelations { forced_value: "csn" }
}

relations! {
    /// Of a `horn.dl` that takes up what the search has found.
    struct FoundRelations { found_by_search: "ss" }
}

relations! {
    /// Of an `el.dl` or a `horn.dl` that tells which individuals are plainly the same.
    struct IdentityRelations { identified_by: "ssss" }
}

relations! {
    /// Of a `horn.dl` that has the values of anonymous individuals too.
    struct NeighbourRelations { valued_neighbour: "csc" }
}

/// The relations that mean the same in `el.dl` and in `horn.dl`.
pub(crate) const SHARED_RELATIONS: [&str; 5] =
    ["subsumer", "inconsistent", "has_edge", "has_type", "has_value"];

relations! {
    /// Of `simulation.dl`.
    struct SimulationRelations {
        question: "nn", labelled: "nn", key: "nss", needs: "ns", has: "ns", edge: "nnsn",
        size: "nn", finite: "n", successor: "nnsn", degree: "nn", subrole: "ss", fails: "nn",
    }
}

relations! {
    /// Of `ale.dl`.
    struct AleRelations {
        root: "s", has: "ss", opposite: "ss", some: "sss", only: "sss", includes: "ss",
        epsilon: "ss", clash: "ss",
    }
}

relations! {
    /// The further relations of `ale.dl`. A file without them leaves all the clashes to the search.
    struct NeighbourhoodRelations { asked: "ns", unsatisfiable: "n" }
}

relations! {
    /// Of `aln.dl`.
    struct AlnRelations {
        has: "ss", opposite: "ss", at_least: "ssn", at_most: "ssn", next: "sss", step: "sss",
        question: "ss", comparison: "ss",
        excluding: "s", moves: "sssss", lacks: "sss", lacks_least: "sssn", lacks_most: "sssn",
        fails: "ss",
    }
}

relations! {
    /// Of `homomorphism.dl`.
    struct GraphRelations {
        typed: "ss", arc: "sss", subtype: "ss", subrole: "ss",
        needs: "sns", child: "sns", label: "snsn", counts: "snnn", used: "sn",
        image: "ss", along: "snss", joins: "snss",
    }
}

relations! {
    /// Of `module.dl`.
    struct ModuleRelations {
        bot: "", top: "", seed: "s", seed_property: "s",
        class: "s", opaque: "s", intersection: "sn", union: "sn", operand: "sns", complement: "ss", some: "sss",
        property: "ss", chain: "sss", never_empty: "s", never_universal: "s",
        subclass: "sss", subrole: "sss", disjoint: "sns", disjoint_role: "sns", asserts: "ss", about: "ss",
        mentions: "ss", mentions_property: "ss",
        in_module: "s", signature: "s", property_signature: "s",
    }
}

relations! {
    /// Of `triples.dl`.
    struct TripleRelations {
        stated: "sss", wanted: "s", evident: "", representative: "ss", instance: "ss",
        related: "sss", property: "ss", literal: "s", subrole: "ss", inverse: "ss", chain: "sss",
        subclass: "ss", subproperty: "ss", domain: "ss", range: "ss",
        entailed: "sss",
    }
}

relations! {
    /// Of `gap.dl`.
    struct GapRelations {
        asked: "ns", has: "ns", edge: "nsn", subrole: "ss", conjunct: "sns", width: "sn", some: "sss",
        definition: "ss", sufficient: "ss",
        lacks: "ns", by_successor: "nsn", by_subrole: "nss", by_condition: "nss",
    }
}

relations! {
    /// Of `profile.dl`.
    struct ProfileRelations {
        uses: "nss", declared: "ss", incompatible: "ss", told_subproperty: "ss", composite: "s",
        needs_simple: "ns", precedes: "nss", chain_end: "nss", told_range: "ss",
        undeclared: "nss", punned: "nss", not_simple: "ns", irregular: "ns", lacks_range: "ns",
    }
}

/// The relation with this name, which must have these columns.
pub(super) fn find(program: &Program, (name, columns): Signature) -> Result<RelationId> {
    let hint = "compare it with the built-in file";
    let Some(id) = program.find(name) else {
        let message = format!("the relation `{name}` is missing, and Subsumer reads or writes it");
        return Err(Error::new(message)
            .in_file(program.sources.name(0))
            .of_kind(ErrorKind::Rules)
            .hint(hint));
    };
    let relation = program.relation(id);
    if relation.is_equivalence || relation.has_no_facts {
        let message = format!(
            "Subsumer needs the plain facts of `{name}`, so it cannot be an `eqrel` or be only `inline`"
        );
        return Err(program.sources.error(relation.span, message).of_kind(ErrorKind::Rules));
    }
    let letter = |column: &Column| match column.sort {
        Sort::Symbol => 's',
        Sort::Number => 'n',
        sort if program.member(sort).is_some() => 'c',
        _ => '?',
    };
    if relation.columns.iter().map(letter).eq(columns.chars()) {
        return Ok(id);
    }
    let word = |letter| match letter {
        'n' => "number",
        'c' => "set",
        _ => "symbol",
    };
    let kinds: Vec<&str> = columns.chars().map(word).collect();
    let count = plural(kinds.len(), "column");
    let message = format!("Subsumer needs `{name}` to have {count} ({})", kinds.join(", "));
    Err(program.sources.error(relation.span, message).of_kind(ErrorKind::Rules).hint(hint))
}
