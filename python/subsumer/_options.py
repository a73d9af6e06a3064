"""The arguments that the native part takes together."""

from collections.abc import Iterable, Sequence
from os import PathLike
from typing import NamedTuple

Path = str | PathLike[str]


def names(*groups: str | Iterable[str]) -> list[str]:
    """All the names in one list. A single name is not taken for a list of its letters."""
    return [name for group in groups for name in ([group] if isinstance(group, str) else group)]


class Options(NamedTuple):
    """How to load and to reason."""

    catalog: str | PathLike[str] | None = None
    ignore_imports: bool = False
    language: str | None = None
    logic: str | None = None
    rules: str | PathLike[str] | None = None
    budget: int | None = None
    timeout: float | None = None
    keeps: str | None = None


class Bounds(NamedTuple):
    """What a concept that is built may be like."""

    depth: int | None
    size: int | None
    inverses: bool


class DiffFlags(NamedTuple):
    """What a comparison reports."""

    indirect: bool
    edges: bool
    reasons: bool
    stated: bool


class Steps(NamedTuple):
    """The steps of a release."""

    equivalences: str
    materialize: list[str]
    relax: bool
    reduce: bool
    add_types: bool
    add_property_assertions: bool
    exclude_asserted: bool
    base: list[str]


class Header(NamedTuple):
    """What a written ontology says of itself."""

    ontology_iri: str | None = None
    version_iri: str | None = None
    annotations: Sequence[tuple[str, str]] = ()
    link_annotations: Sequence[tuple[str, str]] = ()
    owl_axioms: bool = True


class Subject(NamedTuple):
    """Whose derived facts are meant."""

    entails: str | None = None
    lcs: Sequence[str] = ()
    msc: Sequence[str] = ()
    depth: int | None = None
    program: Path | None = None
    fact_folder: Path | None = None
    file: str | None = None
    additions: Sequence[Path] = ()
