"""The exceptions and the warning that Subsumer raises."""

import warnings
from collections.abc import Iterable, Sequence


class SubsumerError(Exception):
    """The base of all errors. It has the file and the line of the cause, where there is one."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        hints: Sequence[str] = (),
    ) -> None:
        super().__init__(message, file, line, list(hints))
        self.message = message
        self.file = file
        self.line = line
        self.hints = list(hints)

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return "\n".join([f"{place}: {self.message}" if place else self.message, *self.hints])


class FileError(SubsumerError):
    """A file could not be read."""


class ParseError(SubsumerError):
    """An ontology, a question or a fact is malformed."""


class UnknownNameError(SubsumerError):
    """A name means nothing in the ontology."""


class AmbiguousNameError(SubsumerError):
    """A name could mean several entities."""


class MissingImportError(SubsumerError):
    """An imported ontology was not found."""


class RulesError(SubsumerError):
    """A Datalog program is wrong, or its arithmetic has failed."""


class UnsupportedError(SubsumerError):
    """No logic covers the question."""


class RequestError(SubsumerError):
    """The arguments of a call do not fit together."""


class LimitError(SubsumerError):
    """The work needs more than the budget or another limit."""


class UndecidedError(SubsumerError):
    """An answer that is unknown was used as true or false."""


class SubsumerWarning(UserWarning):
    """Something was odd about a file, or an answer may be incomplete."""


class InconsistentError(SubsumerError):
    """The ontology has no model, so the question has no useful answer."""


class ReleaseError(SubsumerError):
    """The ontology has a fault that forbids a release. The message has the axioms behind it."""


class Warner:
    """Raises each warning once."""

    def __init__(self) -> None:
        self._raised: set[str] = set()

    def warn(self, texts: Iterable[str], stacklevel: int = 3) -> None:
        """Raises those that are new. `stacklevel` counts from this method."""
        for text in texts:
            if text not in self._raised:
                self._raised.add(text)
                warnings.warn(text, SubsumerWarning, stacklevel=stacklevel)
