package subsumer.owlapi;

import static org.junit.Assert.assertEquals;

import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.Test;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/**
 * Compares every query method with HermiT's. {@code -Dseeds=N} tries more random ontologies, and
 * {@code -Dontology=FILE} one of your own.
 */
public class AgreementTest {
  /** Of each kind of entity, so many are asked about. */
  private static final int SAMPLE = 12;

  private OWLReasoner ours;
  private OWLReasoner theirs;
  private final List<String> differences = new ArrayList<>();

  @Test
  public void randomOntologiesGetHermitsAnswers() throws Exception {
    for (long seed = 0; seed < Long.getLong("seeds", 12); seed++) {
      compare(Ontologies.parse(Ontologies.random(seed)), "seed " + seed);
    }
    assertEquals("", String.join("\n", differences));
  }

  @Test
  public void aFileGetsHermitsAnswers() throws Exception {
    File file = new File(System.getProperty("ontology", "../examples/building.ttl"));
    compare(
        OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(file),
        file.getName());
    assertEquals("", String.join("\n", differences));
  }

  private static Object plain(Object answer) {
    if (answer instanceof NodeSet) {
      return ((NodeSet<?>) answer)
          .getNodes().stream()
              .map(AgreementTest::plain)
              .map(Object::toString)
              .collect(Collectors.toCollection(TreeSet::new));
    }
    return answer instanceof Node
        ? new TreeSet<OWLObject>(((Node<?>) answer).getEntities())
        : answer;
  }

  private void same(String what, Function<OWLReasoner, Object> question) {
    Object expected = plain(question.apply(theirs));
    Object actual = plain(question.apply(ours));
    if (!expected.equals(actual)) {
      differences.add(what + ": HermiT " + expected + ", Subsumer " + actual);
    }
  }

  private static <T extends OWLObject> List<T> sample(Collection<T> all) {
    List<T> sorted = new ArrayList<>(new TreeSet<>(all));
    Collections.shuffle(sorted, new Random(0));
    return new ArrayList<>(sorted.subList(0, Math.min(SAMPLE, sorted.size())));
  }

  private void compare(OWLOntology ontology, String name) {
    ours = new SubsumerReasonerFactory().createReasoner(ontology);
    theirs = new org.semanticweb.HermiT.ReasonerFactory().createReasoner(ontology);
    same(name + " consistent", OWLReasoner::isConsistent);
    if (theirs.isConsistent() && ours.isConsistent()) {
      same(name + " top", OWLReasoner::getTopClassNode);
      same(name + " unsatisfiable", OWLReasoner::getUnsatisfiableClasses);
      same(name + " top property", OWLReasoner::getTopObjectPropertyNode);
      same(name + " bottom property", OWLReasoner::getBottomObjectPropertyNode);
      same(name + " bottom data property", OWLReasoner::getBottomDataPropertyNode);
      sample(ontology.getNestedClassExpressions()).forEach(it -> compareClass(name + " " + it, it));
      for (OWLObjectProperty property : sample(ontology.getObjectPropertiesInSignature())) {
        compareProperty(name + " " + property, property);
        compareProperty(name + " inverse " + property, property.getInverseProperty());
      }
      sample(ontology.getDataPropertiesInSignature())
          .forEach(it -> compareProperty(name + " " + it, it));
      sample(ontology.getIndividualsInSignature())
          .forEach(it -> compareIndividual(name + " " + it, it, ontology));
      sample(ontology.getLogicalAxioms())
          .forEach(it -> same(name + " " + it, reasoner -> reasoner.isEntailed(it)));
    }
    ours.dispose();
    theirs.dispose();
  }

  private void compareClass(String name, OWLClassExpression expression) {
    same(name + " satisfiable", it -> it.isSatisfiable(expression));
    same(name + " equivalent", it -> it.getEquivalentClasses(expression));
    same(name + " disjoint", it -> it.getDisjointClasses(expression));
    for (boolean direct : new boolean[] {true, false}) {
      same(name + " above " + direct, it -> it.getSuperClasses(expression, direct));
      same(name + " below " + direct, it -> it.getSubClasses(expression, direct));
      same(name + " instances " + direct, it -> it.getInstances(expression, direct));
    }
  }

  private void compareProperty(String name, OWLObjectPropertyExpression property) {
    same(name + " equivalent", it -> it.getEquivalentObjectProperties(property));
    same(name + " inverse", it -> it.getInverseObjectProperties(property));
    same(name + " disjoint", it -> it.getDisjointObjectProperties(property));
    for (boolean direct : new boolean[] {true, false}) {
      same(name + " above " + direct, it -> it.getSuperObjectProperties(property, direct));
      same(name + " below " + direct, it -> it.getSubObjectProperties(property, direct));
      same(name + " domains " + direct, it -> it.getObjectPropertyDomains(property, direct));
      same(name + " ranges " + direct, it -> it.getObjectPropertyRanges(property, direct));
    }
  }

  private void compareProperty(String name, OWLDataProperty property) {
    same(name + " equivalent", it -> it.getEquivalentDataProperties(property));
    same(name + " disjoint", it -> it.getDisjointDataProperties(property));
    for (boolean direct : new boolean[] {true, false}) {
      same(name + " above " + direct, it -> it.getSuperDataProperties(property, direct));
      same(name + " below " + direct, it -> it.getSubDataProperties(property, direct));
      same(name + " domains " + direct, it -> it.getDataPropertyDomains(property, direct));
    }
  }

  private void compareIndividual(String name, OWLNamedIndividual individual, OWLOntology ontology) {
    same(name + " direct types", it -> it.getTypes(individual, true));
    same(name + " types", it -> it.getTypes(individual, false));
    same(name + " same", it -> it.getSameIndividuals(individual));
    same(name + " different", it -> it.getDifferentIndividuals(individual));
    for (OWLObjectProperty property : sample(ontology.getObjectPropertiesInSignature())) {
      same(name + " " + property, it -> it.getObjectPropertyValues(individual, property));
      same(
          name + " inverse " + property,
          it -> it.getObjectPropertyValues(individual, property.getInverseProperty()));
    }
    for (OWLDataProperty property : sample(ontology.getDataPropertiesInSignature())) {
      same(name + " " + property, it -> it.getDataPropertyValues(individual, property));
    }
  }
}
