import owlready2 as owl
import pytest
from subsumer.owlready2 import sync_reasoner


@pytest.fixture
def world(monkeypatch):
    monkeypatch.setattr(owl, "JAVA_EXE", "no java is needed")
    return owl.World()


def test_classes_individuals_and_properties_are_reparented(world):
    onto = world.get_ontology("http://example.org/drugs#")
    with onto:

        class Drug(owl.Thing): ...

        class Part(owl.Thing): ...

        class has(Drug >> Part): ...

        class inside(owl.ObjectProperty):
            inverse_property = has

        class near(owl.ObjectProperty, owl.TransitiveProperty): ...

        class Active(Drug):
            equivalent_to = [Drug & has.some(Part)]

        class Mixture(Drug):
            equivalent_to = [Drug & has.min(2, Part)]

        class Void(Mixture):
            is_a = [has.max(1, Part)]

        first, second = Part("first"), Part("second")
        owl.AllDifferent([first, second])
        both = Drug("both", has=[first, second])
        first.near, second.near = [second], [both]

    sync_reasoner(world, infer_property_values=True, debug=0)
    assert Active in Mixture.is_a
    assert both.is_a == [Mixture]
    assert Void in list(world.inconsistent_classes())
    assert set(first.near) == {second, both}
    assert len(list(world.get_ontology("http://inferrences/").get_triples())) > 3


def test_the_inferences_go_into_the_ontology_that_is_given(world):
    onto = world.get_ontology("http://example.org/rules#")
    with onto:

        class Person(owl.Thing): ...

        class Adult(Person): ...

        class age(Person >> int, owl.FunctionalProperty): ...

        owl.Imp().set_as_rule("Person(?p), age(?p, ?a), greaterThan(?a, 17) -> Adult(?p)")
        old, young = Person("old", age=40), Person("young", age=4)

    sync_reasoner(onto, debug=0)
    assert (old.is_a, young.is_a) == ([Adult], [Person])
    assert "http://inferrences/" not in world.ontologies


def test_an_empty_world_gives_a_warning(world):
    with pytest.warns(UserWarning, match="no logical axioms"):
        sync_reasoner(world, debug=0)


def test_an_inconsistency_raises_the_error_of_owlready2(world):
    onto = world.get_ontology("http://example.org/odd#")
    with onto:

        class A(owl.Thing): ...

        A.is_a.append(owl.Not(A))
        A("a")

    with pytest.raises(owl.OwlReadyInconsistentOntologyError):
        sync_reasoner([onto], debug=0)


def test_a_name_that_is_both_a_class_and_an_individual_keeps_the_two_apart(world):
    onto = world.get_ontology("http://example.org/animals#")
    with onto:

        class Fish(owl.Thing): ...

        class Eagle(owl.Thing): ...

        class Species(owl.Thing): ...

        class Listed(owl.Thing): ...

        class eats(owl.ObjectProperty): ...

        Eagle.is_a.append(eats.some(Fish))
        Listed.equivalent_to = [Species]
        for punned in (Eagle, Fish):
            onto._add_obj_triple_spo(punned.storid, owl.rdf_type, owl.owl_named_individual)
            onto._add_obj_triple_spo(punned.storid, owl.rdf_type, Species.storid)

    sync_reasoner(world, infer_property_values=True, debug=0)
    assert not world._has_obj_triple_spo(Eagle.storid, eats.storid, Fish.storid)
    assert world._has_obj_triple_spo(Eagle.storid, owl.rdf_type, Listed.storid)
    assert not issubclass(Eagle, Listed)


def test_an_ontology_without_a_scheme_gets_its_values_and_its_empty_property(world):
    onto = world.get_ontology("people.owl")
    with onto:

        class Person(owl.Thing): ...

        class called(owl.DataProperty): ...

        class nickname(called): ...

        class owns(Person >> Person): ...

        Person.is_a.append(owns.only(owl.Nothing))
        ann = Person("ann", nickname=["Annie\r<1>"])

    sync_reasoner(world, infer_data_property_values=True, debug=0)
    assert ann.called == ["Annie\r<1>"]
    assert owns.equivalent_to == [owl.bottomObjectProperty]
