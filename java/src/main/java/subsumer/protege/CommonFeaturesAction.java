package subsumer.protege;

import java.awt.event.ActionEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import javax.swing.JDialog;
import javax.swing.SwingUtilities;
import javax.swing.WindowConstants;
import org.protege.editor.owl.ui.action.ProtegeOWLAction;

/** Opens the window that says what classes or individuals have in common. */
public final class CommonFeaturesAction extends ProtegeOWLAction {
  private static final long serialVersionUID = 1L;

  /** Protégé makes it. */
  public CommonFeaturesAction() {}

  @Override
  public void initialise() {}

  @Override
  public void dispose() {}

  @Override
  public void actionPerformed(ActionEvent event) {
    CommonFeaturesPanel panel = new CommonFeaturesPanel(getOWLEditorKit());
    JDialog dialog =
        new JDialog(
            SwingUtilities.getWindowAncestor(getOWLWorkspace()), "Common features and definitions");
    dialog.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
    dialog.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent closing) {
            panel.dispose();
          }
        });
    dialog.add(panel);
    dialog.setSize(1000, 480);
    dialog.setLocationRelativeTo(getOWLWorkspace());
    dialog.setVisible(true);
  }
}
