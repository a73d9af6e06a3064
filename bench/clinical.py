"""A seeded ontology with the size and the shape of SNOMED CT, which is not free to copy.

Trees of primitive classes, such as body sites and substances, give the values. A finding, a
procedure or a product refines an earlier one, and its attributes stand in role groups.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass

from generate import SEED

#: The trees of primitive classes, with their sizes.
VALUES = {
    "Site": 40_000,
    "Morphology": 6_000,
    "Substance": 28_000,
    "Organism": 35_000,
    "Method": 1_000,
    "Qualifier": 12_000,
    "Other": 38_000,
}
#: The hierarchies that have attributes: their sizes, and each attribute's tree of values.
DESCRIBED = {
    "Finding": (125_000, {"site": "Site", "morphology": "Morphology", "agent": "Organism"}),
    "Procedure": (60_000, {"directSite": "Site", "method": "Method", "using": "Substance"}),
    "Product": (25_000, {"ingredient": "Substance", "form": "Qualifier"}),
}
#: A class of a tree has about so many subclasses, unless it is a leaf.
BRANCHING = 4
#: The share of the classes with attributes that are defined by them.
DEFINED = 0.7
MOST_GROUPS = 3

#: The attributes of a role group, each with its value's number.
Group = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Description:
    """A class's nearest primitive superclass, and its role groups."""

    primitive: int
    groups: tuple[Group, ...]


def tree(rng: random.Random, name: str, size: int) -> Iterator[str]:
    """Primitive classes. Each has a parent, and every fifth a second one nearby."""
    for i in range(1, size):
        parent = (i - 1) // BRANCHING
        yield f"SubClassOf(:{name}{i} :{name}{parent})"
        if i % 5 == 0 and parent > 0:
            yield f"SubClassOf(:{name}{i} :{name}{max(0, parent - rng.randint(1, 20))})"


def below(rng: random.Random, value: int, size: int) -> int:
    """A value up to three levels further down in a tree."""
    for _ in range(rng.randint(1, 3)):
        child = value * BRANCHING + rng.randint(1, BRANCHING)
        value = child if child < size else value
    return value


def refined(rng: random.Random, groups: tuple[Group, ...], ranges: dict[str, str]) -> list[Group]:
    """The groups with a narrower value in one of them, which may be a new one."""
    is_new = not groups or (len(groups) < MOST_GROUPS and rng.random() < 0.05)
    changed = [*groups, ()] if is_new else list(groups)
    index = len(groups) if is_new else rng.randrange(len(groups))
    values = dict(changed[index])
    for attribute in rng.sample(list(ranges), 2):
        size = VALUES[ranges[attribute]]
        first = below(rng, 0, size)
        values[attribute] = below(rng, values.get(attribute, first), size)
    changed[index] = tuple(sorted(values.items()))
    return changed


def described(rng: random.Random, name: str, size: int, ranges: dict[str, str]) -> Iterator[str]:
    """Classes that each refine an earlier one."""

    def written(group: Group) -> str:
        parts = " ".join(f"ObjectSomeValuesFrom(:{it} :{ranges[it]}{value})" for it, value in group)
        return f"ObjectSomeValuesFrom(:roleGroup ObjectIntersectionOf({parts}))"

    descriptions = [Description(0, ())]
    seen: set[tuple[Group, ...]] = set()
    for i in range(1, size):
        parent = descriptions[rng.randrange(i // 8, i // 2 + 1)]
        kept = parent.groups
        # SNOMED CT has no equivalent classes. Groups that cannot be refined any more are dropped.
        while (groups := tuple(refined(rng, kept, ranges))) in seen:
            kept = kept[:-1]
        seen.add(groups)
        is_defined = rng.random() < DEFINED
        descriptions.append(Description(parent.primitive if is_defined else i, groups))
        body = f"ObjectIntersectionOf(:{name}{parent.primitive} {' '.join(map(written, groups))})"
        yield f"{'EquivalentClasses' if is_defined else 'SubClassOf'}(:{name}{i} {body})"


def ontology() -> str:
    """The ontology, of 370,000 classes, in functional syntax."""
    rng = random.Random(SEED)
    axioms = [
        "SubObjectPropertyOf(:directSite :procedureSite)",
        "SubObjectPropertyOf(ObjectPropertyChain(:ingredient :modificationOf) :ingredient)",
    ]
    for name, size in VALUES.items():
        axioms.extend(tree(rng, name, size))
    substances = VALUES["Substance"]
    for i in range(substances // 2, substances, 10):
        original = f":Substance{rng.randrange(i // 2, i)}"
        axioms.append(f"SubClassOf(:Substance{i} ObjectSomeValuesFrom(:modificationOf {original}))")
    for name, (size, ranges) in DESCRIBED.items():
        axioms.extend(described(rng, name, size, ranges))
    return "Prefix(:=<http://example.org/>)\nOntology(\n" + "\n".join(axioms) + "\n)\n"
