package subsumer.owlapi;

import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** Makes reasoners that put their questions to the command {@code subsumer}. */
public final class SubsumerReasonerFactory implements OWLReasonerFactory {
  /** Makes the factory. The command is only looked for when a reasoner is first asked something. */
  public SubsumerReasonerFactory() {}

  @Override
  public String getReasonerName() {
    return "Subsumer";
  }

  @Override
  public SubsumerReasoner createReasoner(OWLOntology ontology) {
    return createReasoner(ontology, new SimpleConfiguration());
  }

  @Override
  public SubsumerReasoner createReasoner(
      OWLOntology ontology, OWLReasonerConfiguration configuration) {
    return new SubsumerReasoner(ontology, configuration, BufferingMode.BUFFERING);
  }

  @Override
  public SubsumerReasoner createNonBufferingReasoner(OWLOntology ontology) {
    return createNonBufferingReasoner(ontology, new SimpleConfiguration());
  }

  @Override
  public SubsumerReasoner createNonBufferingReasoner(
      OWLOntology ontology, OWLReasonerConfiguration configuration) {
    return new SubsumerReasoner(ontology, configuration, BufferingMode.NON_BUFFERING);
  }
}
