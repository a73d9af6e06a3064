"""The answers that help with building an ontology."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .answer import Answer, Entity, entities
from .errors import RequestError
from .proofs import SourceAxiom


@dataclass(frozen=True)
class Repair:
    """Axioms to remove. `cost` counts the inferences that go, and `lost` has the direct ones."""

    remove: list[SourceAxiom]
    cost: int
    lost: list[str]


class Repairs(Answer):
    """Minimal ways to get rid of an inference. Those in `data["optimal"]` weaken assertions."""

    columns = ("repair", "axiom", "file", "line", "cost")

    _patch: Callable[[int], str | None]

    @property
    def repairs(self) -> list[Repair]:
        """The least damaging comes first."""
        return [
            Repair(
                [SourceAxiom(it["axiom"], it["file"], it["line"]) for it in repair["remove"]],
                repair["cost"],
                repair["lost"],
            )
            for repair in self.data["repairs"]
        ]

    def patch(self, index: int = 0) -> str:
        """One of the repairs as a unified diff of the files."""
        patch = self._patch(index)
        if patch is None:
            raise RequestError(f"there is no repair at the index {index}")
        return patch

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The index of each repair with each of its axioms."""
        return [
            (index, it.axiom, it.file, it.line, repair.cost)
            for index, repair in enumerate(self.repairs)
            for it in repair.remove
        ]


@dataclass(frozen=True)
class Proposal:
    """A definition, with the highest classes and the individuals that it would newly take in."""

    concept: str
    axiom: str
    newcomers: list[Entity]


class Proposals(Answer):
    """Definitions of a class. `render("obo")` and the like write the first as an axiom."""

    columns = ("concept", "newcomer_count")

    @property
    def proposals(self) -> list[Proposal]:
        """The best comes first."""
        return [
            Proposal(it["concept"], it["axiom"], entities(it["newcomers"]))
            for it in self.data["suggestions"]
        ]

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """One row for each proposal."""
        return [(it["concept"], it["newcomer_count"]) for it in self.data["suggestions"]]


class Similarity(Answer):
    """Pairs of terms, each with its score and what the two have in common."""

    columns = ("term", "other", "score", "common")

    @property
    def score(self) -> float | None:
        """For two sets: the mean score of the best matches."""
        score: float | None = self.data["score"]
        return score

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The terms are given by their IRIs."""
        return [
            (it["term"]["iri"], it["other"]["iri"], it["score"], it["common"])
            for it in self.data["matches"]
        ]


class Difference(Answer):
    """What two reasoners do not share. It is true if there is anything."""

    columns = ("change", "axiom")

    @property
    def gained(self) -> list[str]:
        """What only the new one entails."""
        return [it["axiom"] for it in self.data["gained"]]

    @property
    def lost(self) -> list[str]:
        """What only the old one entails."""
        return [it["axiom"] for it in self.data["lost"]]

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Each inference as gained or lost, and each statement as added or removed."""
        stated = [
            (word, text)
            for it in self.data.get("stated", [])
            for word in ("added", "removed")
            for text in it[word]
        ]
        return [("gained", it) for it in self.gained] + [("lost", it) for it in self.lost] + stated

    def __bool__(self) -> bool:
        return bool(self.rows)
