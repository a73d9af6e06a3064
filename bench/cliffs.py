"""Families of inputs on which the work could grow faster than the answer, at n and 10n."""

from collections.abc import Callable, Iterable, Iterator

import generate
from measure import Bench, Command


def classification(bench: Bench, name: str, lines: Iterable[str]) -> Command:
    """The command that classifies these axioms."""
    return bench.ours("classify", "--format", "tsv", "-i", bench.write(name, "\n".join(lines)))


def chain(bench: Bench, n: int) -> Command:
    """A chain of n possibilities, each also defined. It has n squared subsumptions."""
    lines = (f"A{i} SubClassOf P>0 A{i + 1}\nC{i} EquivalentTo P>0 A{i}" for i in range(n))
    return classification(bench, f"chain{n}.kb", lines)


def wide(bench: Bench, n: int) -> Command:
    """One class with n possibilities, each also defined."""
    lines = (f"X SubClassOf P>0 A{i}\nC{i} EquivalentTo P>0 A{i}" for i in range(n))
    return classification(bench, f"wide{n}.kb", lines)


def possible_lcs(bench: Bench, n: int) -> Command:
    """The lcs of two concepts with n possibilities each."""
    concepts = (" and ".join(f"P>0 (A{i} and {own}{i})" for i in range(n)) for own in "BC")
    batch = bench.write(f"lcs{n}.tsv", "\t".join(concepts))
    return bench.ours("lcs", "--depth", "0", "--batch", batch)


def tree(bench: Bench, n: int) -> Command:
    """A tree of n nodes, projected into itself."""
    file = bench.write(f"tree{n}.cgif", generate.graph(n, n - 1))
    return bench.ours("graph", "project", file, file)


def odd_cycle(bench: Bench, n: int) -> Command:
    """A cycle of n + 1 nodes, which has no projection into the bipartite graph K3,3."""

    def graph(nodes: int, edges: Iterable[tuple[int, int]]) -> str:
        lines = [f"[T: *x{i}]" for i in range(nodes)] + [f"(r ?x{a} ?x{b})" for a, b in edges]
        return "\n".join(lines)

    cycle = graph(n + 1, ((i, (i + 1) % (n + 1)) for i in range(n + 1)))
    bipartite = graph(6, ((a, b) for a in range(6) for b in range(6) if (a + b) % 2))
    files = bench.write(f"cycle{n}.cgif", cycle), bench.write("k33.cgif", bipartite)
    return bench.ours("graph", "project", *files)


FAMILIES: list[tuple[Callable[[Bench, int], Command], int]] = [
    (chain, 200),
    (wide, 3_000),
    (possible_lcs, 1_000),
    (tree, 3_000),
    (odd_cycle, 20),
]


def cliffs(bench: Bench) -> Iterator[str]:
    """Each family at two sizes."""
    for family, n in FAMILIES:
        small, large = bench.compare(family(bench, n), family(bench, 10 * n))
        yield f"{family.__name__}, n = {n:,}: {small}"
        yield f"{family.__name__}, n = {10 * n:,}: {large.against(small, 'a tenth')}"
