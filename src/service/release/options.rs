//! What is wanted of a release.

/// Which named classes may be equivalent.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Equivalences {
    /// Any.
    #[default]
    All,
    /// Those that `EquivalentClasses` axioms between names make so.
    #[cfg_attr(feature = "cli", value(alias = "asserted-only"))]
    Asserted,
    /// No two.
    None,
}

/// The steps of a release. Start from the default, which only adds the direct superclasses.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Releasing {
    /// Any other pair of equivalent classes makes the release fail.
    pub equivalences: Equivalences,
    /// Add the direct `A SubClassOf P some B` for these properties.
    pub materialize: Vec<String>,
    /// Do so for every object property.
    pub materialize_all: bool,
    /// State each conjunct of a definition or of a superclass as a superclass of its own.
    pub relax: bool,
    /// Remove the `SubClassOf` axioms that the others make needless.
    pub reduce: bool,
    /// In doing so, keep those with annotations.
    pub preserve_annotated: bool,
    /// Add the inferred equivalences between named classes.
    pub add_equivalences: bool,
    /// Add each individual's most specific classes.
    pub add_types: bool,
    /// Add the inferred assertions between named individuals, and the data values that they have.
    pub add_property_assertions: bool,
    /// Annotate each added axiom with `oboInOwl:is_inferred`. No stated axiom is then added again.
    pub mark_inferred: bool,
    /// Do not add an axiom again that is stated with annotations.
    pub exclude_asserted: bool,
    /// Reason with the imports, but leave them imports.
    pub keep_imports: bool,
    /// If there are any, keep only the statements about entities whose IRIs start with one of these.
    /// An OBO id space such as `CL` stands for the start of its IRIs.
    pub base: Vec<String>,
}
