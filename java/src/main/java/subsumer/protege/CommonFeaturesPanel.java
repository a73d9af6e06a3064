package subsumer.protege;

import java.awt.BorderLayout;
import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.swing.Box;
import javax.swing.DefaultListModel;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSplitPane;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.ListSelectionModel;
import javax.swing.SwingWorker;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.model.OWLModelManager;
import org.protege.editor.owl.model.entity.OWLEntityCreationException;
import org.protege.editor.owl.model.entity.OWLEntityCreationSet;
import org.protege.editor.owl.ui.renderer.OWLCellRenderer;
import org.protege.editor.owl.ui.selector.OWLClassSelectorPanel;
import org.protege.editor.owl.ui.selector.OWLIndividualSelectorPanel;
import org.semanticweb.owlapi.model.AddAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import subsumer.owlapi.Definition;
import subsumer.owlapi.SubsumerReasoner;

/** Lets the user select examples, see what they share or a proposed definition, and add that. */
@SuppressWarnings("serial")
final class CommonFeaturesPanel extends JPanel {
  /**
   * The bounds on what the examples have in common: its nested restrictions, and its names and
   * constructors.
   */
  private static final int DEPTH = 2;

  private static final int SIZE = 25;

  private final OWLModelManager manager;
  private final OWLClassSelectorPanel classes;
  private final OWLIndividualSelectorPanel individuals;
  private final JTabbedPane tabs = new JTabbedPane();
  private final JTextField name = new JTextField(24);
  private final DefaultListModel<OWLClassExpression> results = new DefaultListModel<>();
  private final JList<OWLClassExpression> list = new JList<>(results);
  private final JTextArea remark =
      Background.plainText("Select some classes or individuals on the left.");
  private final JTextArea newcomers = Background.plainText("");

  /** What would newly fall under the class, for each proposed definition. */
  private final Map<OWLClassExpression, String> effects = new HashMap<>();

  /** The creation of each new class that has been named, so that it keeps its IRI. */
  private final Map<String, OWLEntityCreationSet<OWLClass>> creations = new HashMap<>();

  private SwingWorker<?, ?> work;

  CommonFeaturesPanel(OWLEditorKit kit) {
    super(new BorderLayout());
    manager = kit.getOWLModelManager();
    classes = new OWLClassSelectorPanel(kit, false);
    individuals =
        new OWLIndividualSelectorPanel(
            kit,
            false,
            manager.getActiveOntologies(),
            ListSelectionModel.MULTIPLE_INTERVAL_SELECTION);
    tabs.addTab("Classes", classes);
    tabs.addTab("Individuals", individuals);
    Optional.ofNullable(kit.getOWLWorkspace().getOWLSelectionModel().getLastSelectedClass())
        .ifPresent(classes::setSelection);
    render(list, kit);
    list.addListSelectionListener(
        event -> newcomers.setText(effects.getOrDefault(list.getSelectedValue(), "")));

    JPanel top = new JPanel(new GridLayout(2, 1));
    top.add(row(new JLabel("Class to define, old or new:"), name));
    top.add(
        row(
            button("What do they have in common?", this::findCommon),
            button("Propose definitions", this::propose)));
    Box bottom = Box.createVerticalBox();
    bottom.add(newcomers);
    bottom.add(row(button("Add as its definition", this::addDefinition)));
    bottom.add(remark);
    JPanel right = new JPanel(new BorderLayout());
    right.add(top, BorderLayout.NORTH);
    right.add(new JScrollPane(list), BorderLayout.CENTER);
    right.add(bottom, BorderLayout.SOUTH);
    JSplitPane halves = new JSplitPane(JSplitPane.HORIZONTAL_SPLIT, tabs, right);
    halves.setDividerLocation(340);
    add(halves);
  }

  /** Shows a list's entries by Protégé's own renderer, whose class is older than generics. */
  @SuppressWarnings("unchecked")
  static void render(JList<? extends OWLObject> list, OWLEditorKit kit) {
    OWLCellRenderer renderer =
        new OWLCellRenderer(kit) {
          /** The inherited method drops the outer quotes of `'a b' SubClassOf 'c d'`. */
          @Override
          protected String getRendering(Object entry) {
            return kit.getOWLModelManager().getRendering((OWLObject) entry);
          }
        };
    renderer.setHighlightKeywords(true);
    list.setCellRenderer(renderer);
    // A list grows to the width of its pane, so this spares it a scroll bar.
    list.setFixedCellWidth(1);
  }

  private static JPanel row(JComponent... parts) {
    JPanel row = new JPanel(new FlowLayout(FlowLayout.LEADING));
    Arrays.stream(parts).forEach(row::add);
    return row;
  }

  private static JButton button(String text, Runnable action) {
    JButton button = new JButton(text);
    button.addActionListener(event -> action.run());
    return button;
  }

  private List<OWLEntity> examples() {
    return new ArrayList<>(
        tabs.getSelectedComponent() == classes
            ? classes.getSelectedObjects()
            : individuals.getSelectedObjects());
  }

  /** The class in the field. If that is empty, a single selected class serves. */
  private Optional<OWLClass> defined() {
    List<OWLEntity> examples = examples();
    if (name.getText().isBlank() && examples.size() == 1 && examples.get(0).isOWLClass()) {
      name.setText(manager.getRendering(examples.get(0)));
    }
    String text = name.getText().strip();
    OWLClass known = manager.getOWLEntityFinder().getOWLClass(text);
    if (text.isEmpty()) {
      remark.setText("Name the class to define.");
      return Optional.empty();
    } else if (known != null) {
      return Optional.of(known);
    }
    try {
      if (!creations.containsKey(text)) {
        creations.put(text, manager.getOWLEntityFactory().createOWLClass(text, null));
      }
      return Optional.of(creations.get(text).getOWLEntity());
    } catch (OWLEntityCreationException failure) {
      remark.setText(failure.getMessage());
      return Optional.empty();
    }
  }

  private <T> void ask(Function<SubsumerReasoner, T> question, Consumer<T> show) {
    stopWork();
    results.clear();
    effects.clear();
    remark.setText("Working...");
    work =
        new Background<>(
            manager, question, show.andThen(answer -> list.setSelectedIndex(0)), remark::setText);
    work.execute();
  }

  private void findCommon() {
    List<OWLEntity> examples = examples();
    if (!examples.isEmpty()) {
      ask(reasoner -> reasoner.getCommonSubsumer(examples, DEPTH, SIZE), results::addElement);
    }
  }

  private void propose() {
    defined()
        .ifPresent(
            defined -> {
              List<OWLEntity> examples = examples();
              examples.remove(defined);
              ask(reasoner -> reasoner.getDefinitions(defined, examples), this::showDefinitions);
            });
  }

  private void showDefinitions(List<Definition> definitions) {
    for (Definition definition : definitions) {
      String names =
          definition.getNewcomers().stream()
              .map(manager::getRendering)
              .collect(Collectors.joining(", "));
      effects.put(
          definition.getExpression(),
          names.isEmpty() ? "It takes in nothing new." : "It newly takes in " + names + ".");
      results.addElement(definition.getExpression());
    }
    if (definitions.isEmpty()) {
      remark.insert("The examples share nothing that sets them apart.\n", 0);
    }
  }

  private void addDefinition() {
    OWLClassExpression body = list.getSelectedValue();
    Optional<OWLClass> defined = body == null ? Optional.empty() : defined();
    if (defined.isPresent()) {
      List<OWLOntologyChange> changes = new ArrayList<>();
      Optional.ofNullable(creations.remove(name.getText().strip()))
          .ifPresent(creation -> changes.addAll(creation.getOntologyChanges()));
      changes.add(
          new AddAxiom(
              manager.getActiveOntology(),
              manager.getOWLDataFactory().getOWLEquivalentClassesAxiom(defined.get(), body)));
      manager.applyChanges(changes);
      remark.setText(
          "The definition of "
              + manager.getRendering(defined.get())
              + " has been added. Edit > Undo takes it back.");
    }
  }

  private void stopWork() {
    if (work != null) {
      work.cancel(true);
    }
  }

  void dispose() {
    stopWork();
    classes.dispose();
    individuals.dispose();
  }
}
