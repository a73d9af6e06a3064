"""Triples, and the answers to queries and checks over them. rdflib is only imported on demand."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

from ._table import data_frame
from .answer import Answer
from .errors import UndecidedError

if TYPE_CHECKING:
    import pandas
    import rdflib


class Triples(Answer):
    """Triples, whose formats are `nt`, `ttl`, `owl` and `jsonld`. They have no `data`."""

    columns = ("subject", "predicate", "object")

    def render(self, format: str = "nt") -> str:
        """The triples in a syntax of RDF."""
        return super().render(format)

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Each node is spelled as in N-Triples."""
        return [
            tuple(line.removesuffix(" .").split(" ", 2))
            for line in self.render().split("\n")
            if line
        ]

    def to_rdflib(self) -> rdflib.Graph:
        """The triples as a new graph."""
        import rdflib

        return rdflib.Graph().parse(data=self.render(), format="nt")


class Solutions(Answer):
    """The answer to a SELECT or an ASK. It is true if it has a row, or if the ASK holds."""

    @property
    def variables(self) -> list[str]:
        """The names of the columns."""
        return list(self.data["head"].get("vars", []))

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Each field is the text of an IRI or a literal, or `None` if its variable is unbound."""
        bindings = self.data.get("results", {"bindings": []})["bindings"]
        return [
            tuple(row[it]["value"] if it in row else None for it in self.variables)
            for row in bindings
        ]

    def to_pandas(self) -> pandas.DataFrame:
        """The rows as a data frame."""
        return data_frame(self.rows, self.variables)

    def to_rdflib(self) -> rdflib.query.Result:
        """The rows with rdflib's terms, which have their datatypes."""
        import rdflib

        return rdflib.query.Result.parse(io.BytesIO(self.render("json").encode()), format="json")

    def __bool__(self) -> bool:
        holds = bool(self.data.get("boolean", self.rows))
        if not holds and not self.complete:
            raise UndecidedError("the answer is unknown", hints=self.warnings)
        return holds


class Verification(Answer):
    """What some checks have found. It is true if they all pass."""

    columns = ("check", "violation")

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The name of each check with the fields of each of its violations."""
        return [(it["name"], tuple(row)) for it in self.data["checks"] for row in it["violations"]]

    def __bool__(self) -> bool:
        if not self.rows and not self.complete:
            raise UndecidedError("the answer is unknown", hints=self.warnings)
        return not self.rows
