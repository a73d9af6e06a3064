import json

import pandas
import pytest
import rdflib
import subsumer

CHAIN = "A SubClassOf B\nB SubClassOf C\n"


def test_facts_have_patterns_and_proofs():
    reasoner = subsumer.Reasoner(text=CHAIN)
    assert reasoner.facts("subsumer(?x, B)") == [("A", "B"), ("B", "B")]
    assert "CR1" in str(reasoner.why("subsumer(A, C)"))
    assert not reasoner.why("subsumer(C, A)")


def test_a_programs_facts_can_be_added_to(tmp_path):
    program = tmp_path / "p.dl"
    program.write_text(".decl a(x: number) .decl b(x: number) a(1). b(x + 1) :- a(x).")
    derivation = subsumer.derive(program)
    assert "b(8)" in str(derivation.add("a(7)"))
    assert derivation.facts("b").to_pandas()["x"].tolist() == ["2", "8"]


def test_a_difference_has_inferences_and_statements():
    old = subsumer.Reasoner(text=CHAIN)
    new = subsumer.Reasoner(text=CHAIN + "A SubClassOf C")
    assert not old.diff(new) and not old.diff(old)
    assert [row[0] for row in old.diff(new, stated=True).rows] == ["added"]
    assert old.diff(subsumer.Reasoner(text="A SubClassOf B")).lost == ["B SubClassOf C"]


def test_a_changed_snapshot_fails_until_it_is_accepted(tmp_path, monkeypatch):
    (tmp_path / "a.kb").write_text(CHAIN)
    snapshots = subsumer.Snapshots(tmp_path / "kept")
    snapshots.record(tmp_path / "a.kb", relations="subsumer")
    snapshots.assert_unchanged()
    (tmp_path / "a.kb").write_text("A SubClassOf B\n")
    with pytest.raises(AssertionError, match=r"subsumer\(A, C\)"):
        snapshots.assert_unchanged()
    monkeypatch.setenv("SUBSUMER_ACCEPT", "1")
    snapshots.assert_unchanged()
    assert snapshots.check()


def test_documents_are_reasoned_extracted_and_written(tmp_path):
    reasoner = subsumer.Reasoner(text=CHAIN + "A SubClassOf C")
    assert reasoner.convert().render().count("SubClassOf") == 3
    assert reasoner.extract("B", method="BOT").render().count("SubClassOf") == 1
    reasoner.reason(reduce=True).write(tmp_path / "a.json", annotations={"rdfs:comment": "new"})
    graph = json.loads((tmp_path / "a.json").read_text())["graphs"][0]
    assert len(graph["edges"]) == 2 and graph["meta"]["basicPropertyValues"][0]["val"] == "new"
    with pytest.raises(subsumer.ReleaseError, match="A is unsatisfiable"):
        subsumer.Reasoner(text=CHAIN + "A DisjointWith C").reason()


def test_rdflib_graphs_go_in_and_come_out():
    x = rdflib.Namespace("http://x/")
    graph = rdflib.Graph()
    graph.add((x.p, rdflib.RDFS.subPropertyOf, x.q))
    graph.add((x.a, x.p, rdflib.Literal("two\nlines")))
    reasoner = subsumer.Reasoner(graph=graph)
    entailed = (x.a, x.q, rdflib.Literal("two\nlines"))
    assert set(reasoner.triples(exclude_asserted=True).to_rdflib()) == {entailed}
    assert set(reasoner.sparql("CONSTRUCT WHERE { ?s <http://x/q> ?o }").to_rdflib()) == {entailed}
    solutions = reasoner.sparql("SELECT ?s { ?s <http://x/q> ?o }")
    assert solutions.rows == [("http://x/a",)] and next(iter(solutions.to_rdflib()))[0] == x.a
    assert not reasoner.sparql("ASK { ?s <http://x/q> ?o }", entailment="none")


def test_a_data_frame_is_a_relation():
    program = ".decl age(x: symbol, n: number) .input age .decl old(x: symbol) .output old "
    program += "old(x) :- age(x, n), n > 9."
    frame = pandas.DataFrame({"x": ["ann", "bo"], "n": [40, 3]})
    assert subsumer.run(program, {"age": frame})["old"] == [("ann",)]
    with pytest.raises(subsumer.RequestError, match="missing"):
        subsumer.run(program, {"age": frame.reindex([0, 5])})


def test_suggestions_repairs_definitions_and_similarity(tmp_path):
    (tmp_path / "a.kb").write_text(
        "D EquivalentTo G and r some X\nA SubClassOf G\nB SubClassOf D\n"
    )
    reasoner = subsumer.Reasoner(tmp_path / "a.kb")
    assert reasoner.explain("A SubClassOf D").suggestions[0] == ["A SubClassOf r some X"]
    repairs = reasoner.repair("A SubClassOf G")
    assert repairs.repairs[0].remove[0].line == 2 and "\n-A SubClassOf G\n" in repairs.patch()
    assert reasoner.define("D").proposals[0].concept == "G and (r some X)"
    assert reasoner.similar("B").rows[0][1] == "D"
