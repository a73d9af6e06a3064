package subsumer.owlapi;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;

/** The questions about one state of an ontology. It reports each answer that may be incomplete. */
final class Session implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(SubsumerReasoner.class.getName());

  final List<OWLAxiom> axioms;
  final Syntax syntax;
  final OWLDataFactory factory;
  final Shell shell;
  private final SubsumerConfiguration configuration;
  private final Set<String> doubts = new ConcurrentSkipListSet<>();
  private volatile Set<OWLEntity> signature;

  Session(OWLOntology ontology, Collection<OWLAxiom> axioms, SubsumerConfiguration configuration) {
    this.axioms = new ArrayList<>(axioms);
    this.configuration = configuration;
    syntax = new Syntax(ontology);
    factory = ontology.getOWLOntologyManager().getOWLDataFactory();
    shell = new Shell(configuration);
    shell.write(Shell.ONTOLOGY, syntax.document(this.axioms));
  }

  Set<OWLEntity> signature() {
    if (signature == null) {
      Set<OWLEntity> all = new HashSet<>();
      axioms.forEach(axiom -> all.addAll(axiom.getSignature()));
      signature = all;
    }
    return signature;
  }

  <T> List<T> entities(Class<T> kind) {
    return signature().stream()
        .filter(entity -> !entity.isBuiltIn())
        .filter(kind::isInstance)
        .map(kind::cast)
        .collect(Collectors.toList());
  }

  JsonObject ask(String... words) {
    return ask(List.of(words));
  }

  JsonObject ask(List<String> words) {
    JsonObject answer = shell.ask(words);
    // A result in one of the W3C's formats comes as text.
    JsonObject result =
        answer.has("output")
            ? JsonParser.parseString(Json.text(answer, "output")).getAsJsonObject()
            : answer;
    if (result.has("consistent") && !Json.isTrue(result, "consistent")) {
      throw new InconsistentOntologyException();
    }
    if (!Json.isTrue(result, "complete")) {
      report(Json.iris(answer, "messages"));
    }
    return result;
  }

  /** The same, with some further axioms. {@code name} must stand for the same ones each time. */
  JsonObject askWith(String name, Collection<? extends OWLAxiom> further, List<String> words) {
    List<String> all = new ArrayList<>(words);
    all.addAll(
        List.of(
            "-i",
            shell.ontologyPath(),
            "-i",
            shell.write(name + ".ofn", syntax.document(further))));
    return ask(all);
  }

  /** The same as {@link #ask}, while the progress monitor shows a task. */
  JsonObject work(String task, Supplier<JsonObject> question) {
    ReasonerProgressMonitor monitor = configuration.getProgressMonitor();
    monitor.reasonerTaskStarted(task);
    try {
      monitor.reasonerTaskBusy();
      return question.get();
    } finally {
      monitor.reasonerTaskStopped();
    }
  }

  /** The verdict on each axiom: yes, no or unknown. */
  synchronized List<String> decide(List<? extends OWLAxiom> asked) {
    if (asked.isEmpty()) {
      return List.of();
    }
    JsonObject answer =
        ask("entails", "--axioms", shell.write("asked.ofn", syntax.document(asked)));
    return Json.objects(answer, "axioms").stream()
        .map(it -> Json.text(it, "answer"))
        .collect(Collectors.toList());
  }

  private void report(List<String> messages) {
    String reason =
        messages.stream()
            .filter(it -> it.contains("incomplete"))
            .findFirst()
            .orElse("answers may be incomplete");
    reason = reason.replaceFirst("^warning: ", "").replaceFirst("; --list.*", "");
    boolean isNew = doubts.add(reason);
    if (configuration.listener().isPresent()) {
      configuration.listener().get().accept(reason);
    } else if (isNew) {
      LOG.warning(reason);
    }
  }

  List<String> doubts() {
    return List.copyOf(doubts);
  }

  @Override
  public void close() {
    shell.close();
  }
}
