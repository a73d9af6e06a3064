package subsumer.owlapi;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLOntology;

/** The questions that are no part of the OWL API's interface. */
final class Advice {
  private final Session session;

  Advice(Session session) {
    this.session = session;
  }

  List<Set<OWLAxiom>> explanations(OWLAxiom axiom, int most) {
    JsonObject answer =
        session.ask(
            "explain",
            session.syntax.of(axiom.getAxiomWithoutAnnotations()),
            "--max",
            Integer.toString(most));
    Map<Integer, OWLAxiom> byLine = session.syntax.byLine(session.axioms);
    List<Set<OWLAxiom>> found = new ArrayList<>();
    for (JsonObject explanation : Json.objects(answer, "explanations")) {
      Set<OWLAxiom> axioms = new LinkedHashSet<>();
      Json.objects(explanation, "axioms")
          .forEach(source -> axioms.add(byLine.get(source.get("line").getAsInt())));
      found.add(axioms);
    }
    return found;
  }

  OWLClassExpression commonSubsumer(Collection<? extends OWLEntity> examples, int depth, int size) {
    boolean areIndividuals = examples.stream().allMatch(OWLEntity::isOWLNamedIndividual);
    List<String> words =
        new ArrayList<>(
            List.of(
                areIndividuals ? "msc" : "lcs",
                "--depth",
                Integer.toString(depth),
                "--size",
                Integer.toString(size)));
    for (OWLEntity example : examples) {
      String name = example.getIRI().toQuotedString();
      words.add(example.isOWLNamedIndividual() && !areIndividuals ? "{" + name + "}" : name);
    }
    if (!areIndividuals && examples.size() == 1) {
      return examples.iterator().next().asOWLClass();
    }
    return Syntax.classExpression(Json.text(session.ask(words), "functional"));
  }

  /** The ranking looks at the words of names, so the command gets the labels too. */
  List<Definition> definitions(
      OWLClass defined, Collection<? extends OWLEntity> examples, OWLOntology ontology) {
    List<OWLAxiom> labels = new ArrayList<>();
    for (OWLOntology part : ontology.getImportsClosure()) {
      part.getAxioms(AxiomType.ANNOTATION_ASSERTION).stream()
          .filter(it -> it.getAnnotation().getProperty().isLabel())
          .forEach(labels::add);
    }
    List<String> words = new ArrayList<>(List.of("define", defined.getIRI().toQuotedString()));
    examples.forEach(example -> words.add(example.getIRI().toQuotedString()));
    JsonObject answer = session.askWith("labels" + new HashSet<>(labels).hashCode(), labels, words);
    List<Definition> found = new ArrayList<>();
    for (JsonObject proposal : Json.objects(answer, "suggestions")) {
      List<OWLEntity> newcomers =
          Json.iris(proposal, "newcomers").stream().map(this::term).collect(Collectors.toList());
      found.add(
          new Definition(Syntax.classExpression(Json.text(proposal, "functional")), newcomers));
    }
    return found;
  }

  private OWLEntity term(String iri) {
    OWLClass named = session.factory.getOWLClass(IRI.create(iri));
    return session.signature().contains(named)
        ? named
        : session.factory.getOWLNamedIndividual(named.getIRI());
  }
}
