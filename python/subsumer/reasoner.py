"""The questions about an ontology."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from . import _native
from ._options import Bounds, DiffFlags, Options, Path, Steps, Subject, names
from .answer import Answer
from .concepts import Fit, Generalization
from .datalog import Relation
from .document import Document
from .errors import Warner
from .hierarchies import Hierarchy, QueryResult, Realization, RelationGraph
from .mending import Difference, Proposals, Repairs, Similarity
from .proofs import Entailment, Explanation
from .triples import Solutions, Triples, Verification
from .workbench import Derivation, Why

if TYPE_CHECKING:
    import rdflib

A = TypeVar("A", bound=Answer)


class Reasoner:
    """Answers questions about some merged files, an ontology in `text`, or an rdflib `graph`.

    Concepts and axioms are in Manchester syntax, and a name is an IRI, an id or a label. The other
    arguments are the command's flags of the same names. Each warning is raised once, as a
    `SubsumerWarning`. The first question about triples, and the first about the whole document,
    each read the files again.
    """

    def __init__(
        self,
        *paths: Path,
        text: str | None = None,
        graph: rdflib.Graph | None = None,
        catalog: Path | None = None,
        ignore_imports: bool = False,
        language: str | None = None,
        logic: str | None = None,
        rules: Path | None = None,
        budget: int | None = None,
        timeout: float | None = None,
    ) -> None:
        if bool(paths) + (text is not None) + (graph is not None) > 1:
            raise TypeError("give either files, a text or a graph")
        if graph is not None:
            # The prefix makes an empty graph a document too.
            text = "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
            text += "".join(
                f"{s.n3()} {p.n3()} {o.n3()} .\n" for s, p, o in graph.triples((None, None, None))
            )
        self._load = partial(_native.Reasoner, paths, text)
        self._options = Options(catalog, ignore_imports, language, logic, rules, budget, timeout)
        self._native = self._load(self._options)
        self._fuller: dict[str, _native.Reasoner] = {}
        self._classification: Derivation | None = None
        self._warner = Warner()

    def _keeping(self, what: str) -> _native.Reasoner:
        """The same ontology with its `triples`, or with its whole `document`."""
        if what not in self._fuller:
            self._fuller[what] = self._load(self._options._replace(keeps=what))
        return self._fuller[what]

    def _answer(self, kind: type[A], reply: _native.Reply) -> A:
        self._warner.warn(reply.warnings, stacklevel=4)
        return kind(reply, self._native)

    def _document(self, native: _native.Document) -> Document:
        self._warner.warn(native.warnings, stacklevel=4)
        return Document(native)

    def entails(self, axiom: str) -> Entailment:
        """Whether an axiom follows, such as `Carditis SubClassOf Disease`."""
        return self._answer(Entailment, self._native.entails(axiom))

    def classify(self, *, indirect: bool = False) -> Hierarchy:
        """The direct superclasses of each class, or all of them."""
        return self._answer(Hierarchy, self._native.classify(indirect))

    def realize(self, *, indirect: bool = False) -> Realization:
        """The most specific classes of each individual, or all of them."""
        return self._answer(Realization, self._native.realize(indirect))

    def query(self, concept: str, *, indirect: bool = False) -> QueryResult:
        """The direct superclasses, subclasses and instances of a concept, or all of them."""
        return self._answer(QueryResult, self._native.query(concept, indirect))

    def explain(self, axiom: str) -> Explanation:
        """A minimal set of the ontology's axioms that entails an axiom, and the steps."""
        return self._answer(Explanation, self._native.explain(axiom))

    def explain_unsatisfiable(self, *, limit: int = 10) -> Explanation:
        """The same for an inconsistency, or for the root causes of unsatisfiable classes."""
        return self._answer(Explanation, self._native.explain_unsatisfiable(limit))

    def lcs(
        self,
        *concepts: str | Iterable[str],
        depth: int | None = None,
        size: int | None = None,
        inverses: bool = False,
    ) -> Generalization:
        """The most specific concept above some concepts, which may also come in a list."""
        reply = self._native.lcs(names(*concepts), Bounds(depth, size, inverses))
        return self._answer(Generalization, reply)

    def msc(
        self,
        *individuals: str | Iterable[str],
        depth: int | None = None,
        size: int | None = None,
        inverses: bool = False,
    ) -> Generalization:
        """The most specific concept that has some individuals as its instances."""
        reply = self._native.msc(names(*individuals), Bounds(depth, size, inverses))
        return self._answer(Generalization, reply)

    def fit(
        self,
        positive: Iterable[str],
        negative: Iterable[str],
        *,
        depth: int | None = None,
        size: int | None = None,
        inverses: bool = False,
        results: int = 1,
        folds: int | None = None,
        seed: int = 0,
    ) -> Fit:
        """The smallest concept that covers the positive examples and no negative one."""
        examples = names(positive), names(negative)
        reply = self._native.fit(examples, Bounds(depth, size, inverses), results, (folds, seed))
        return self._answer(Fit, reply)

    def edges(
        self, properties: Iterable[str] = (), *, indirect: bool = False, subclasses: bool = False
    ) -> RelationGraph:
        """The relation graph for some properties, or for all the object properties."""
        reply = self._native.edges(names(properties), indirect, subclasses)
        return self._answer(RelationGraph, reply)

    def repair(self, axiom: str | None = None, *, most: int = 3) -> Repairs:
        """Minimal sets of axioms without which it does not follow, or no class is unsatisfiable."""
        reply, patches = self._native.repair(axiom, most)
        repairs = self._answer(Repairs, reply)
        repairs._patch = patches.patch
        return repairs

    def define(self, name: str, *examples: str | Iterable[str], most: int = 5) -> Proposals:
        """Definitions of a class, from the examples or else from its subclasses and instances."""
        return self._answer(Proposals, self._native.define(name, names(*examples), most))

    def similar(
        self,
        *terms: str | Iterable[str],
        to: Iterable[str] = (),
        measure: str = "information",
        properties: Iterable[str] = (),
        most: int = 10,
    ) -> Similarity:
        """The terms that are most like each of some, or how alike those are `to` another set."""
        reply = self._native.similar((names(*terms), names(to)), measure, most, names(properties))
        return self._answer(Similarity, reply)

    def diff(
        self,
        new: Reasoner,
        *,
        indirect: bool = False,
        edges: bool = False,
        reasons: bool = False,
        stated: bool = False,
    ) -> Difference:
        """What another reasoner gains and loses, by its ontology or by its rules."""
        old, other = (it._keeping("document") if stated else it._native for it in (self, new))
        return self._answer(
            Difference, old.diff(other, DiffFlags(indirect, edges, reasons, stated))
        )

    def derivation(
        self,
        *,
        entails: str | None = None,
        lcs: Iterable[str] = (),
        msc: Iterable[str] = (),
        depth: int | None = None,
        program: Path | None = None,
        fact_folder: Path | None = None,
        file: str | None = None,
        additions: Sequence[Path] = (),
    ) -> Derivation:
        """The facts behind classifying or another question, or of a program over the triples."""
        keeps = {"triples": "triples", "profile": "document"}.get((file or "").removesuffix(".dl"))
        keeps = "triples" if program else keeps
        subject = Subject(
            entails, names(lcs), names(msc), depth, program, fact_folder, file, additions
        )
        return Derivation(self._keeping(keeps) if keeps else self._native, subject)

    def _classified(self) -> Derivation:
        self._classification = self._classification or self.derivation()
        return self._classification

    def facts(self, pattern: str) -> Relation:
        """The facts of the classification that match a pattern, such as `subsumer(?x, Heart)`."""
        return self._classified().facts(pattern)

    def why(self, fact: str) -> Why:
        """The proof of such a fact in the terms of the rules, or the premises that it lacks."""
        return self._classified().why(fact)

    def triples(self, *, exclude_asserted: bool = False) -> Triples:
        """Every stated and entailed triple."""
        return self._answer(Triples, self._keeping("triples").triples(exclude_asserted))

    def sparql(self, query: str, *, entailment: str = "owl") -> Solutions | Triples:
        """The answer to a SPARQL query. With `entailment="none"` it sees only stated triples."""
        reply, gives_triples = self._keeping("triples").sparql(query, entailment)
        return self._answer(Triples, reply) if gives_triples else self._answer(Solutions, reply)

    def verify(self, *checks: Path, entailment: str = "none") -> Verification:
        """The violations that some queries, programs or folders of them find."""
        return self._answer(Verification, self._keeping("triples").verify(checks, entailment))

    def verify_profile(self, profile: str = "DL") -> Verification:
        """What keeps the ontology from being in OWL 2 DL or EL."""
        return self._answer(Verification, self._keeping("document").verify_profile(profile))

    def convert(self, *, merge_imports: bool = False) -> Document:
        """The whole ontology, ready to be written in any format."""
        return self._document(_native.Document.read(self._keeping("document"), merge_imports))

    def reason(
        self,
        *,
        equivalences: str = "all",
        materialize: Iterable[str] = (),
        relax: bool = False,
        reduce: bool = False,
        add_types: bool = False,
        add_property_assertions: bool = False,
        exclude_asserted: bool = False,
        base: Iterable[str] = (),
    ) -> Document:
        """The whole ontology with its inferences. A fault raises `ReleaseError`."""
        steps = Steps(
            equivalences,
            names(materialize),
            relax,
            reduce,
            add_types,
            add_property_assertions,
            exclude_asserted,
            names(base),
        )
        return self._document(_native.Document.reason(self._keeping("document"), steps))

    def extract(
        self, *terms: str | Iterable[str], method: str = "STAR", individuals: str = "include"
    ) -> Document:
        """The locality module of some terms, with its annotations."""
        return self._document(
            _native.Document.extract(self._keeping("document"), names(*terms), method, individuals)
        )
