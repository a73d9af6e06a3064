import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import subsumer

HEART = """
Transitive: partOf
Valve SubClassOf partOf some Heart
Heart SubClassOf Organ and partOf some Body
Carditis EquivalentTo Disease and locatedIn some Heart
Valvitis SubClassOf Disease and Rare and locatedIn some Heart
ada Type has some Valvitis
ben Type has some Carditis
cy Type has some Rare
ada knows ben
"""


@pytest.fixture
def heart(tmp_path):
    path = tmp_path / "heart.kb"
    path.write_text(HEART)
    return subsumer.Reasoner(path)


def test_an_entailment_is_true_or_false_and_raises_if_it_is_unknown(heart, tmp_path):
    assert heart.entails("Valvitis SubClassOf Carditis")
    assert not heart.entails("Carditis SubClassOf Valvitis")
    path = tmp_path / "only.ofn"
    path.write_text(
        "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:A ObjectAllValuesFrom(:r :B)))"
    )
    weak = subsumer.Reasoner(path, logic="el")
    with pytest.warns(subsumer.SubsumerWarning, match="incomplete"):
        answer = weak.entails("A SubClassOf B")
    assert (answer.verdict, answer.complete) == ("unknown", False)
    with pytest.raises(subsumer.UndecidedError):
        bool(answer)


def test_classes_and_individuals_are_placed(heart):
    hierarchy = heart.classify()
    assert (hierarchy.complete, hierarchy.consistent, hierarchy.logic) == (True, True, "el")
    assert hierarchy.superclasses("Valvitis") == ["Carditis", "Rare"]
    assert hierarchy.subclasses("Disease") == ["Carditis"]
    assert "Disease" in heart.classify(indirect=True).superclasses("Valvitis")
    assert heart.realize().types("ada") == []
    assert [it.iri for it in heart.query("has some Disease").instances] == ["ada", "ben"]


def test_concepts_are_built(heart):
    assert heart.lcs("Valve", "Heart").concept == "partOf some Body"
    assert heart.msc(["ada", "ben"], depth=1).concept == "has some Carditis"
    fit = heart.fit(["ada"], ["ben"], folds=2)
    assert fit and fit.proved_best and fit.results[0].correct == 2
    assert fit.cross_validated is not None
    cyclic = subsumer.Reasoner(text="A SubClassOf r some A\nB SubClassOf r some B")
    assert not cyclic.lcs("A", "B")


def test_every_answer_goes_into_pandas(heart):
    edges = heart.edges("partOf", indirect=True).to_pandas()
    assert edges[edges.subject == "Valve"].object.tolist() == ["Body", "Heart", "Organ"]
    assert ("ada", "knows", "ben") in heart.edges().rows
    axiom = "Valvitis SubClassOf Carditis"
    assert heart.explain(axiom).to_pandas().line.tolist() == [5, 6]
    answers = [
        heart.classify(),
        heart.query("Disease"),
        heart.entails(axiom),
        heart.lcs("Valve", "Heart"),
        heart.fit("ada", "ben"),
    ]
    for answer in answers:
        assert answer.to_pandas().shape == (len(answer.rows), len(answer.columns)) and answer.rows


def test_drawings_escape_their_labels():
    reasoner = subsumer.Reasoner(
        text="'<script>' SubClassOf B\nB SubClassOf '<b>'\na Type '<script>'"
    )
    for answer in (
        reasoner.classify(),
        reasoner.explain("'<script>' SubClassOf '<b>'"),
        reasoner.realize(),
    ):
        html = answer._repr_html_()
        assert "&lt;script&gt;" in html and "<script>" not in html and "<b>" not in html


def test_a_large_hierarchy_is_drawn_in_part():
    text = "\n".join(f"A{i} SubClassOf A{i // 2 if i > 500 else i - 1}" for i in range(1, 5000))
    assert "more</i>" in subsumer.Reasoner(text=text).classify()._repr_html_()


def test_errors_have_types_and_places(heart, tmp_path):
    with pytest.raises(subsumer.ParseError) as caught:
        subsumer.Reasoner(text="A SubClassOf B\nA SubClassOf (")
    assert pickle.loads(pickle.dumps(caught.value)).line == 2
    with pytest.raises(subsumer.FileError):
        subsumer.Reasoner(tmp_path / "missing.owl")
    with pytest.raises(subsumer.UnknownNameError, match="did you mean"):
        heart.classify().superclasses("Hart")
    with pytest.raises(subsumer.RequestError):
        subsumer.Reasoner(logic="none")
    with pytest.raises(subsumer.RulesError):
        subsumer.run("p(x) :- q(x).")


def test_datalog_runs_on_tuples():
    program = """
    .decl edge(a: symbol, b: symbol, cost: number)
    .input edge(delimiter=",")
    .decl path(a: symbol, b: symbol, cost: number)
    .output path
    path(a, b, c) :- edge(a, b, c).
    path(a, c, m + n) :- path(a, b, m), edge(b, c, n).
    """
    path = subsumer.run(program, {"edge": [("a,\t\n", "b", 10), ("b", "c", 2)]})["path"]
    assert path == [("a,\t\n", "b", 10), ("a,\t\n", "c", 12), ("b", "c", 2)]
    assert list(path.to_pandas().columns) == ["a", "b", "cost"]
    assert subsumer.run(".decl p(x: float)\np(0.5).") == {"p": [(0.5,)]}
    with pytest.raises(subsumer.ParseError, match="edge:2"):
        subsumer.run(program, {"edge": [("a", "b", 1), ("a", "b", "c")]})


# Two relations of 3,000 facts give 27 billion candidates, none of which passes.
LONG = """.decl n(x: number)\nn(x) :- x = range(0, 3000).\n.decl p(x: number)\n.output p
p(x) :- n(x), n(y), n(z), (x * y + z) % 7 = 9."""


def test_long_work_frees_the_gil_and_obeys_ctrl_c(heart):
    # The timer is Python code, so it only fires if the work has let go of the GIL.
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        subsumer.run(LONG)
    assert heart.entails("Heart SubClassOf Organ")


def holds():
    return bool(subsumer.Reasoner(text=HEART).entails("Heart SubClassOf Organ"))


@pytest.mark.skipif(sys.platform != "linux", reason="only there is it safe to fork")
def test_a_forked_process_can_reason():
    assert holds()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(holds).get(timeout=60)


def test_the_command_is_installed():
    command = Path(sys.executable).with_name("subsumer")
    done = subprocess.run([command, "entails", "A SubClassOf B"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "no\n")


def test_a_program_calls_python_functions():
    program = ".functor f(number, float): number\n.decl p(x: number)\np(@f(5000000000, 0.5))."
    halve = {"f": lambda number, part: int(number * part)}
    assert subsumer.run(program, functors=halve, bits=64) == {"p": [(2500000000,)]}
    with pytest.raises(subsumer.SubsumerError, match="ZeroDivisionError"):
        subsumer.run(program, functors={"f": lambda number, part: number // 0}, bits=64)
