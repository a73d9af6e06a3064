"""Datalog programs on lists of tuples."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._table import data_frame
from .errors import RequestError, SubsumerWarning

if TYPE_CHECKING:
    import pandas

Field = str | int | float

_READERS: dict[str, Callable[[str], Field]] = {"number": int, "unsigned": int, "float": float}


class Relation(list[tuple[Field, ...]]):
    """The sorted facts of a relation, with the names of its columns."""

    def __init__(self, rows: Iterable[tuple[Field, ...]] = (), columns: Sequence[str] = ()) -> None:
        super().__init__(rows)
        self.columns = tuple(columns)

    def to_pandas(self) -> pandas.DataFrame:
        """The facts as a data frame."""
        return data_frame(self, self.columns)


def run(
    program: str,
    facts: Mapping[str, Iterable[Sequence[Field]] | pandas.DataFrame] | None = None,
    *,
    functors: Mapping[str, Callable[..., Field]] | None = None,
    bits: int | None = None,
) -> dict[str, Relation]:
    """Evaluates the text of a program in Soufflé's language.

    `facts` has the tuples of each `.input` relation, or a data frame with the same columns.
    The result has each `.output` relation, or every relation if the program has none.
    A record comes and goes as its text.

    `functors` has a function for each `.functor`, which is called once for each list of arguments.
    `bits=64` widens the program's numbers.
    """
    given = [(name, _rows(name, rows)) for name, rows in (facts or {}).items()]
    pragmas = [] if bits is None else [("bits", str(bits))]
    outputs, remarks = _native.run(program, given, list((functors or {}).items()), pragmas)
    for remark in remarks:
        warnings.warn(remark, SubsumerWarning, stacklevel=2)
    relations = {}
    for name, columns, rows in outputs:
        readers = [_READERS.get(kind, str) for _, kind in columns]
        typed = (tuple(read(it) for read, it in zip(readers, row, strict=True)) for row in rows)
        relations[name] = Relation(sorted(typed), [column for column, _ in columns])
    return relations


def _rows(relation: str, rows: Any) -> list[list[str]]:  # noqa: ANN401
    """A data frame is known by a method, so that pandas need not be imported."""
    if hasattr(rows, "itertuples"):
        if rows.isna().any(axis=None):
            raise RequestError(f"the data frame for `{relation}` has missing values")
        rows = rows.itertuples(index=False, name=None)
    return [_fields(relation, row) for row in rows]


def _fields(relation: str, row: Sequence[Field]) -> list[str]:
    if isinstance(row, str) or any(field is None for field in row):
        raise RequestError(f"a fact of `{relation}` is no tuple of strings and numbers: {row!r}")
    return [str(field) for field in row]
