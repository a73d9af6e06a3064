"""The answers that are a concept. Each is in Manchester syntax, which any question reads back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .answer import Decided, Entity, entities


class Generalization(Decided):
    """What some concepts or individuals have in common. It is true if such a concept exists."""

    columns = ("concept", "depth", "size", "exact")

    @property
    def concept(self) -> str | None:
        """The concept, if there is one."""
        concept: str | None = self.data["concept"]
        return concept

    @property
    def exact(self) -> bool | None:
        """Whether no greater depth gives a more specific one, if that is known."""
        exact: bool | None = self.data["exact"]
        return exact

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """One row, if there is a concept."""
        return [tuple(self.data[it] for it in self.columns)] if self.concept else []


@dataclass(frozen=True)
class FittingConcept:
    """A concept, and how it does on the examples."""

    concept: str
    size: int
    correct: int
    false_negatives: list[Entity]
    false_positives: list[Entity]


class Fit(Decided):
    """The concepts that best tell examples apart. It is true if the first gets them all right."""

    columns = ("concept", "size", "correct")

    @property
    def results(self) -> list[FittingConcept]:
        """The best comes first."""
        return [
            FittingConcept(
                it["concept"],
                it["size"],
                it["correct"],
                entities(it["false_negatives"]),
                entities(it["false_positives"]),
            )
            for it in self.data["results"]
        ]

    @property
    def concept(self) -> str:
        """The best concept."""
        return self.results[0].concept

    @property
    def proved_best(self) -> bool:
        """Whether it is certain that there is no better concept within the bounds."""
        return bool(self.data["proved_best"])

    @property
    def cross_validated(self) -> float | None:
        """The share of unseen examples that were got right, if `folds` was given."""
        validation = self.data["cross_validation"]
        return float(validation["correct"] / self.data["examples"]) if validation else None

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """One row for each concept."""
        return [(it.concept, it.size, it.correct) for it in self.results]
