"""Rows for pandas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas


def data_frame(rows: Iterable[Sequence[object]], columns: Sequence[str]) -> pandas.DataFrame:
    """Imports pandas only now, so that the package does not need it."""
    import pandas

    return pandas.DataFrame(list(rows), columns=list(columns))
