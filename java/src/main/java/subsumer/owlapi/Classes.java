package subsumer.owlapi;

import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.impl.OWLClassNode;
import org.semanticweb.owlapi.reasoner.impl.OWLClassNodeSet;

/**
 * What follows about the classes, and about which individuals they have. It is kept once it is
 * known.
 */
final class Classes {
  private final Session session;
  private volatile Hierarchy<OWLClass> hierarchy;
  private volatile Map<OWLNamedIndividual, List<OWLClass>> types;
  private volatile Boolean isConsistent;

  Classes(Session session) {
    this.session = session;
  }

  boolean isClassified() {
    return hierarchy != null;
  }

  boolean isRealized() {
    return types != null;
  }

  synchronized boolean isConsistent() {
    if (isConsistent == null) {
      OWLDataFactory factory = session.factory;
      OWLAxiom emptiness =
          factory.getOWLSubClassOfAxiom(factory.getOWLThing(), factory.getOWLNothing());
      isConsistent = !session.decide(List.of(emptiness)).contains("yes");
    }
    return isConsistent;
  }

  private OWLClass named(String iri) {
    return session.factory.getOWLClass(IRI.create(iri));
  }

  private List<OWLClass> classes(JsonObject answer, String field) {
    return Json.iris(answer, field).stream().map(this::named).collect(Collectors.toList());
  }

  synchronized Hierarchy<OWLClass> hierarchy() {
    if (hierarchy == null) {
      JsonObject answer =
          session.work(ReasonerProgressMonitor.CLASSIFYING, () -> session.ask("classify"));
      OWLDataFactory factory = session.factory;
      Hierarchy<OWLClass> read =
          new Hierarchy<>(
              factory.getOWLThing(),
              factory.getOWLNothing(),
              OWLClassNode::new,
              OWLClassNodeSet::new);
      Map<String, OWLClass> known = new HashMap<>();
      read.read(answer, "classes", "superclasses", iri -> known.computeIfAbsent(iri, this::named));
      hierarchy = read;
    }
    return hierarchy;
  }

  /** The most specific classes of each individual, without owl:Thing. */
  synchronized Map<OWLNamedIndividual, List<OWLClass>> types() {
    if (types == null) {
      JsonObject answer =
          session.work(ReasonerProgressMonitor.REALIZING, () -> session.ask("realize"));
      Map<OWLNamedIndividual, List<OWLClass>> read = new HashMap<>();
      for (JsonObject entry : Json.objects(answer, "individuals")) {
        read.put(
            session.factory.getOWLNamedIndividual(IRI.create(Json.text(entry, "iri"))),
            classes(entry, "types"));
      }
      types = read;
    }
    return types;
  }

  Hierarchy.Place<OWLClass> place(OWLClassExpression expression) {
    if (!expression.isAnonymous()) {
      return hierarchy().of(expression.asOWLClass());
    }
    JsonObject answer = session.ask("query", session.syntax.of(expression));
    List<OWLClass> equivalents = classes(answer, "equivalents");
    if (!Json.isTrue(answer, "satisfiable")) {
      return hierarchy().bottom;
    } else if (!equivalents.isEmpty()) {
      return hierarchy().of(equivalents.get(0));
    }
    return hierarchy().between(classes(answer, "superclasses"), classes(answer, "subclasses"));
  }

  /** The classes above an expression, or equivalent to it. */
  NodeSet<OWLClass> covering(OWLClassExpression expression, boolean isDirect) {
    Hierarchy.Place<OWLClass> place = place(expression);
    Set<Hierarchy.Place<OWLClass>> found = new HashSet<>(Set.of(place));
    if (!isDirect || place.members.isEmpty()) {
      found.addAll(hierarchy().above(place, isDirect));
    }
    return hierarchy().nodes(found);
  }

  Hierarchy.Place<OWLClass> place(OWLNamedIndividual individual) {
    return hierarchy().between(types().getOrDefault(individual, List.of()), List.of());
  }

  Set<OWLNamedIndividual> instances(OWLClassExpression expression, boolean isDirect) {
    Set<OWLNamedIndividual> found = new HashSet<>();
    if (expression.isAnonymous()) {
      JsonObject answer =
          session.ask("query", session.syntax.of(expression), isDirect ? "--direct" : "--all");
      Json.iris(answer, "instances")
          .forEach(iri -> found.add(session.factory.getOWLNamedIndividual(IRI.create(iri))));
      return found;
    }
    Hierarchy.Place<OWLClass> place = place(expression);
    Set<Hierarchy.Place<OWLClass>> within =
        isDirect ? new HashSet<>() : hierarchy().below(place, false);
    within.add(place);
    for (OWLNamedIndividual individual : types().keySet()) {
      if (place(individual).parents.stream().anyMatch(within::contains)) {
        found.add(individual);
      }
    }
    return found;
  }
}
