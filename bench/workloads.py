"""What is measured. Each workload yields lines of its report."""

import json
import random
import shlex
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import clinical
import generate
from cliffs import cliffs
from measure import Bench, Command

PAIRS = 200


@dataclass(frozen=True)
class Subject:
    """An ontology, and the peers' command lines, with {input} and {output} in them."""

    bench: Bench
    path: Path
    peers: Mapping[str, str]

    def command(self, name: str, *arguments: str | Path) -> Command:
        """A command on this ontology."""
        return self.bench.ours(name, "-i", self.path, *arguments)

    @property
    def classify(self) -> Command:
        """The command that the others are compared with."""
        return self.command("classify", "--format", "tsv")

    def subclasses(self, *flags: str) -> list[tuple[str, str]]:
        """The direct subsumptions."""
        rows = (line.split("\t") for line in self.bench.once(*self.classify[1:], *flags)[1])
        return [(row[1], row[2]) for row in rows if row[0] == "subclass"]

    @cached_property
    def hierarchy(self) -> list[tuple[str, str]]:
        """All the direct subsumptions, asserted or not."""
        return self.subclasses()


def classify(it: Subject) -> Iterator[str]:
    """Classification, beside the peers and on one thread."""
    places = {"input": it.path, "output": it.bench.folder / "peer.tsv"}
    peers = [[word.format(**places) for word in shlex.split(line)] for line in it.peers.values()]
    ours, single, *others = it.bench.compare(it.classify, [*it.classify, "--threads", "1"], *peers)
    yield f"classify: {ours}"
    yield f"on one thread: {single.against(ours, 'all threads')}"
    for name, cost in zip(it.peers, others, strict=True):
        yield f"{name}: {cost.against(ours, 'ours')}"


def copies(it: Subject) -> Iterator[str]:
    """Ten renamed copies against one; realized, if there are individuals."""
    if it.path.suffix in (".obo", ".kb", ".gz", ".xz"):
        yield "copies: skipped, as renaming needs plain text with full IRIs"
        return
    text = it.path.read_text(encoding="utf-8")
    files = [it.bench.write(f"copy{i}", generate.renamed(text, i)) for i in range(10)]
    inputs = [f"--input={file}" for file in files]
    has_individuals = bool(it.bench.once("realize", inputs[0], "--format", "tsv")[1])
    for name in ["classify", "realize"][: 1 + has_individuals]:
        command = it.bench.ours(name, "--format", "tsv")
        one, ten = it.bench.compare([*command, inputs[0]], [*command, *inputs])
        yield f"{name} ten copies: {ten.against(one, 'one')}"


def lcs(it: Subject) -> Iterator[str]:
    """The lcs of seeded pairs of siblings. Each batch is run once."""
    pairs = it.bench.write("pairs", generate.sibling_pairs(it.hierarchy, PAIRS))
    (base,) = it.bench.compare(it.classify)
    for flags in ("--depth 2", "--depth 3 --shared", "--exists"):
        cost, lines = it.bench.once("lcs", "-i", it.path, "--batch", pairs, *flags.split())
        refused = sum(": unknown" in line or "too large to print" in line for line in lines)
        answered = PAIRS - refused if lines else 0
        yield f"lcs {flags}: {answered} of {PAIRS} answered, {cost.against(base, 'classify')}"


def msc(it: Subject) -> Iterator[str]:
    """Whether each individual has an msc."""
    command = it.command("msc", "--all", "--exists")
    lines = it.bench.once(*command[1:])[1]
    if not lines:
        yield "msc: skipped, as there are no individuals"
        return
    decided = sum(": exists" in line or line.endswith(": does not exist") for line in lines)
    base, cost = it.bench.compare(it.classify, command)
    yield f"msc --all --exists: {decided} of {len(lines)} decided, {cost.against(base, 'classify')}"


def workbench(it: Subject) -> Iterator[str]:
    """why and explain for a seeded inference, and diff against the rules without CHAIN."""
    sub, sup = random.Random(generate.SEED).choice(
        it.subclasses("--exclude-asserted") or it.hierarchy
    )
    rules = it.bench.once("rules", "show", "el.dl")[1]
    start = next(i for i, line in enumerate(rules) if line.startswith("/// CHAIN:"))
    (it.bench.folder / "rules").mkdir(exist_ok=True)
    it.bench.write("rules/el.dl", "\n".join(rules[:start] + rules[start + 2 :]))
    commands = {
        "why": it.command("why", f"subsumer(<{sub}>, <{sup}>)"),
        "explain": it.command("explain", f"<{sub}> SubClassOf <{sup}>"),
        "diff": it.command("diff", "--new-rules", it.bench.folder / "rules"),
    }
    base, *costs = it.bench.compare(it.classify, *commands.values())
    for name, cost in zip(commands, costs, strict=True):
        yield f"{name}: {cost.against(base, 'classify')}"


def prob(it: Subject) -> Iterator[str]:
    """Classification with seeded probabilistic axioms added."""
    classes = sorted({sub for sub, _ in it.hierarchy})
    files = [
        it.bench.write(f"prob{count}.kb", generate.probabilistic_axioms(classes, count))
        for count in (1_000, 10_000)
    ]
    files.append(it.bench.write("possible.kb", generate.possibilities(classes, 10_000)))
    base, few, many, possible = it.bench.compare(
        it.classify, *([*it.classify, "-i", f] for f in files)
    )
    yield f"1,000 probabilistic axioms: {few.against(base, 'classify')}"
    yield f"10,000 probabilistic axioms: {many.against(few, '1,000')}"
    yield f"10,000 axioms A SubClassOf P>0 B: {possible.against(base, 'classify')}"


def ale(bench: Bench) -> Iterator[str]:
    """The size of the compact and the ordinary lcs, and subsumption on the compact one."""
    for n in (4, 5, 6, 7, 8):
        lines = bench.once("lcs", "--format", "json", *generate.doubling_pair(n))[1]
        yield f"n = {n}: the ordinary lcs has size {json.loads(''.join(lines))['size']}"
    for n in (6, 12, 25, 50):
        cost, lines = bench.once("lcs", "--compact", *generate.doubling_pair(n))
        yield f"n = {n}: {lines[1].split(': ')[1].rstrip('.')} in the compact lcs, {cost}"
    for n in (10, 14, 18):
        left, right = generate.doubling_pair(n)
        file = bench.write("lcs.kb", f"Lcs LcsOf {left}, {right}\n")
        # Only the last of the lcs's 2^n paths has all these names.
        names = " and ".join(f"P{i}_1" for i in range(1, n + 1))
        question = f"Lcs SubClassOf {'r some (' * n}{names}{')' * n}"
        cost, lines = bench.once("entails", "-i", file, question, "--budget=20000000")
        yield f"n = {n}: is the compact lcs below its last path? {''.join(lines[:1])}, {cost}"


def aln(bench: Bench) -> Iterator[str]:
    """Subsumption between large ALN concepts."""
    files = [bench.write(f"{n}.kb", generate.aln_terminology(n)) for n in (10_000, 100_000)]
    for method in ("automata", "structural"):
        command = bench.ours("entails", "Sub SubClassOf Sup", "--method", method, "-i")
        small, large = bench.compare(*([*command, file] for file in files))
        yield f"100,000 constructors, {method}: {large.against(small, '10,000')}"


def project(bench: Bench) -> Iterator[str]:
    """Projection of a tree of 100 nodes."""
    tree = bench.write("tree.cgif", generate.graph(100, 99))
    files = [bench.write(f"{n}.cgif", generate.graph(n // 10, n)) for n in (10_000, 100_000)]
    small, large = bench.compare(*(bench.ours("graph", "project", tree, file) for file in files))
    yield f"into 100,000 edges: {large.against(small, '10,000')}"


def fit(bench: Bench) -> Iterator[str]:
    """A bounded msc and a planted concept, on individuals with five random edges each."""
    for count in (1_000, 10_000):
        data = bench.ours("-i", bench.write("data.kb", generate.connected_individuals(count)))[1:]
        query = ["query", "A0 and r0 some (A1 and r1 some A2)", "--all", "--format", "tsv"]
        rows = (line.split("\t") for line in bench.once(*query, *data)[1])
        covered = {row[-1] for row in rows if row[0] == "instance"}
        others = {f"a{i}" for i in range(count)} - covered
        positive = bench.write("positive", "\n".join(sorted(covered)))
        negative = bench.write("negative", "\n".join(sorted(others)))
        base, bounded, planted = bench.compare(
            bench.ours("realize", *data),
            bench.ours("msc", "a0", "--depth", "2", *data),
            bench.ours("fit", "--positive", positive, "--negative", negative, *data),
        )
        yield f"{count:,} individuals, msc --depth 2: {bounded.against(base, 'realize')}"
        yield f"{count:,} individuals, fit: {planted.against(base, 'realize')}"


def terminology(bench: Bench) -> Iterator[str]:
    """Classification of an ontology with the size and the shape of SNOMED CT."""
    file = bench.write("clinical.ofn", clinical.ontology())
    (cost,) = bench.compare(bench.ours("classify", "--format", "tsv", "-i", file))
    yield f"370,000 classes with role groups: {cost}"


def recursion(bench: Bench) -> Iterator[str]:
    """The closure of a path of 1,000 edges. The non-linear rule derives each fact many times."""
    start = ".decl path(x: number, y: number)\n.printsize path\n.decl edge(x: number, y: number)\n"
    start += "edge(x, x + 1) :- x = range(0, 1000).\npath(x, y) :- edge(x, y).\n"
    files = [
        bench.write(f"{last}.dl", f"{start}path(x, z) :- path(x, y), {last}(y, z).\n")
        for last in ("edge", "path")
    ]
    linear, non_linear = bench.compare(*(bench.ours("run", file) for file in files))
    yield f"linear closure: {linear}"
    yield f"non-linear closure: {non_linear.against(linear, 'the linear one')}"


ON_AN_ONTOLOGY: list[Callable[[Subject], Iterator[str]]] = [
    classify,
    copies,
    lcs,
    msc,
    workbench,
    prob,
]
SELF_CONTAINED: list[Callable[[Bench], Iterator[str]]] = [
    ale,
    aln,
    project,
    cliffs,
    fit,
    terminology,
    recursion,
]
