package subsumer.owlapi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** The OWL API's settings, with Subsumer's own. Each {@code with} method returns a changed copy. */
public final class SubsumerConfiguration extends SimpleConfiguration {
  private static final long serialVersionUID = 1L;

  private String command;
  private String[] flags = {};
  private transient Consumer<String> listener;

  /** Takes over the progress monitor, the time-out and the policies of another configuration. */
  public SubsumerConfiguration(OWLReasonerConfiguration base) {
    super(
        base.getProgressMonitor(),
        base.getFreshEntityPolicy(),
        base.getTimeOut(),
        base.getIndividualNodeSetPolicy());
    if (base instanceof SubsumerConfiguration) {
      SubsumerConfiguration own = (SubsumerConfiguration) base;
      command = own.command;
      flags = own.flags;
      listener = own.listener;
    }
  }

  /** Uses the command at this path, and looks for no other. */
  public SubsumerConfiguration withCommand(Path path) {
    SubsumerConfiguration copy = new SubsumerConfiguration(this);
    copy.command = path.toString();
    return copy;
  }

  /**
   * Gives the command further flags, such as {@code "--logic", "el"} or {@code "--rules", "mine"}.
   */
  public SubsumerConfiguration withFlags(String... words) {
    SubsumerConfiguration copy = new SubsumerConfiguration(this);
    copy.flags = words.clone();
    return copy;
  }

  /**
   * Calls a listener with the reason whenever an answer may be incomplete, in place of logging it.
   * An exception that it throws reaches whoever has asked, and the answer is dropped.
   */
  public SubsumerConfiguration withIncompletenessListener(Consumer<String> onIncomplete) {
    SubsumerConfiguration copy = new SubsumerConfiguration(this);
    copy.listener = onIncomplete;
    return copy;
  }

  Optional<String> command() {
    return Optional.ofNullable(command);
  }

  List<String> flags() {
    return List.of(flags);
  }

  Optional<Consumer<String>> listener() {
    return Optional.ofNullable(listener);
  }
}
