//! What the rule files of earlier releases were like. Users' copies, patterns and snapshots rely on it.

use super::relations::{EL_FILE, HORN_FILE};
use crate::datalog::{Program, Renaming};

const fn in_horn(old: &'static str, new: &'static str) -> Renaming {
    Renaming { file: HORN_FILE, old, new }
}

/// The relations that have a new name. The old one still works wherever a name is read.
pub(crate) const RENAMINGS: &[Renaming] = &[
    in_horn("after", "refuted_after"),
    in_horn("barren", "empty_operands"),
    in_horn("before", "refuted_before"),
    in_horn("borrowed", "replaced_by_point"),
    in_horn("brings", "successor_has"),
    in_horn("candidate", "count_candidate"),
    in_horn("case", "operand_context"),
    in_horn("choosy", "must_differ"),
    in_horn("collapses", "successor_is_self"),
    in_horn("common", "common_subsumer"),
    in_horn("exits", "has_neighbour"),
    in_horn("exposed", "relevant_universal"),
    in_horn("faces", "has_disjunction"),
    in_horn("fixed", "forced_value"),
    in_horn("folds", "merged_with_predecessor"),
    in_horn("gains", "further_role"),
    in_horn("grown", "refined_target"),
    in_horn("harmless", "has_free_value"),
    in_horn("implies", "operand_subsumer"),
    in_horn("inherent", "implied_member"),
    in_horn("joined", "merged_successors"),
    in_horn("leans", "depends_on"),
    in_horn("load", "neighbour_count"),
    in_horn("mixes", "opaque_overlap"),
    in_horn("narrowed", "value_cells"),
    in_horn("neighbour", "counted_point"),
    in_horn("noticed", "triggering_cell"),
    in_horn("occupied", "counted_loop"),
    in_horn("offered", "proposed_member"),
    in_horn("opposed", "disjoint_with_operand"),
    in_horn("reaches", "successor_is_point"),
    in_horn("returns", "may_be_predecessor"),
    in_horn("sends", "has_universal"),
    in_horn("stands", "same_as_point"),
    in_horn("tainted", "leads_to_cause"),
    in_horn("touches", "neighbour_in_model"),
    in_horn("turns", "is_predecessor"),
    in_horn("waits", "awaits_built_in"),
    in_horn("watches", "tested_range"),
    in_horn("wonders", "needs_difference"),
];

/// What a file has come to do without. An earlier snapshot has all its derived facts, and is checked
/// with these clauses added and without these relations.
pub(crate) struct Retuning {
    file: &'static str,
    pub(super) former_clauses: &'static str,
    pub later_relations: &'static [&'static str],
}

const RETUNINGS: [Retuning; 2] = [
    Retuning {
        file: EL_FILE,
        former_clauses: "composed_role(t) :- transitive(t).",
        later_relations: &["composed_role", "relayed_role", "identified_by"],
    },
    Retuning {
        file: HORN_FILE,
        former_clauses: r#"
            .output triggering_cell
            value_cells(n, cells) :- has(n, c), extent(c, cells).
            disjoint_with_operand(o, b) :- operand_subsumer(o, a), disjoint(a, g), disjoint(b, g), a != b.
            tried_operand(m, o) :- has_disjunction(m, u), option(u, _, o)."#,
        later_relations: &[
            "tried_operand",
            "given_union",
            "identified_by",
            "operand_meets",
            "outermost_operand",
            "passed_tests",
            "rival_member",
            "tested_cell",
            "tests_with_cell",
            "triggers_more",
            "union_operand",
            "valued_neighbour",
        ],
    },
];

impl Retuning {
    /// That of a file with this text. A user's copy of an earlier file has none.
    pub fn of(file: &str, text: &str) -> Option<&'static Self> {
        let is_in_text = |it: &&Self| text.contains(&format!(".decl {}(", it.later_relations[0]));
        RETUNINGS.iter().find(|it| it.file == file).filter(is_in_text)
    }
}

/// The fingerprints of earlier built-in files. An exported copy of one is no change by the user.
const RELEASED: [(&str, u32); 5] = [
    ("ale.dl", 0x508d_1583),
    ("prob_el.dl", 0x0946_db83),
    (EL_FILE, 0x8c51_d4a6),
    (HORN_FILE, 0x1ab8_c96e),
    (HORN_FILE, 0xd33f_ede5),
];

/// A checksum of a program's clauses that ignores comments, spacing and their order.
pub(super) fn fingerprint(program: &Program) -> u32 {
    let mut clauses = program.plain_clauses();
    clauses.sort_unstable();
    let mut checksum = flate2::Crc::new();
    checksum.update(clauses.join("\n").as_bytes());
    checksum.sum()
}

pub(super) fn is_unreleased(file: &str, fingerprint: u32) -> bool {
    !RELEASED.contains(&(file, fingerprint))
}
