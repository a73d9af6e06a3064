//! The standard traits of a term that is known by its text.

/// Implements them for a type with the methods `in_notation` and `with_iris`. A term is shown with
/// labels, and is compared by its text with full IRIs, which does not depend on its store.
macro_rules! traits_by_text {
    ($term:ident) => {
        impl std::fmt::Display for $term {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&self.in_notation(crate::syntax::Notation::Manchester))
            }
        }

        impl std::fmt::Debug for $term {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple(stringify!($term)).field(&self.to_string()).finish()
            }
        }

        impl PartialEq for $term {
            fn eq(&self, other: &Self) -> bool {
                let notation = crate::syntax::Notation::Manchester;
                self.with_iris(notation) == other.with_iris(notation)
            }
        }

        impl Eq for $term {}

        impl std::hash::Hash for $term {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::hash::Hash::hash(&self.with_iris(crate::syntax::Notation::Manchester), state);
            }
        }

        /// A string, as it is displayed.
        impl serde::Serialize for $term {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let text = crate::service::phrase::Spelled(|notation| self.in_notation(notation));
                serde::Serialize::serialize(&text, serializer)
            }
        }
    };
}

pub(super) use traits_by_text;
