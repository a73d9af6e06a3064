import java.io.File;
import java.util.TreeSet;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import subsumer.owlapi.SubsumerReasonerFactory;

/** Prints the direct superclasses of each class in a file. */
public final class Classify {
  private Classify() {}

  /** The one argument is the ontology's file. */
  public static void main(String[] arguments) throws OWLOntologyCreationException {
    File file = new File(arguments[0]);
    OWLOntology ontology =
        OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(file);
    OWLReasoner reasoner = new SubsumerReasonerFactory().createReasoner(ontology);
    for (OWLClass sub : new TreeSet<>(ontology.getClassesInSignature())) {
      for (OWLClass sup : reasoner.getSuperClasses(sub, true).getFlattened()) {
        System.out.println(sub + " SubClassOf " + sup);
      }
    }
    reasoner.dispose();
  }
}
