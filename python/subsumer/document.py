"""Whole ontologies."""

from __future__ import annotations

from collections.abc import Mapping

from . import _native
from ._options import Header, Path
from .errors import Warner


class Document:
    """An ontology with its annotations. The formats are ofn, owl, ttl, owx, obo and json."""

    def __init__(self, native: _native.Document) -> None:
        self._native = native

    def _write(self, path: Path | None, format: str | None, header: Header) -> str:
        text, losses = self._native.write(path, format, header)
        if losses:
            counts = "; ".join(f"{kind}: {count}" for kind, count in losses.items())
            Warner().warn(
                [f"the output leaves out or changes some things ({counts})"], stacklevel=4
            )
        return text

    def render(self, format: str = "ofn") -> str:
        """Its text. A warning counts what the format cannot hold."""
        return self._write(None, format, Header())

    def write(
        self,
        path: Path,
        format: str | None = None,
        *,
        ontology_iri: str | None = None,
        version_iri: str | None = None,
        annotations: Mapping[str, str] | None = None,
        link_annotations: Mapping[str, str] | None = None,
        owl_axioms: bool = True,
    ) -> None:
        """Replaces a file once all is written. By default its extension picks the format.

        The annotations are those of the ontology. They map a property to a text, or to an IRI.
        """
        texts = list((annotations or {}).items())
        links = list((link_annotations or {}).items())
        self._write(path, format, Header(ontology_iri, version_iri, texts, links, owl_axioms))
