"""Derived facts, their proofs, and snapshots of them."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._drawing import preformatted
from ._options import Path, Subject, names
from .answer import Answer
from .datalog import Relation
from .errors import Warner


class Why(Answer):
    """The proof of a fact, or where the rules get stuck. It is true if the fact holds."""

    columns = ("fact", "relation")

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The facts of the proof."""
        return [(it["fact"], it["relation"]) for it in self.data["steps"]]

    def __bool__(self) -> bool:
        return bool(self.data["holds"])

    def _repr_html_(self) -> str:
        return preformatted(str(self))


class Derivation:
    """The facts of one rule file or of a program. `Reasoner.derivation` and `derive` make one."""

    def __init__(self, reasoner: _native.Reasoner | None, subject: Subject) -> None:
        self._native = _native.Facts(reasoner, subject)
        self._warner = Warner()

    def relations(self) -> Answer:
        """The relations, with their columns and the numbers of their facts."""
        return Answer(self._native.relations())

    def facts(self, pattern: str) -> Relation:
        """The facts of a relation, or the matches of a rule's body with `?x` for variables."""
        reply, columns, rows = self._native.facts(pattern)
        self._warner.warn(reply.warnings)
        return Relation(map(tuple, rows), columns)

    def why(self, fact: str) -> Why:
        """A shallowest proof of a fact, or the premises that it lacks."""
        reply = self._native.why(fact)
        self._warner.warn(reply.warnings)
        return Why(reply)

    def add(self, text: str) -> Answer:
        """Adds a fact, or declarations and rules. The answer has the facts that this moves."""
        return Answer(self._native.add(text))


def derive(program: Path, fact_folder: Path | None = None) -> Derivation:
    """The facts of the Datalog program in a file."""
    return Derivation(None, Subject(program=program, fact_folder=fact_folder))


class SnapshotCheck(Answer):
    """How the facts differ from their snapshots. It is true if none does."""

    columns = ("file", "change", "fact")

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Each fact as new or as gone."""
        return [
            (it["file"], word, fact)
            for it in self.data["snapshots"]
            for word in ("new", "gone")
            for fact in it[word]
        ]

    def __bool__(self) -> bool:
        return not self.rows


class Snapshots:
    """A folder of snapshots, as `subsumer snapshot` keeps them. `rules` replaces rule files."""

    def __init__(self, folder: Path, *, rules: Path | None = None) -> None:
        self._folder = folder
        self._rules = rules

    def record(
        self,
        *inputs: Path,
        name: str | None = None,
        entails: str | None = None,
        program: Path | None = None,
        fact_folder: Path | None = None,
        file: str | None = None,
        additions: Sequence[Path] = (),
        relations: Iterable[str] = (),
    ) -> pathlib.Path:
        """Records the facts behind classifying some files or deciding an axiom, or a program's."""
        subject = Subject(
            entails, program=program, fact_folder=fact_folder, file=file, additions=additions
        )
        path, warnings = _native.record_snapshot(
            (self._folder, name), inputs, subject, names(relations), self._rules
        )
        Warner().warn(warnings)
        return pathlib.Path(path)

    def check(self) -> SnapshotCheck:
        """Derives the facts of every snapshot again."""
        reply = _native.check_snapshots(self._folder, self._rules)
        Warner().warn(reply.warnings)
        return SnapshotCheck(reply)

    def accept(self) -> None:
        """Records every snapshot again."""
        _native.accept_snapshots(self._folder, self._rules)

    def assert_unchanged(self) -> None:
        """For pytest: fails with the facts that differ. `SUBSUMER_ACCEPT=1` accepts them."""
        __tracebackhide__ = True
        check = self.check()
        if check:
            return
        elif os.environ.get("SUBSUMER_ACCEPT") != "1":
            raise AssertionError(f"{check}\nTo accept the new facts, set SUBSUMER_ACCEPT=1.")
        self.accept()
