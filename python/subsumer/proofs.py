"""The answers about one axiom."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ._drawing import tree
from .answer import Decided


class Entailment(Decided):
    """Whether an axiom follows."""

    columns = ("axiom", "verdict")

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The axiom and its verdict."""
        return [(it["axiom"], it["answer"]) for it in self.data["axioms"]]


@dataclass(frozen=True)
class SourceAxiom:
    """An axiom of the ontology, and where it was read."""

    axiom: str
    file: str
    line: int | None


@dataclass(frozen=True)
class Justification:
    """An entailment, with axioms that entail it and of which none can be left out."""

    axiom: str
    axioms: list[SourceAxiom]


class Explanation(Decided):
    """Why something follows. It is true if there was something to explain."""

    columns = ("entailment", "axiom", "file", "line")

    @property
    def justifications(self) -> list[Justification]:
        """One for each entailment that is explained."""
        return [
            Justification(
                it["axiom"],
                [
                    SourceAxiom(source["axiom"], source["file"], source["line"])
                    for source in it["axioms"]
                ],
            )
            for it in self.data["explanations"]
        ]

    @property
    def suggestions(self) -> list[list[str]]:
        """If the axiom does not follow: sets of axioms that would give it, the likeliest first."""
        return [[it["axiom"] for it in added["axioms"]] for added in self.data["suggestions"]]

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Each entailment with each of its axioms."""
        return [
            (it.axiom, source.axiom, source.file, source.line)
            for it in self.justifications
            for source in it.axioms
        ]

    def _repr_html_(self) -> str:
        return "".join(map(_proof, self.data["explanations"])) or super()._repr_html_()


def _proof(justification: dict[str, Any]) -> str:
    """The steps as a tree, whose leaves are the ontology's axioms."""
    steps, sources = justification["steps"], justification["axioms"]

    def children(node: tuple[str, int]) -> list[tuple[str, int]]:
        kind, index = node
        if kind == "step":
            return [("step", it) for it in steps[index]["steps"]] + [
                ("axiom", it) for it in steps[index]["axioms"]
            ]
        elif kind == "axiom":
            return []
        used = {it for step in steps for it in step["steps"]}
        last = [("step", it) for it in range(len(steps)) if it not in used]
        return last or [("axiom", it) for it in range(len(sources))]

    def text(node: tuple[str, int]) -> str:
        kind, index = node
        if kind == "axiom":
            return "{axiom}  ({file}:{line})".format(**sources[index])
        return str(steps[index]["conclusion"] if kind == "step" else justification["axiom"])

    roots = [("entailment", 0)]
    if [text(it) for it in children(roots[0])] == [text(roots[0])]:
        roots = children(roots[0])
    return tree(roots, children, text, open_levels=10)
