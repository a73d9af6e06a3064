package subsumer.owlapi;

import java.util.List;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLEntity;

/** A class expression that Subsumer proposes for a class. */
public final class Definition {
  private final OWLClassExpression expression;
  private final List<OWLEntity> newcomers;

  Definition(OWLClassExpression expression, List<OWLEntity> newcomers) {
    this.expression = expression;
    this.newcomers = List.copyOf(newcomers);
  }

  /** Returns what the class would be equivalent to. */
  public OWLClassExpression getExpression() {
    return expression;
  }

  /** Returns the highest classes, and the individuals, that would newly fall under the class. */
  public List<OWLEntity> getNewcomers() {
    return newcomers;
  }
}
