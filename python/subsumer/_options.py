"""The arguments that the native part takes together."""

from os import PathLike
from typing import NamedTuple


class Options(NamedTuple):
    """How to load and to reason."""

    catalog: str | PathLike[str] | None = None
    ignore_imports: bool = False
    language: str | None = None
    logic: str | None = None
    rules: str | PathLike[str] | None = None
    budget: int | None = None
    timeout: float | None = None


class Bounds(NamedTuple):
    """What a concept that is built may be like."""

    depth: int | None
    size: int | None
    inverses: bool
