package subsumer.owlapi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static subsumer.owlapi.Ontologies.FACTORY;
import static subsumer.owlapi.Ontologies.named;
import static subsumer.owlapi.Ontologies.parse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.After;
import org.junit.Assume;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.FreshEntitiesException;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** Changes, failures and the questions beyond the OWL API. */
public class LifecycleTest {
  private static final SubsumerConfiguration DEFAULT =
      new SubsumerConfiguration(new SimpleConfiguration());
  private static final OWLAxiom A_IS_C = FACTORY.getOWLSubClassOfAxiom(named("A"), named("C"));

  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  private final List<OWLReasoner> made = new ArrayList<>();

  private SubsumerReasoner reasoner(String axioms, OWLReasonerConfiguration configuration)
      throws Exception {
    SubsumerReasoner reasoner =
        new SubsumerReasonerFactory().createReasoner(parse(axioms), configuration);
    made.add(reasoner);
    return reasoner;
  }

  @After
  public void disposingEndsEveryProcess() {
    made.forEach(OWLReasoner::dispose);
    assertEquals(0, ProcessHandle.current().children().count());
  }

  /** A command that reads its questions and never answers. */
  private Path silentCommand() throws IOException {
    Assume.assumeTrue(File.separatorChar == '/');
    Path path =
        Files.writeString(folder.newFile().toPath(), "#!/bin/sh\nwhile read -r line; do :; done\n");
    assertTrue(path.toFile().setExecutable(true));
    return path;
  }

  @Test
  public void aChangeCountsOnceItIsFlushed() throws Exception {
    SubsumerReasoner reasoner = reasoner("SubClassOf(:A :B)", DEFAULT);
    OWLOntology ontology = reasoner.getRootOntology();
    ontology
        .getOWLOntologyManager()
        .addAxiom(ontology, FACTORY.getOWLSubClassOfAxiom(named("B"), named("C")));
    assertFalse(reasoner.isEntailed(A_IS_C));
    reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
    assertTrue(reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY));
    reasoner.flush();
    assertFalse(reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY));
    assertTrue(reasoner.isEntailed(A_IS_C));
  }

  @Test
  public void anIncompleteAnswerIsReportedAndAnUndecidedOneIsRefused() throws Exception {
    List<String> heard = new ArrayList<>();
    String axioms = "SubClassOf(:A ObjectUnionOf(:B :D)) SubClassOf(ObjectAllValuesFrom(:r :B) :C)";
    SubsumerReasoner reasoner =
        reasoner(axioms, DEFAULT.withFlags("--logic", "el").withIncompletenessListener(heard::add));
    reasoner.getSuperClasses(named("A"), true);
    assertTrue(heard.get(0).contains("incomplete") && reasoner.getDoubts().containsAll(heard));
    assertThrows(SubsumerException.class, () -> reasoner.isEntailed(A_IS_C));
  }

  @Test
  public void aMissingCommandIsNamed() throws Exception {
    SubsumerReasoner reasoner = reasoner("", DEFAULT.withCommand(Path.of("nowhere")));
    assertTrue(
        assertThrows(SubsumerException.class, reasoner::isConsistent)
            .getMessage()
            .contains("nowhere"));
  }

  @Test
  public void aQuestionEndsAtItsTimeOutOrWhenItIsInterrupted() throws Exception {
    Path silent = silentCommand();
    assertThrows(
        TimeOutException.class,
        reasoner("", new SubsumerConfiguration(new SimpleConfiguration(50)).withCommand(silent))
            ::isConsistent);
    SubsumerReasoner waiting = reasoner("", DEFAULT.withCommand(silent));
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    timer.scheduleAtFixedRate(waiting::interrupt, 0, 20, TimeUnit.MILLISECONDS);
    assertThrows(ReasonerInterruptedException.class, waiting::isConsistent);
    timer.shutdownNow();
  }

  @Test
  public void aProcessThatDiesIsStartedAgain() throws Exception {
    SubsumerReasoner reasoner = reasoner("SubClassOf(:A :C)", DEFAULT);
    assertTrue(reasoner.isConsistent());
    for (ProcessHandle child : ProcessHandle.current().children().toArray(ProcessHandle[]::new)) {
      child.destroyForcibly();
      child.onExit().join();
    }
    assertThrows(SubsumerException.class, () -> reasoner.isEntailed(A_IS_C));
    assertTrue(reasoner.isEntailed(A_IS_C));
  }

  @Test
  public void inconsistencyAndFreshNamesGiveTheOwlApisExceptions() throws Exception {
    SubsumerReasoner inconsistent = reasoner("ClassAssertion(owl:Nothing :a)", DEFAULT);
    assertThrows(InconsistentOntologyException.class, inconsistent::getTopClassNode);
    SubsumerReasoner strict =
        reasoner(
            "SubClassOf(:A :B)",
            new SimpleConfiguration(FreshEntityPolicy.DISALLOW, Long.MAX_VALUE));
    assertThrows(FreshEntitiesException.class, () -> strict.isEntailed(A_IS_C));
  }

  @Test
  public void anExplanationHasTheOntologysOwnAxioms() throws Exception {
    String value = "DataHasValue(:d \"two\nlines \\\" é\")";
    SubsumerReasoner reasoner =
        reasoner(
            "SubClassOf(:A " + value + ") SubClassOf(" + value + " :C) Declaration(Class(:Z))",
            DEFAULT);
    assertEquals(
        List.of(reasoner.getRootOntology().getLogicalAxioms()),
        reasoner.getExplanations(A_IS_C, 3));
  }

  @Test
  public void commonFeaturesComeBackAsClassExpressions() throws Exception {
    String shared = "ObjectIntersectionOf(:G ObjectSomeValuesFrom(:r :X))";
    SubsumerReasoner reasoner =
        reasoner("SubClassOf(:A " + shared + ") SubClassOf(:B " + shared + ")", DEFAULT);
    OWLClassExpression expected =
        Syntax.classExpression(shared.replaceAll(":(\\w)", "<http://x/$1>"));
    List<OWLClass> examples = List.of(named("A"), named("B"));
    assertEquals(expected, reasoner.getCommonSubsumer(examples, 2, 25));
    Definition best = reasoner.getDefinitions(named("New"), examples).get(0);
    assertEquals(List.of(expected, examples), List.of(best.getExpression(), best.getNewcomers()));
  }
}
