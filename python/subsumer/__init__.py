"""A description-logic reasoner whose calculi are Datalog rule files.

>>> reasoner = Reasoner(text="Carditis SubClassOf Disease and locatedIn some Heart")
>>> bool(reasoner.entails("Carditis SubClassOf Disease"))
True
"""

from . import _native, owlready2
from .answer import Answer, Entity
from .concepts import Fit, FittingConcept, Generalization
from .datalog import Relation, run
from .errors import (
    AmbiguousNameError,
    FileError,
    LimitError,
    MissingImportError,
    ParseError,
    RequestError,
    RulesError,
    SubsumerError,
    SubsumerWarning,
    UndecidedError,
    UnknownNameError,
    UnsupportedError,
)
from .hierarchies import Hierarchy, QueryResult, Realization, RelationGraph
from .proofs import Entailment, Explanation, Justification, SourceAxiom
from .reasoner import Reasoner

__version__: str = _native.VERSION

__all__ = [
    "AmbiguousNameError",
    "Answer",
    "Entailment",
    "Entity",
    "Explanation",
    "FileError",
    "Fit",
    "FittingConcept",
    "Generalization",
    "Hierarchy",
    "Justification",
    "LimitError",
    "MissingImportError",
    "ParseError",
    "QueryResult",
    "Realization",
    "Reasoner",
    "Relation",
    "RelationGraph",
    "RequestError",
    "RulesError",
    "SourceAxiom",
    "SubsumerError",
    "SubsumerWarning",
    "UndecidedError",
    "UnknownNameError",
    "UnsupportedError",
    "run",
    "owlready2",
]
