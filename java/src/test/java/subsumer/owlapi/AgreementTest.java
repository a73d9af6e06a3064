package subsumer.owlapi;

import static org.junit.Assert.assertEquals;
import static subsumer.owlapi.Ontologies.FACTORY;

import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.Test;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLIndividual;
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
  private List<OWLNamedIndividual> individuals;
  private final List<String> differences = new ArrayList<>();
  private final Map<OWLAxiom, Boolean> entailments = new HashMap<>();

  /** The object properties, their inverses, and the top and the bottom one. */
  private final Set<OWLObjectPropertyExpression> properties = new HashSet<>();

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
    expect(what, question.apply(theirs), question.apply(ours));
  }

  private void expect(String what, Object theirAnswer, Object ourAnswer) {
    Object expected = plain(theirAnswer);
    Object actual = plain(ourAnswer);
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
    individuals = sample(ontology.getIndividualsInSignature());
    entailments.clear();
    properties.clear();
    properties.add(FACTORY.getOWLTopObjectProperty());
    properties.add(FACTORY.getOWLBottomObjectProperty());
    for (OWLObjectProperty property : ontology.getObjectPropertiesInSignature()) {
      if (!property.isBuiltIn()) {
        properties.addAll(List.of(property, property.getInverseProperty()));
      }
    }
    same(name + " consistent", OWLReasoner::isConsistent);
    if (theirs.isConsistent() && ours.isConsistent()) {
      same(name + " top", OWLReasoner::getTopClassNode);
      same(name + " unsatisfiable", OWLReasoner::getUnsatisfiableClasses);
      expect(
          name + " top property",
          those(it -> isBelow(FACTORY.getOWLTopObjectProperty(), it)),
          ours.getTopObjectPropertyNode().getEntities());
      expect(
          name + " bottom property",
          those(it -> isBelow(it, FACTORY.getOWLBottomObjectProperty())),
          ours.getBottomObjectPropertyNode().getEntities());
      same(name + " bottom data property", OWLReasoner::getBottomDataPropertyNode);
      sample(ontology.getNestedClassExpressions()).forEach(it -> compareClass(name + " " + it, it));
      for (OWLObjectProperty property : sample(ontology.getObjectPropertiesInSignature())) {
        compareProperty(name + " " + property, property);
        compareProperty(name + " inverse " + property, property.getInverseProperty());
      }
      sample(ontology.getDataPropertiesInSignature())
          .forEach(it -> compareProperty(name + " " + it, it));
      individuals.forEach(it -> compareIndividual(name + " " + it, it, ontology));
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
    }
    // HermiT's getInstances misses some, so its entailments are the judge.
    Set<OWLNamedIndividual> direct = instances(expression);
    expect(name + " instances", direct, sampled(ours.getInstances(expression, false)));
    for (OWLClass below : theirs.getSubClasses(expression, true).getFlattened()) {
      direct.removeAll(instances(below));
    }
    expect(name + " direct instances", direct, sampled(ours.getInstances(expression, true)));
  }

  private Set<OWLNamedIndividual> instances(OWLClassExpression expression) {
    return individuals.stream()
        .filter(it -> isEntailed(FACTORY.getOWLClassAssertionAxiom(expression, it)))
        .collect(Collectors.toSet());
  }

  private Set<OWLNamedIndividual> sampled(NodeSet<OWLNamedIndividual> found) {
    return individuals.stream().filter(found::containsEntity).collect(Collectors.toSet());
  }

  private boolean isBelow(OWLObjectPropertyExpression sub, OWLObjectPropertyExpression sup) {
    return isEntailed(FACTORY.getOWLSubObjectPropertyOfAxiom(sub, sup));
  }

  private boolean isEntailed(OWLAxiom axiom) {
    return entailments.computeIfAbsent(axiom, theirs::isEntailed);
  }

  private Set<OWLObjectPropertyExpression> those(Predicate<OWLObjectPropertyExpression> test) {
    return properties.stream().filter(test).collect(Collectors.toSet());
  }

  /** Those that come strictly after a property in an order, or only the first of those. */
  private Set<OWLObjectPropertyExpression> after(
      OWLObjectPropertyExpression property,
      BiPredicate<OWLObjectPropertyExpression, OWLObjectPropertyExpression> order,
      boolean direct) {
    Set<OWLObjectPropertyExpression> all =
        those(it -> order.test(property, it) && !order.test(it, property));
    Set<OWLObjectPropertyExpression> found = new HashSet<>(all);
    if (direct) {
      all.forEach(between -> found.removeAll(after(between, order, false)));
    }
    return found;
  }

  /** HermiT's hierarchy of properties lacks some inverses, so its entailments are the judge. */
  private void compareProperty(String name, OWLObjectPropertyExpression property) {
    OWLObjectPropertyExpression inverse =
        property.isAnonymous() ? property.getNamedProperty() : property.getInverseProperty();
    expect(
        name + " equivalent",
        those(it -> isBelow(it, property) && isBelow(property, it)),
        ours.getEquivalentObjectProperties(property).getEntities());
    expect(
        name + " inverse",
        those(it -> isBelow(it, inverse) && isBelow(inverse, it)),
        ours.getInverseObjectProperties(property).getEntities());
    expect(
        name + " disjoint",
        those(it -> areDisjoint(it, property)),
        ours.getDisjointObjectProperties(property).getFlattened());
    for (boolean direct : new boolean[] {true, false}) {
      expect(
          name + " above " + direct,
          after(property, this::isBelow, direct),
          ours.getSuperObjectProperties(property, direct).getFlattened());
      expect(
          name + " below " + direct,
          after(property, (one, other) -> isBelow(other, one), direct),
          ours.getSubObjectProperties(property, direct).getFlattened());
      same(name + " domains " + direct, it -> it.getObjectPropertyDomains(property, direct));
      same(name + " ranges " + direct, it -> it.getObjectPropertyRanges(property, direct));
    }
  }

  /** This form can also be asked of properties that are not simple. */
  private boolean areDisjoint(OWLObjectPropertyExpression one, OWLObjectPropertyExpression other) {
    OWLIndividual fresh = FACTORY.getOWLNamedIndividual(IRI.create("urn:fresh"));
    OWLClassExpression both =
        FACTORY.getOWLObjectIntersectionOf(
            FACTORY.getOWLObjectHasValue(one, fresh), FACTORY.getOWLObjectHasValue(other, fresh));
    return isEntailed(FACTORY.getOWLSubClassOfAxiom(both, FACTORY.getOWLNothing()));
  }

  private void compareProperty(String name, OWLDataProperty property) {
    same(name + " equivalent", it -> it.getEquivalentDataProperties(property));
    // HermiT does not count the top property as disjoint with an empty one.
    if (!theirs.getBottomDataPropertyNode().contains(property)) {
      same(name + " disjoint", it -> it.getDisjointDataProperties(property));
    }
    for (boolean direct : new boolean[] {true, false}) {
      same(name + " above " + direct, it -> it.getSuperDataProperties(property, direct));
      same(name + " below " + direct, it -> it.getSubDataProperties(property, direct));
      same(name + " domains " + direct, it -> it.getDataPropertyDomains(property, direct));
    }
  }

  private void compareIndividual(String name, OWLNamedIndividual individual, OWLOntology ontology) {
    // HermiT's direct types can have one that is above another.
    Set<OWLClass> direct = theirs.getTypes(individual, true).getFlattened();
    List.copyOf(direct)
        .forEach(it -> direct.removeAll(theirs.getSuperClasses(it, false).getFlattened()));
    expect(name + " direct types", direct, ours.getTypes(individual, true).getFlattened());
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
