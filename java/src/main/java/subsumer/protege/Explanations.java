package subsumer.protege;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.swing.JList;
import javax.swing.JScrollPane;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.ui.explanation.ExplanationResult;
import org.protege.editor.owl.ui.explanation.ExplanationService;
import org.semanticweb.owlapi.model.OWLAxiom;

/** Answers the "?" button beside an inference with the axioms behind it. */
public final class Explanations extends ExplanationService {
  private static final int MOST = 3;

  /** Protégé makes it. */
  public Explanations() {}

  @Override
  public void initialise() {}

  @Override
  public void dispose() {}

  @Override
  public boolean hasExplanation(OWLAxiom axiom) {
    return axiom.isLogicalAxiom();
  }

  @Override
  public ExplanationResult explain(OWLAxiom axiom) {
    return new Result(getOWLEditorKit(), axiom);
  }

  private static final class Result extends ExplanationResult {
    private static final long serialVersionUID = 1L;

    private final transient Background<List<Set<OWLAxiom>>> work;

    Result(OWLEditorKit kit, OWLAxiom axiom) {
      JTextArea remark = Background.plainText("Looking for explanations...");
      JTabbedPane tabs = new JTabbedPane();
      setLayout(new BorderLayout());
      setPreferredSize(new Dimension(760, 360));
      add(tabs, BorderLayout.CENTER);
      add(remark, BorderLayout.SOUTH);
      Consumer<List<Set<OWLAxiom>>> show =
          found -> {
            for (Set<OWLAxiom> axioms : found) {
              JList<OWLAxiom> list = new JList<>(axioms.toArray(new OWLAxiom[0]));
              CommonFeaturesPanel.render(list, kit);
              tabs.addTab("Explanation " + (tabs.getTabCount() + 1), new JScrollPane(list));
            }
            if (found.isEmpty()) {
              remark.insert("Subsumer does not derive this axiom.\n", 0);
            }
          };
      work =
          new Background<>(
              kit.getOWLModelManager(),
              reasoner -> reasoner.getExplanations(axiom, MOST),
              show,
              remark::setText);
      work.execute();
    }

    @Override
    public void dispose() {
      work.cancel(true);
    }
  }
}
