"""The answers that place classes and individuals."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from typing import Any

from ._drawing import preformatted, tree
from .answer import Answer, Entity, entities
from .errors import RequestError


class _Survey(Answer):
    """An answer about the whole ontology."""

    @property
    def consistent(self) -> bool:
        """Whether the ontology has a model. If not, the answer lists nothing."""
        return bool(self.data["consistent"])

    def _entry(self, entries: dict[str, dict[str, Any]], name: str) -> dict[str, Any]:
        iri = name if name in entries else self._reasoner.iri(name)
        if iri not in entries:
            raise RequestError(f"`{name}` has no entry: it is unsatisfiable or of another kind")
        return entries[iri]


class Hierarchy(_Survey):
    """The class hierarchy. A name is an IRI, an id or a label."""

    columns = ("subclass", "relation", "superclass")

    @cached_property
    def _entries(self) -> dict[str, dict[str, Any]]:
        return {entry["iri"]: entry for entry in self.data["classes"]}

    @cached_property
    def _children(self) -> dict[str, list[str]]:
        children = defaultdict(list)
        for iri, entry in self._entries.items():
            for parent in entry["superclasses"]:
                children[parent].append(iri)
        return dict(children)

    @property
    def classes(self) -> list[Entity]:
        """The satisfiable classes."""
        return entities(self.data["classes"])

    @property
    def unsatisfiable(self) -> list[Entity]:
        """The classes that can have no instance."""
        return entities(self.data["unsatisfiable"])

    def superclasses(self, name: str) -> list[str]:
        """The IRIs of the classes strictly above a class, without owl:Thing."""
        return list(self._entry(self._entries, name)["superclasses"])

    def subclasses(self, name: str) -> list[str]:
        """The IRIs of the satisfiable classes strictly below a class."""
        return list(self._children.get(self._entry(self._entries, name)["iri"], []))

    def equivalents(self, name: str) -> list[str]:
        """The IRIs of the other classes with the same instances."""
        return list(self._entry(self._entries, name)["equivalents"])

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """A relation is `subclass`, `equivalent`, or `unsatisfiable` without a superclass."""
        rows: list[tuple[Any, ...]] = []
        for iri, entry in self._entries.items():
            rows += [(iri, "subclass", other) for other in entry["superclasses"]]
            rows += [(iri, "equivalent", other) for other in entry["equivalents"]]
        return rows + [(entity.iri, "unsatisfiable", None) for entity in self.unsatisfiable]

    def _repr_html_(self) -> str:
        if not self.consistent:
            return super()._repr_html_()

        def text(iri: str) -> str:
            names = [iri, *self._entries[iri]["equivalents"]]
            return " ≡ ".join(self._entries.get(it, {}).get("label") or it for it in names)

        roots = [iri for iri, entry in self._entries.items() if not entry["superclasses"]]
        drawing = tree(roots, lambda iri: self._children.get(iri, []), text, open_levels=2)
        empty = ", ".join(map(str, self.unsatisfiable))
        return drawing + (preformatted(f"Unsatisfiable: {empty}") if empty else "")


class Realization(_Survey):
    """The classes of each individual."""

    columns = ("individual", "class")

    @cached_property
    def _entries(self) -> dict[str, dict[str, Any]]:
        return {entry["iri"]: entry for entry in self.data["individuals"]}

    @property
    def individuals(self) -> list[Entity]:
        """The named individuals."""
        return entities(self.data["individuals"])

    def types(self, name: str) -> list[str]:
        """The IRIs of an individual's classes, without owl:Thing."""
        return [item["iri"] for item in self._entry(self._entries, name)["types"]]

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Each individual with each of its classes."""
        return [(iri, it) for iri in self._entries for it in self.types(iri)]


class QueryResult(_Survey):
    """Where a concept lies among the classes, and its instances."""

    columns = ("relation", "iri", "label")

    @property
    def satisfiable(self) -> bool:
        """Whether the concept can have an instance."""
        return bool(self.data["satisfiable"])

    @property
    def equivalents(self) -> list[Entity]:
        """The classes that are equivalent to it."""
        return entities(self.data["equivalents"])

    @property
    def superclasses(self) -> list[Entity]:
        """The classes strictly above it."""
        return entities(self.data["superclasses"])

    @property
    def subclasses(self) -> list[Entity]:
        """The satisfiable classes strictly below it."""
        return entities(self.data["subclasses"])

    @property
    def instances(self) -> list[Entity]:
        """Its named instances."""
        return entities(self.data["instances"])

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Each relation is `equivalent`, `superclass`, `subclass` or `instance`."""
        groups = {
            "equivalent": self.equivalents,
            "superclass": self.superclasses,
            "subclass": self.subclasses,
            "instance": self.instances,
        }
        return [(word, it.iri, it.label) for word, group in groups.items() for it in group]


class RelationGraph(_Survey):
    """Each entailed `A SubClassOf P some B` between names, and each property assertion."""

    columns = ("subject", "property", "object")

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """The edges, by their IRIs, and then the values of the data properties, as their texts."""
        edges = [(it["subject"], it["property"], it["object"]) for it in self.data["edges"]]
        values = self.data.get("values", [])
        return edges + [(it["subject"], it["property"], it["text"]) for it in values]
