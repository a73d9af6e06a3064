//! Yes, no or unknown.

/// The outcome of a question. The command's exit status is 0, 1 or 3 accordingly.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It holds, or the work is done.
    Yes,
    /// It does not hold.
    No,
    /// It was not derived, but axioms that could matter were skipped.
    Unknown,
}

impl Verdict {
    pub(crate) fn from_bool(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }

    /// The verdict on something that was or was not derived, from all or from only some axioms.
    pub(crate) fn of_derivation(is_derived: bool, has_omissions: bool) -> Self {
        match (is_derived, has_omissions) {
            (true, _) => Self::Yes,
            (false, true) => Self::Unknown,
            (false, false) => Self::No,
        }
    }

    /// `yes`, `no` or `unknown`.
    pub(crate) fn word(self) -> &'static str {
        ["yes", "no", "unknown"][self as usize]
    }

    /// The verdict on a conjunction.
    pub(crate) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::No, _) | (_, Self::No) => Self::No,
            (Self::Yes, Self::Yes) => Self::Yes,
            _ => Self::Unknown,
        }
    }
}
