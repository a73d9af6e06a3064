package subsumer.owlapi;

import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLPropertyExpression;
import org.semanticweb.owlapi.vocab.OWLRDFVocabulary;

/**
 * The property values of the individuals, and which of them are the same. One query finds them all.
 */
final class Assertions {
  private static final String QUERY =
      "SELECT ?s ?p ?o { ?s a owl:Thing ; ?p ?o "
          + "FILTER (isIRI(?s) && !isBlank(?o) && ?p != rdf:type) }";

  private final Session session;

  /** By the subject and the property. An edge between individuals also stands under the inverse. */
  private volatile Map<List<OWLObject>, Set<OWLObject>> values;

  Assertions(Session session) {
    this.session = session;
  }

  boolean areKnown() {
    return values != null;
  }

  synchronized void derive() {
    if (values != null) {
      return;
    }
    Map<List<OWLObject>, Set<OWLObject>> read = new HashMap<>();
    if (!session.entities(OWLNamedIndividual.class).isEmpty()) {
      String query = session.shell.write("values.rq", QUERY);
      JsonObject answer =
          session.work("Finding the property values", () -> session.ask("sparql", query));
      Json.objects(answer.getAsJsonObject("results"), "bindings").forEach(row -> add(row, read));
    }
    values = read;
  }

  private void add(JsonObject row, Map<List<OWLObject>, Set<OWLObject>> read) {
    OWLDataFactory factory = session.factory;
    OWLNamedIndividual subject = factory.getOWLNamedIndividual(iri(row.getAsJsonObject("s")));
    IRI property = iri(row.getAsJsonObject("p"));
    JsonObject object = row.getAsJsonObject("o");
    if (Json.text(object, "type").equals("literal")) {
      read.computeIfAbsent(
              List.of(subject, factory.getOWLDataProperty(property)), key -> new HashSet<>())
          .add(literal(object));
      return;
    }
    OWLNamedIndividual value = factory.getOWLNamedIndividual(iri(object));
    OWLObjectProperty role = factory.getOWLObjectProperty(property);
    read.computeIfAbsent(List.of(subject, role), key -> new HashSet<>()).add(value);
    read.computeIfAbsent(List.of(value, role.getInverseProperty()), key -> new HashSet<>())
        .add(subject);
  }

  private static IRI iri(JsonObject node) {
    return IRI.create(Json.text(node, "value"));
  }

  private OWLLiteral literal(JsonObject node) {
    String text = Json.text(node, "value");
    if (node.has("xml:lang")) {
      return session.factory.getOWLLiteral(text, Json.text(node, "xml:lang"));
    } else if (node.has("datatype")) {
      return session.factory.getOWLLiteral(
          text, session.factory.getOWLDatatype(IRI.create(Json.text(node, "datatype"))));
    }
    return session.factory.getOWLLiteral(text);
  }

  <T> Set<T> of(OWLNamedIndividual subject, OWLPropertyExpression property, Class<T> kind) {
    derive();
    return values.getOrDefault(List.of(subject, property), Set.of()).stream()
        .map(kind::cast)
        .collect(Collectors.toSet());
  }

  Set<OWLNamedIndividual> sameAs(OWLNamedIndividual individual) {
    OWLObjectProperty sameAs =
        session.factory.getOWLObjectProperty(OWLRDFVocabulary.OWL_SAME_AS.getIRI());
    Set<OWLNamedIndividual> same = new HashSet<>(of(individual, sameAs, OWLNamedIndividual.class));
    same.add(individual);
    return same;
  }
}
