"""What all answers have in common."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from . import _native
from ._drawing import preformatted
from ._table import data_frame
from .errors import UndecidedError

if TYPE_CHECKING:
    import pandas

Verdict = Literal["yes", "no", "unknown"]


@dataclass(frozen=True)
class Entity:
    """A class, an individual or a property."""

    iri: str
    label: str | None = None

    def __str__(self) -> str:
        return self.label or self.iri


def entities(items: list[dict[str, Any]]) -> list[Entity]:
    """The entities of a list in an answer's JSON."""
    return [Entity(item["iri"], item["label"]) for item in items]


class Answer:
    """The result of a question. `str` gives it as the command prints it."""

    #: The names of the fields of each of the `rows`.
    columns: ClassVar[tuple[str, ...]] = ()

    def __init__(self, reply: _native.Reply, reasoner: _native.Reasoner | None = None) -> None:
        self._reply = reply
        self._source = reasoner

    @property
    def _reasoner(self) -> _native.Reasoner:
        assert self._source is not None, "an answer that looks names up has a reasoner"
        return self._source

    @cached_property
    def data(self) -> dict[str, Any]:
        """All of it, as in the command's JSON."""
        data: dict[str, Any] = json.loads(self.render("json"))
        return data

    @property
    def complete(self) -> bool:
        """Whether it is known to have every inference. Otherwise it is still sound."""
        return self._reply.complete

    @property
    def logic(self) -> str:
        """The logic that was used."""
        return str(self.data["logic"])

    @property
    def open(self) -> list[str]:
        """The IRIs of the classes and the individuals for which more may follow."""
        return list(self.data.get("open", []))

    @property
    def warnings(self) -> list[str]:
        """What the command would print as warnings."""
        return self._reply.warnings

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The answer as a table, with the fields that `columns` names."""
        raise NotImplementedError

    def to_pandas(self) -> pandas.DataFrame:
        """The rows as a data frame."""
        return data_frame(self.rows, self.columns)

    def render(self, format: str = "text") -> str:
        """The answer in one of the command's formats, such as `tsv` or `ttl`."""
        return self._reply.render(format)

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        lines = str(self).splitlines()
        return "\n".join(lines[:40] + ["..."] * (len(lines) > 40))

    def _repr_html_(self) -> str:
        return preformatted(repr(self))


class Decided(Answer):
    """An answer that is true or false in an `if`, and raises `UndecidedError` if it is unknown."""

    @property
    def verdict(self) -> Verdict:
        """Yes, no or unknown."""
        verdict: Verdict = self.data["answer"]
        return verdict

    def __bool__(self) -> bool:
        if self.verdict == "unknown":
            raise UndecidedError("the answer is unknown", hints=self.warnings)
        return self.verdict == "yes"
