"""A description-logic reasoner whose calculi are Datalog rule files.

>>> reasoner = Reasoner(text="Carditis SubClassOf Disease and locatedIn some Heart")
>>> bool(reasoner.entails("Carditis SubClassOf Disease"))
True
"""

from . import _native, owlready2
from .answer import Answer, Entity
from .concepts import Fit, FittingConcept, Generalization
from .datalog import Relation, run
from .document import Document
from .errors import (
    AmbiguousNameError,
    FileError,
    InconsistentError,
    LimitError,
    MissingImportError,
    ParseError,
    ReleaseError,
    RequestError,
    RulesError,
    SubsumerError,
    SubsumerWarning,
    UndecidedError,
    UnknownNameError,
    UnsupportedError,
)
from .hierarchies import Hierarchy, QueryResult, Realization, RelationGraph
from .mending import Difference, Proposal, Proposals, Repair, Repairs, Similarity
from .proofs import Entailment, Explanation, Justification, SourceAxiom
from .reasoner import Reasoner
from .triples import Solutions, Triples, Verification
from .workbench import Derivation, SnapshotCheck, Snapshots, Why, derive

__version__: str = _native.VERSION

__all__ = [
    "AmbiguousNameError",
    "Answer",
    "Derivation",
    "Difference",
    "Document",
    "Entailment",
    "Entity",
    "Explanation",
    "FileError",
    "Fit",
    "FittingConcept",
    "Generalization",
    "Hierarchy",
    "InconsistentError",
    "Justification",
    "LimitError",
    "MissingImportError",
    "ParseError",
    "Proposal",
    "Proposals",
    "QueryResult",
    "Realization",
    "Reasoner",
    "Relation",
    "RelationGraph",
    "ReleaseError",
    "Repair",
    "Repairs",
    "RequestError",
    "RulesError",
    "Similarity",
    "SnapshotCheck",
    "Snapshots",
    "Solutions",
    "SourceAxiom",
    "SubsumerError",
    "SubsumerWarning",
    "Triples",
    "UndecidedError",
    "UnknownNameError",
    "UnsupportedError",
    "Verification",
    "Why",
    "derive",
    "owlready2",
    "run",
]
