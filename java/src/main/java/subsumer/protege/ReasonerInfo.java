package subsumer.protege;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.swing.JOptionPane;
import javax.swing.SwingUtilities;
import org.protege.editor.owl.model.inference.AbstractProtegeOWLReasonerInfo;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;
import subsumer.owlapi.SubsumerConfiguration;
import subsumer.owlapi.SubsumerReasonerFactory;

/** Puts Subsumer into Protégé's menu of reasoners. */
public final class ReasonerInfo extends AbstractProtegeOWLReasonerInfo {
  /** Protégé makes it. */
  public ReasonerInfo() {}

  @Override
  public BufferingMode getRecommendedBuffering() {
    return BufferingMode.BUFFERING;
  }

  @Override
  public OWLReasonerFactory getReasonerFactory() {
    return new SubsumerReasonerFactory();
  }

  /** Each reason for an incomplete answer is shown once. */
  @Override
  public OWLReasonerConfiguration getConfiguration(ReasonerProgressMonitor monitor) {
    Set<String> shown = ConcurrentHashMap.newKeySet();
    return new SubsumerConfiguration(super.getConfiguration(monitor))
        .withIncompletenessListener(
            reason -> {
              if (shown.add(reason.replaceFirst(" for [^:]*:", ":"))) {
                SwingUtilities.invokeLater(
                    () ->
                        JOptionPane.showMessageDialog(
                            null,
                            Background.plainText(
                                "All that is inferred does follow, but " + reason + "."),
                            "Subsumer",
                            JOptionPane.WARNING_MESSAGE));
              }
            });
  }
}
