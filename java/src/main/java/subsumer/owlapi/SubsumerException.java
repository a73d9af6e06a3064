package subsumer.owlapi;

import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;

/** The command is missing, has failed, has refused a question, or could not decide it. */
public final class SubsumerException extends OWLReasonerRuntimeException {
  private static final long serialVersionUID = 1L;

  SubsumerException(String message) {
    super(message);
  }

  SubsumerException(String message, Throwable cause) {
    super(message + ": " + cause.getMessage(), cause);
  }
}
