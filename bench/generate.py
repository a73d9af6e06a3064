"""Seeded inputs for the benchmark."""

import random
import re
from collections import defaultdict
from collections.abc import Sequence

SEED = 1


def ontology(classes: int) -> str:
    """An EL ontology in functional syntax: parts, processes on them, and some individuals."""
    rng, half = random.Random(SEED), classes // 2
    axioms = [
        "TransitiveObjectProperty(:partOf)",
        "SubObjectPropertyOf(ObjectPropertyChain(:actsOn :partOf) :actsOn)",
    ]
    for i in range(1, half):
        parent, whole = rng.randrange(i // 8, i // 4 + 1), rng.randrange(i // 40 + 1)
        axioms.append(f"SubClassOf(:Part{i} :Part{parent})")
        if i % 3 == 0:
            axioms.append(f"SubClassOf(:Part{i} ObjectSomeValuesFrom(:partOf :Part{whole}))")
        body = f":Kind{rng.randrange(5)} ObjectSomeValuesFrom(:actsOn :Part{i})"
        axioms.append(f"EquivalentClasses(:Process{i} ObjectIntersectionOf({body}))")
        if i % 10 == 0:
            axioms.append(f"ClassAssertion(:Process{i} :case{i})")
            other = rng.randrange(10, i + 1, 10)
            axioms.append(f"ObjectPropertyAssertion(:follows :case{i} :case{other})")
    return "Prefix(:=<http://example.org/>)\nOntology(\n" + "\n".join(axioms) + "\n)\n"


def renamed(text: str, copy: int) -> str:
    """A document with its own IRIs, but for those of the W3C's vocabularies."""
    return re.sub(r"\b(https?://)(?!www\.w3\.org/)", rf"\1copy{copy}.", text)


def sibling_pairs(subclasses: Sequence[tuple[str, str]], count: int) -> str:
    """Pairs of classes with a common direct superclass, which is drawn first."""
    children: dict[str, list[str]] = defaultdict(list)
    for sub, sup in subclasses:
        children[sup].append(sub)
    rng, families = random.Random(SEED), [it for it in children.values() if len(it) > 1]
    pairs = (rng.sample(rng.choice(families), 2) for _ in range(count))
    return "".join(f"<{a}>\t<{b}>\n" for a, b in pairs)


def probabilistic_axioms(classes: Sequence[str], count: int) -> str:
    """Axioms that let a class possibly or certainly indicate another, and definitions over them."""
    rng, lines = random.Random(SEED), []
    for i in range(count):
        a, b = (f"<{it}>" for it in rng.sample(classes, 2))
        body = f"{rng.choice(['P>0', 'P>0', 'P=1'])} (indicates some {b})"
        lines.append(f"Finding{i} EquivalentTo {body}" if i % 4 == 0 else f"{a} SubClassOf {body}")
    return "\n".join(lines) + "\n"


def possibilities(classes: Sequence[str], count: int) -> str:
    """Axioms that each make one class possibly another."""
    rng = random.Random(SEED)
    pairs = (rng.sample(classes, 2) for _ in range(count))
    return "".join(f"<{a}> SubClassOf P>0 <{b}>\n" for a, b in pairs)


def doubling_pair(n: int) -> tuple[str, str]:
    """Two ALE concepts of size n squared whose lcs is a full binary tree of depth n."""
    left = ""
    for i in range(n, 0, -1):
        choices = [f"r some ({'r only (' * (n - i)}P{i}_{bit}{')' * (n - i)})" for bit in "01"]
        left = " and ".join(choices + ([f"r only ({left})"] if left else []))
    names = " and ".join(f"P{i}_{bit}" for i in range(1, n + 1) for bit in "01")
    return left, f"{'r some (' * n}{names}{')' * n}"


def aln_terminology(constructors: int) -> str:
    """Definitions of Sub and of Sup above it: trees of about this many constructors each."""

    def concept(rng: random.Random, size: int, slack: int) -> str:
        bounds = f"s min {3 - slack} and s max {rng.randrange(4, 9) + slack}"
        parts = [f"A{rng.randrange(1000)}", bounds]
        if size >= 20:
            parts += [f"r{i} only ({concept(rng, (size - 5) // 3, slack)})" for i in range(3)]
        else:
            parts += [f"B{rng.randrange(1000)}" for _ in range(size - 5)]
        return " and ".join(parts)

    sub, sup = (concept(random.Random(SEED), constructors, slack) for slack in (0, 1))
    return f"Sub EquivalentTo {sub}\nSup EquivalentTo {sup}\n"


def graph(nodes: int, edges: int) -> str:
    """A conceptual graph in CGIF. Its first edges are a spanning tree, the same for any size."""
    types, ends = random.Random(SEED), random.Random(SEED + 1)
    lines = [f"[T{types.randrange(5)}: *n{i}]" for i in range(nodes)]
    for i in range(1, edges + 1):
        a, b = (ends.randrange(i), i) if i < nodes else ends.sample(range(nodes), 2)
        lines.append(f"(r{ends.randrange(3)} ?n{a} ?n{b})")
    return "\n".join(lines) + "\n"


def connected_individuals(count: int) -> str:
    """Individuals with two of four classes and five random edges each."""
    rng, lines = random.Random(SEED), []
    for i in range(count):
        lines += [f"a{i} Type A{it}" for it in rng.sample(range(4), 2)]
        lines += [f"a{i} r{rng.randrange(3)} a{rng.randrange(count)}" for _ in range(5)]
    return "\n".join(lines) + "\n"
