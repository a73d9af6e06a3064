"""The questions about an ontology."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from os import PathLike
from typing import TypeVar

from . import _native
from ._options import Bounds, Options
from .answer import Answer
from .concepts import Fit, Generalization
from .errors import SubsumerWarning
from .hierarchies import Hierarchy, QueryResult, Realization, RelationGraph
from .proofs import Entailment, Explanation

Path = str | PathLike[str]
A = TypeVar("A", bound=Answer)


def _names(*groups: str | Iterable[str]) -> list[str]:
    """All the names in one list. A single name is not taken for a list of its letters."""
    return [name for group in groups for name in ([group] if isinstance(group, str) else group)]


class Reasoner:
    """Answers questions about some merged files, or about an ontology in `text`.

    Concepts and axioms are in Manchester syntax, and a name is an IRI, an id or a label. The other
    arguments are the command's flags of the same names. Each warning is raised once, as a
    `SubsumerWarning`.
    """

    def __init__(
        self,
        *paths: Path,
        text: str | None = None,
        catalog: Path | None = None,
        ignore_imports: bool = False,
        language: str | None = None,
        logic: str | None = None,
        rules: Path | None = None,
        budget: int | None = None,
        timeout: float | None = None,
    ) -> None:
        if paths and text is not None:
            raise TypeError("give either files or a text")
        options = Options(catalog, ignore_imports, language, logic, rules, budget, timeout)
        self._native = _native.Reasoner(paths, text, options)
        self._warned: set[str] = set()

    def _answer(self, kind: type[A], reply: _native.Reply) -> A:
        for warning in reply.warnings:
            if warning not in self._warned:
                self._warned.add(warning)
                warnings.warn(warning, SubsumerWarning, stacklevel=3)
        return kind(reply, self._native)

    def entails(self, axiom: str) -> Entailment:
        """Whether an axiom follows, such as `Carditis SubClassOf Disease`."""
        return self._answer(Entailment, self._native.entails(axiom))

    def classify(self, *, indirect: bool = False) -> Hierarchy:
        """The direct superclasses of each class, or all of them."""
        return self._answer(Hierarchy, self._native.classify(indirect))

    def realize(self, *, indirect: bool = False) -> Realization:
        """The most specific classes of each individual, or all of them."""
        return self._answer(Realization, self._native.realize(indirect))

    def query(self, concept: str, *, indirect: bool = False) -> QueryResult:
        """The direct superclasses, subclasses and instances of a concept, or all of them."""
        return self._answer(QueryResult, self._native.query(concept, indirect))

    def explain(self, axiom: str) -> Explanation:
        """A minimal set of the ontology's axioms that entails an axiom, and the steps."""
        return self._answer(Explanation, self._native.explain(axiom))

    def explain_unsatisfiable(self, *, limit: int = 10) -> Explanation:
        """The same for an inconsistency, or for the root causes of unsatisfiable classes."""
        return self._answer(Explanation, self._native.explain_unsatisfiable(limit))

    def lcs(
        self,
        *concepts: str | Iterable[str],
        depth: int | None = None,
        size: int | None = None,
        inverses: bool = False,
    ) -> Generalization:
        """The most specific concept above some concepts, which may also come in a list."""
        reply = self._native.lcs(_names(*concepts), Bounds(depth, size, inverses))
        return self._answer(Generalization, reply)

    def msc(
        self,
        *individuals: str | Iterable[str],
        depth: int | None = None,
        size: int | None = None,
        inverses: bool = False,
    ) -> Generalization:
        """The most specific concept that has some individuals as its instances."""
        reply = self._native.msc(_names(*individuals), Bounds(depth, size, inverses))
        return self._answer(Generalization, reply)

    def fit(
        self,
        positive: Iterable[str],
        negative: Iterable[str],
        *,
        depth: int | None = None,
        size: int | None = None,
        inverses: bool = False,
        results: int = 1,
        folds: int | None = None,
        seed: int = 0,
    ) -> Fit:
        """The smallest concept that covers the positive examples and no negative one."""
        examples = _names(positive), _names(negative)
        reply = self._native.fit(examples, Bounds(depth, size, inverses), results, (folds, seed))
        return self._answer(Fit, reply)

    def edges(
        self, properties: Iterable[str] = (), *, indirect: bool = False, subclasses: bool = False
    ) -> RelationGraph:
        """The relation graph for some properties, or for all the object properties."""
        reply = self._native.edges(_names(properties), indirect, subclasses)
        return self._answer(RelationGraph, reply)
