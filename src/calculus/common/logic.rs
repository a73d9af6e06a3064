//! The logics, and the constructs that each of them has.

use crate::syntax::Features;

/// A description logic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Logic {
    /// OWL 2 EL, with general axioms.
    El,
    /// Prob-EL01: EL with `P>0` and `P=1`.
    #[cfg_attr(feature = "cli", value(alias = "prob", alias = "prob-el01"))]
    ProbEl,
    /// `and` and `only`.
    Fl0,
    /// FL0 with negated names and number restrictions.
    Aln,
    /// FL0 with negated names and `some`.
    Ale,
    /// ELIRO1: EL with inverse roles, role conjunction and individuals, with acyclic definitions.
    #[cfg_attr(feature = "cli", value(alias = "eliro1"))]
    Eliro,
    /// Horn OWL 2 DL. It takes any ontology, and says which classes and individuals it leaves open.
    Horn,
    /// OWL 2 DL: the Horn rules, and a search for what they leave open.
    #[cfg_attr(feature = "cli", value(alias = "owl-dl", alias = "sroiq"))]
    Dl,
}

/// What the Horn rules have no facts for.
pub(crate) const BEYOND_OWL: Features =
    Features::all(&[Features::PROBABILITY, Features::ROLE_AND, Features::LCS]);

impl Logic {
    /// Those that decide every question which they take.
    pub(crate) const ALL: [Self; 6] =
        [Self::El, Self::ProbEl, Self::Fl0, Self::Aln, Self::Ale, Self::Eliro];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::El => "EL",
            Self::ProbEl => "Prob-EL01",
            Self::Fl0 => "FL0",
            Self::Aln => "ALN",
            Self::Ale => "ALE",
            Self::Eliro => "ELIRO1",
            Self::Horn => "Horn OWL 2 DL",
            Self::Dl => "OWL 2 DL",
        }
    }

    /// The rule file that decides its subsumptions.
    pub(crate) fn file(self) -> &'static str {
        match self {
            Self::El => "el.dl",
            Self::ProbEl => "prob_el.dl",
            Self::Fl0 | Self::Aln => "aln.dl",
            Self::Ale => "ale.dl",
            Self::Eliro => "homomorphism.dl",
            Self::Horn | Self::Dl => "horn.dl",
        }
    }

    pub(crate) fn features(self) -> Features {
        use Features as F;
        match self {
            Self::El => F::all(&[F::SOME, F::SOME_THING, F::BOTTOM, F::NOMINAL, F::SELF, F::DATA]),
            Self::ProbEl => F::all(&[F::SOME, F::SOME_THING, F::BOTTOM, F::PROBABILITY]),
            Self::Horn | Self::Dl => BEYOND_OWL.complement(),
            Self::Fl0 => F::ONLY,
            Self::Aln => F::all(&[F::ONLY, F::NOT, F::NUMBER, F::SOME_THING, F::BOTTOM]),
            Self::Ale => F::all(&[F::ONLY, F::NOT, F::SOME, F::SOME_THING, F::BOTTOM, F::LCS]),
            Self::Eliro => {
                F::all(&[F::SOME, F::SOME_THING, F::BOTTOM, F::NOMINAL, F::INVERSE, F::ROLE_AND])
            }
        }
    }
}
