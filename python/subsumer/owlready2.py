"""A `sync_reasoner` for owlready2 that needs no Java.

owlready2 is only imported when it is called. The inferences are applied by owlready2's own
functions, so they land in its world just as those of HermiT do.
"""

from __future__ import annotations

import io
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .answer import Answer
from .reasoner import Reasoner

if TYPE_CHECKING:
    from owlready2 import Ontology, World

_OWL = "http://www.w3.org/2002/07/owl#"
_STRING = "http://www.w3.org/2001/XMLSchema#string"
# owlready2 allows an IRI such as `people.owl#Person`. It has this scheme while it is reasoned with.
_RELATIVE = "relative:"
_LITERAL_OR_RELATIVE_IRI = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|<(?![a-zA-Z][-+.\w]*:)([^>]*)>')


def _number(world: World, iri: str) -> int:
    """owlready2's number for an IRI that the reasoner has given."""
    return int(world._abbreviate(iri.removeprefix(_RELATIVE)))


def _with_schemes(triples: str) -> str:
    """Some N-Triples, in which each IRI is absolute."""
    return _LITERAL_OR_RELATIVE_IRI.sub(
        lambda found: found[0] if found[1] is None else f"<{_RELATIVE}{found[1]}>", triples
    )


@dataclass
class _Inferences:
    """The parents and the equivalents of entities, by owlready2's numbers for them."""

    world: World
    parents: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    equivalents: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    kinds: dict[int, str] = field(default_factory=dict)

    def add(self, kind: str, iri: str, parents: list[str], equivalents: list[str]) -> None:
        number = _number(self.world, iri)
        self.kinds[number] = kind
        for table, others in ((self.parents, parents), (self.equivalents, equivalents)):
            for other in others:
                table[number].append(_number(self.world, other))


def sync_reasoner(
    x: World | Ontology | list[Ontology] | None = None,
    infer_property_values: bool = False,
    debug: int = 1,
    keep_tmp_file: bool = False,
    ignore_unsupported_datatypes: bool = False,
    *,
    infer_data_property_values: bool = False,
    logic: str | None = None,
    budget: int | None = None,
) -> None:
    """Reasons over a world, or over a list of its ontologies, and adds the inferences to it.

    They go into `x` if that is an ontology, or else into that of the enclosing `with`, or else into
    `http://inferrences/`. An inconsistency raises `OwlReadyInconsistentOntologyError`. There is no
    temporary file, and an unsupported datatype gives a warning, so those two arguments do nothing.
    """
    import owlready2
    from owlready2 import reasoning

    first = x[0] if isinstance(x, list) else x
    if isinstance(first, owlready2.World):
        world = first
    elif first:
        world = first.world
    else:
        world = owlready2.default_world
    if isinstance(x, owlready2.Ontology):
        target = x
    elif namespaces := owlready2.CURRENT_NAMESPACES.get():
        target = namespaces[-1].ontology
    else:
        target = world.get_ontology("http://inferrences/")

    reasoner = Reasoner(
        text=_triples(x if isinstance(x, list) else [world]), logic=logic, budget=budget
    )
    hierarchy = reasoner.classify()
    if not hierarchy.consistent:
        raise owlready2.OwlReadyInconsistentOntologyError(str(reasoner.explain_unsatisfiable()))
    found = _Inferences(world)
    for entity in hierarchy.classes:
        found.add(
            "class",
            entity.iri,
            hierarchy.superclasses(entity.iri),
            hierarchy.equivalents(entity.iri),
        )
    for entity in hierarchy.unsatisfiable:
        found.add("class", entity.iri, [], [f"{_OWL}Nothing"])
    for entry in _properties(reasoner, world):
        found.add("property", *entry)
    realization = reasoner.realize()
    same = _same_individuals(reasoner) if len(realization.individuals) > 1 else defaultdict(list)
    for entity in realization.individuals:
        number = _number(world, entity.iri)
        if number not in found.kinds:
            found.add("individual", entity.iri, realization.types(entity.iri), same[entity.iri])
            continue
        # owlready2 has one object for a name that is also a class, and would give that parents.
        for iri in realization.types(entity.iri):
            triple = (number, owlready2.rdf_type, _number(world, iri))
            if not world._has_obj_triple_spo(*triple):
                target._add_obj_triple_spo(*triple)
    relations = _new_relations(reasoner, world) if infer_property_values else []
    values = _new_values(reasoner, world) if infer_data_property_values else []

    reasoning._apply_reasoning_results(
        world, target, debug, found.parents, found.equivalents, found.kinds
    )
    reasoning._apply_inferred_obj_relations(world, target, debug, relations)
    reasoning._apply_inferred_data_relations(world, target, debug, values)


sync_reasoner_hermit = sync_reasoner


def sync_reasoner_pellet(
    x: World | Ontology | list[Ontology] | None = None,
    infer_property_values: bool = False,
    infer_data_property_values: bool = False,
    debug: int = 1,
    keep_tmp_file: bool = False,
) -> None:
    """The same as `sync_reasoner`, with the arguments of owlready2's function for Pellet."""
    sync_reasoner(
        x, infer_property_values, debug, infer_data_property_values=infer_data_property_values
    )


def _same_individuals(reasoner: Reasoner) -> dict[str, list[str]]:
    """For each individual, the others that it is the same as."""
    same = defaultdict(list)
    query = "SELECT ?a ?b { ?a owl:sameAs ?b FILTER (isIRI(?a) && isIRI(?b) && ?a != ?b) }"
    for one, other in reasoner.sparql(query).rows:
        same[one].append(other)
    return same


def _new_values(reasoner: Reasoner, world: World) -> list[tuple[int, object, object, object]]:
    """The data values that the world does not have, as owlready2 stores them."""
    from owlready2.base import _universal_abbrev_2_datatype

    values: list[tuple[int, object, object, object]] = []
    properties = {_with_schemes(f"<{it.iri}>"): it for it in world.data_properties()}
    rows = reasoner.edges(properties, indirect=True).data.get("values", []) if properties else []
    for row in rows:
        subject = _number(world, row["subject"])
        prop = properties[f"<{row['property']}>"]
        datatype = (
            f"@{row['language']}" if row["language"] else _number(world, row["datatype"] or _STRING)
        )
        kind = _universal_abbrev_2_datatype.get(datatype)
        value = kind(row["text"]) if kind in (int, float) else row["text"]
        if not world._has_data_triple_spod(subject, prop.storid, value):
            values.append((subject, prop, value, datatype))
    return values


def _triples(sources: list[World | Ontology]) -> str:
    """The sources as N-Triples, without their imports, which the world has loaded."""
    from owlready2 import owl_imports

    def is_kept(graph: object, subject: int, predicate: int, *rest: object) -> bool:
        return bool(predicate != owl_imports)

    # A world without any triple would not be taken for an ontology.
    text = io.BytesIO()
    is_a = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
    text.write(f"<{_OWL}Thing> <{is_a}> <{_OWL}Class> .\n".encode())
    for source in sources:
        source.save(text, format="ntriples", filter=is_kept)
    # owlready2 leaves a carriage return as it is, where it would be read as the end of a line.
    return _with_schemes(text.getvalue().decode().replace("\r", "\\r"))


def _properties(reasoner: Reasoner, world: World) -> list[tuple[str, list[str], list[str]]]:
    """Each property with its direct superproperties and its equivalents."""
    data_properties = {it.storid for it in world.data_properties()}
    answer = reasoner._answer(Answer, reasoner._native.classify_properties())
    found = [
        (it["iri"], it["superproperties"], it["equivalents"]) for it in answer.data["properties"]
    ]
    for entry in answer.data["unsatisfiable"]:
        kind = "Data" if _number(world, entry["iri"]) in data_properties else "Object"
        found.append((entry["iri"], [], [f"{_OWL}bottom{kind}Property"]))
    return found


def _new_relations(reasoner: Reasoner, world: World) -> list[tuple[int, object, int]]:
    """The assertions that the world has neither as they are nor by an inverse property."""
    relations: list[tuple[int, object, int]] = []
    for edge in reasoner.edges(indirect=True).data["edges"]:
        prop = world[edge["property"].removeprefix(_RELATIVE)]
        if not edge["is_assertion"] or prop is None:
            continue
        subject, value = edge["subject"], edge["object"]
        one, other = _number(world, subject), _number(world, value)
        is_known = world._has_obj_triple_spo(one, prop.storid, other) or (
            prop._inverse_property and world._has_obj_triple_spo(other, prop._inverse_storid, one)
        )
        if not is_known:
            relations.append((one, prop, other))
    return relations
