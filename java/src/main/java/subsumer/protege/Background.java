package subsumer.protege;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.swing.JTextArea;
import javax.swing.SwingWorker;
import org.protege.editor.owl.model.OWLModelManager;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import subsumer.owlapi.SubsumerReasoner;
import subsumer.owlapi.SubsumerReasonerFactory;

/** Puts a question to Subsumer while the editor stays usable. */
final class Background<T> extends SwingWorker<T, Void> {
  private final OWLModelManager manager;
  private final Function<SubsumerReasoner, T> question;
  private final Consumer<T> onAnswer;
  private final Consumer<String> onRemark;
  private volatile List<String> doubts = List.of();

  /**
   * The last two are called on Swing's thread. A remark is an error, or a doubt about the answer.
   */
  Background(
      OWLModelManager manager,
      Function<SubsumerReasoner, T> question,
      Consumer<T> onAnswer,
      Consumer<String> onRemark) {
    this.manager = manager;
    this.question = question;
    this.onAnswer = onAnswer;
    this.onRemark = onRemark;
  }

  /** It has a reasoner of its own, so it sees the latest edits, whichever reasoner is running. */
  @Override
  protected T doInBackground() {
    SubsumerReasoner reasoner =
        new SubsumerReasonerFactory().createReasoner(manager.getActiveOntology());
    try {
      T answer = question.apply(reasoner);
      doubts = reasoner.getDoubts();
      return answer;
    } finally {
      reasoner.dispose();
    }
  }

  @Override
  protected void done() {
    if (isCancelled()) {
      return;
    }
    try {
      T answer = get();
      onRemark.accept(String.join("\n", doubts));
      onAnswer.accept(answer);
    } catch (ExecutionException failure) {
      boolean isInconsistent = failure.getCause() instanceof InconsistentOntologyException;
      onRemark.accept(
          isInconsistent ? "The ontology is inconsistent." : failure.getCause().getMessage());
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    }
  }

  /** Shows a text as it is. A label would take one that starts with a tag for HTML. */
  static JTextArea plainText(String text) {
    JTextArea area = new JTextArea(text, 3, 50);
    area.setEditable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setOpaque(false);
    return area;
  }
}
