package subsumer.owlapi;

import java.io.IOException;
import java.io.StringWriter;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.functional.parser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.owlapi.functional.renderer.FunctionalSyntaxObjectRenderer;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration;
import org.semanticweb.owlapi.util.DefaultPrefixManager;

/** Writes the OWL API's objects in functional syntax, and reads class expressions back. */
final class Syntax {
  private static final String HEADER =
      "Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>) "
          + "Prefix(rdf:=<http://www.w3.org/1999/02/22-rdf-syntax-ns#>) Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>) Ontology(\n";

  private final OWLOntology ontology;

  Syntax(OWLOntology ontology) {
    this.ontology = ontology;
  }

  /** Every IRI is written in full, which spares the search for a prefix. */
  private static final class NoPrefixes extends DefaultPrefixManager {
    private static final long serialVersionUID = 1L;

    @Override
    public String getPrefixIRI(IRI iri) {
      return null;
    }
  }

  private FunctionalSyntaxObjectRenderer renderer(StringWriter text) {
    FunctionalSyntaxObjectRenderer renderer = new FunctionalSyntaxObjectRenderer(ontology, text);
    renderer.setPrefixManager(new NoPrefixes());
    return renderer;
  }

  String of(OWLObject object) {
    StringWriter text = new StringWriter();
    object.accept(renderer(text));
    return text.toString();
  }

  /** An ontology in which each axiom starts a line. */
  String document(Collection<? extends OWLAxiom> axioms) {
    StringWriter text = new StringWriter().append(HEADER);
    FunctionalSyntaxObjectRenderer renderer = renderer(text);
    for (OWLAxiom axiom : axioms) {
      axiom.accept(renderer);
      text.append('\n');
    }
    return text.append(")\n").toString();
  }

  /** The axiom that starts on each line of {@link #document}. A literal can take several. */
  Map<Integer, OWLAxiom> byLine(Collection<OWLAxiom> axioms) {
    Map<Integer, OWLAxiom> starts = new HashMap<>();
    StringWriter text = new StringWriter();
    FunctionalSyntaxObjectRenderer renderer = renderer(text);
    int line = 2;
    for (OWLAxiom axiom : axioms) {
      starts.put(line, axiom);
      text.getBuffer().setLength(0);
      axiom.accept(renderer);
      line += 1 + (int) text.getBuffer().chars().filter(letter -> letter == '\n').count();
    }
    return starts;
  }

  static OWLClassExpression classExpression(String text) {
    String document = HEADER + "SubClassOf(owl:Nothing " + text + "))";
    try {
      OWLOntology parsed = OWLManager.createOWLOntologyManager().createOntology();
      new OWLFunctionalSyntaxOWLParser()
          .parse(new StringDocumentSource(document), parsed, new OWLOntologyLoaderConfiguration());
      return parsed.getAxioms(AxiomType.SUBCLASS_OF).iterator().next().getSuperClass();
    } catch (OWLOntologyCreationException | IOException cause) {
      throw new SubsumerException("The OWL API cannot read " + text, cause);
    }
  }
}
