package subsumer.owlapi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLDataPropertyExpression;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.FreshEntitiesException;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.UnsupportedEntailmentTypeException;
import org.semanticweb.owlapi.reasoner.impl.OWLNamedIndividualNode;
import org.semanticweb.owlapi.reasoner.impl.OWLNamedIndividualNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLReasonerBase;
import org.semanticweb.owlapi.util.Version;

/**
 * A reasoner for OWL 2 DL that puts its questions to one {@code subsumer} process.
 *
 * <p>Every answer is sound. If one may be incomplete, that is logged or {@linkplain
 * SubsumerConfiguration#withIncompletenessListener passed to a listener}, and {@link #getDoubts}
 * lists it. An entailment that cannot be decided gives a {@link SubsumerException}.
 */
public final class SubsumerReasoner extends OWLReasonerBase {
  private static final Set<InferenceType> PRECOMPUTABLE =
      Set.of(
          InferenceType.CLASS_HIERARCHY,
          InferenceType.CLASS_ASSERTIONS,
          InferenceType.OBJECT_PROPERTY_HIERARCHY,
          InferenceType.DATA_PROPERTY_HIERARCHY,
          InferenceType.OBJECT_PROPERTY_ASSERTIONS,
          InferenceType.DATA_PROPERTY_ASSERTIONS,
          InferenceType.SAME_INDIVIDUAL);

  /** All that is known about the axioms since they last changed. */
  private static final class State {
    final Session session;
    final Classes classes;
    final Properties properties;
    final Assertions assertions;

    State(Session session) {
      this.session = session;
      classes = new Classes(session);
      properties = new Properties(session);
      assertions = new Assertions(session);
    }
  }

  private final SubsumerConfiguration configuration;
  private final OWLDataFactory factory;
  private volatile State state;
  private volatile boolean isDisposed;

  SubsumerReasoner(
      OWLOntology ontology, OWLReasonerConfiguration configuration, BufferingMode mode) {
    super(ontology, configuration, mode);
    this.configuration = new SubsumerConfiguration(configuration);
    factory = getOWLDataFactory();
  }

  private synchronized State state() {
    if (isDisposed) {
      throw new SubsumerException("The reasoner has been disposed of.");
    } else if (state == null) {
      state = new State(new Session(getRootOntology(), getReasonerAxioms(), configuration));
    }
    return state;
  }

  /** The state, for a question about some objects. It is an error if the question has no answer. */
  private State about(OWLObject... objects) {
    State current = state();
    if (getFreshEntityPolicy() == FreshEntityPolicy.DISALLOW) {
      Set<OWLEntity> fresh = new HashSet<>();
      Arrays.stream(objects).forEach(object -> fresh.addAll(object.getSignature()));
      fresh.removeIf(entity -> entity.isBuiltIn() || current.session.signature().contains(entity));
      if (!fresh.isEmpty()) {
        throw new FreshEntitiesException(fresh);
      }
    }
    if (!current.classes.isConsistent()) {
      throw new InconsistentOntologyException();
    }
    return current;
  }

  @Override
  protected synchronized void handleChanges(Set<OWLAxiom> added, Set<OWLAxiom> removed) {
    boolean isMeaningful =
        Stream.concat(added.stream(), removed.stream()).anyMatch(it -> !it.isAnnotationAxiom());
    if (isMeaningful) {
      forget();
    }
  }

  private synchronized void forget() {
    if (state != null) {
      state.session.close();
      state = null;
    }
  }

  @Override
  public void dispose() {
    isDisposed = true;
    super.dispose();
    forget();
  }

  @Override
  public void interrupt() {
    Optional.ofNullable(state).ifPresent(it -> it.session.shell.interrupt());
  }

  @Override
  public String getReasonerName() {
    return "Subsumer";
  }

  @Override
  public Version getReasonerVersion() {
    return new Version(0, 1, 0, 0);
  }

  /**
   * Returns why answers since the last change may be incomplete. It is empty if they are all known
   * to be whole.
   */
  public List<String> getDoubts() {
    return state().session.doubts();
  }

  /**
   * Returns up to {@code most} minimal sets of axioms that entail one. They come without their
   * annotations.
   */
  public List<Set<OWLAxiom>> getExplanations(OWLAxiom axiom, int most) {
    return new Advice(state().session).explanations(axiom, most);
  }

  /**
   * Returns the most specific expression above some classes or individuals that has at most {@code
   * depth} nested restrictions. One with more than {@code size} names and constructors is cut down
   * to its most telling parts.
   */
  public OWLClassExpression getCommonSubsumer(
      Collection<? extends OWLEntity> examples, int depth, int size) {
    return new Advice(about().session).commonSubsumer(examples, depth, size);
  }

  /**
   * Returns definitions of a class, the best first. Without examples, its subclasses and instances
   * serve.
   */
  public List<Definition> getDefinitions(
      OWLClass defined, Collection<? extends OWLEntity> examples) {
    return new Advice(about().session).definitions(defined, examples, getRootOntology());
  }

  @Override
  public Set<InferenceType> getPrecomputableInferenceTypes() {
    return PRECOMPUTABLE;
  }

  @Override
  public void precomputeInferences(InferenceType... types) {
    State current = about();
    for (InferenceType type : types) {
      switch (type) {
        case CLASS_HIERARCHY:
          current.classes.hierarchy();
          break;
        case CLASS_ASSERTIONS:
          current.classes.types();
          break;
        case OBJECT_PROPERTY_HIERARCHY:
        case DATA_PROPERTY_HIERARCHY:
          current.properties.objects();
          break;
        case OBJECT_PROPERTY_ASSERTIONS:
        case DATA_PROPERTY_ASSERTIONS:
        case SAME_INDIVIDUAL:
          current.assertions.derive();
          break;
        default:
          break;
      }
    }
  }

  @Override
  public boolean isPrecomputed(InferenceType type) {
    State current = state;
    if (current == null) {
      return false;
    }
    switch (type) {
      case CLASS_HIERARCHY:
        return current.classes.isClassified();
      case CLASS_ASSERTIONS:
        return current.classes.isRealized();
      case OBJECT_PROPERTY_HIERARCHY:
      case DATA_PROPERTY_HIERARCHY:
        return current.properties.isClassified();
      default:
        return PRECOMPUTABLE.contains(type) && current.assertions.areKnown();
    }
  }

  @Override
  public boolean isConsistent() {
    return state().classes.isConsistent();
  }

  @Override
  public boolean isSatisfiable(OWLClassExpression expression) {
    State current = about(expression);
    if (!expression.isAnonymous()) {
      return current.classes.place(expression) != current.classes.hierarchy().bottom;
    }
    return !isEntailed(factory.getOWLSubClassOfAxiom(expression, factory.getOWLNothing()));
  }

  @Override
  public boolean isEntailed(OWLAxiom axiom) {
    return isEntailed(Set.of(axiom));
  }

  @Override
  public boolean isEntailed(Set<? extends OWLAxiom> axioms) {
    for (OWLAxiom axiom : axioms) {
      if (!isEntailmentCheckingSupported(axiom.getAxiomType())) {
        throw new UnsupportedEntailmentTypeException(axiom);
      }
    }
    Session session = about(axioms.toArray(new OWLObject[0])).session;
    List<String> verdicts = session.decide(new ArrayList<>(axioms));
    if (!verdicts.contains("no") && verdicts.contains("unknown")) {
      throw new SubsumerException(
          "It could not be decided whether this is entailed: "
              + String.join("; ", session.doubts()));
    }
    return !verdicts.contains("no");
  }

  @Override
  public boolean isEntailmentCheckingSupported(AxiomType<?> type) {
    return type.isLogical() && !type.equals(AxiomType.SWRL_RULE);
  }

  @Override
  public Node<OWLClass> getUnsatisfiableClasses() {
    return getBottomClassNode();
  }

  @Override
  public Node<OWLClass> getTopClassNode() {
    return getEquivalentClasses(factory.getOWLThing());
  }

  @Override
  public Node<OWLClass> getBottomClassNode() {
    return getEquivalentClasses(factory.getOWLNothing());
  }

  @Override
  public NodeSet<OWLClass> getSubClasses(OWLClassExpression expression, boolean direct) {
    Classes classes = about(expression).classes;
    return classes.hierarchy().nodes(classes.hierarchy().below(classes.place(expression), direct));
  }

  @Override
  public NodeSet<OWLClass> getSuperClasses(OWLClassExpression expression, boolean direct) {
    Classes classes = about(expression).classes;
    return classes.hierarchy().nodes(classes.hierarchy().above(classes.place(expression), direct));
  }

  @Override
  public Node<OWLClass> getEquivalentClasses(OWLClassExpression expression) {
    Classes classes = about(expression).classes;
    return classes.hierarchy().node(classes.place(expression));
  }

  @Override
  public NodeSet<OWLClass> getDisjointClasses(OWLClassExpression expression) {
    Classes classes = about(expression).classes;
    Hierarchy.Place<OWLClass> outside = classes.place(factory.getOWLObjectComplementOf(expression));
    Set<Hierarchy.Place<OWLClass>> found = classes.hierarchy().below(outside, false);
    found.add(outside);
    return classes.hierarchy().nodes(found);
  }

  @Override
  public Node<OWLObjectPropertyExpression> getTopObjectPropertyNode() {
    return getEquivalentObjectProperties(factory.getOWLTopObjectProperty());
  }

  @Override
  public Node<OWLObjectPropertyExpression> getBottomObjectPropertyNode() {
    return getEquivalentObjectProperties(factory.getOWLBottomObjectProperty());
  }

  @Override
  public NodeSet<OWLObjectPropertyExpression> getSubObjectProperties(
      OWLObjectPropertyExpression property, boolean direct) {
    Properties properties = about(property).properties;
    return properties
        .objects()
        .nodes(properties.objects().below(properties.place(property), direct));
  }

  @Override
  public NodeSet<OWLObjectPropertyExpression> getSuperObjectProperties(
      OWLObjectPropertyExpression property, boolean direct) {
    Properties properties = about(property).properties;
    return properties
        .objects()
        .nodes(properties.objects().above(properties.place(property), direct));
  }

  @Override
  public Node<OWLObjectPropertyExpression> getEquivalentObjectProperties(
      OWLObjectPropertyExpression property) {
    Properties properties = about(property).properties;
    return properties.objects().node(properties.place(property));
  }

  @Override
  public NodeSet<OWLObjectPropertyExpression> getDisjointObjectProperties(
      OWLObjectPropertyExpression property) {
    Properties properties = about(property).properties;
    return properties.disjointWith(
        properties.objects(),
        properties.place(property),
        other -> factory.getOWLDisjointObjectPropertiesAxiom(property, other));
  }

  @Override
  public Node<OWLObjectPropertyExpression> getInverseObjectProperties(
      OWLObjectPropertyExpression property) {
    return getEquivalentObjectProperties(state().properties.inverse(property));
  }

  @Override
  public NodeSet<OWLClass> getObjectPropertyDomains(
      OWLObjectPropertyExpression property, boolean direct) {
    return about(property)
        .classes
        .covering(factory.getOWLObjectSomeValuesFrom(property, factory.getOWLThing()), direct);
  }

  @Override
  public NodeSet<OWLClass> getObjectPropertyRanges(
      OWLObjectPropertyExpression property, boolean direct) {
    return getObjectPropertyDomains(state().properties.inverse(property), direct);
  }

  @Override
  public Node<OWLDataProperty> getTopDataPropertyNode() {
    return getEquivalentDataProperties(factory.getOWLTopDataProperty());
  }

  @Override
  public Node<OWLDataProperty> getBottomDataPropertyNode() {
    return getEquivalentDataProperties(factory.getOWLBottomDataProperty());
  }

  @Override
  public NodeSet<OWLDataProperty> getSubDataProperties(OWLDataProperty property, boolean direct) {
    Hierarchy<OWLDataProperty> hierarchy = about(property).properties.data();
    return hierarchy.nodes(hierarchy.below(hierarchy.of(property), direct));
  }

  @Override
  public NodeSet<OWLDataProperty> getSuperDataProperties(OWLDataProperty property, boolean direct) {
    Hierarchy<OWLDataProperty> hierarchy = about(property).properties.data();
    return hierarchy.nodes(hierarchy.above(hierarchy.of(property), direct));
  }

  @Override
  public Node<OWLDataProperty> getEquivalentDataProperties(OWLDataProperty property) {
    Hierarchy<OWLDataProperty> hierarchy = about(property).properties.data();
    return hierarchy.node(hierarchy.of(property));
  }

  @Override
  public NodeSet<OWLDataProperty> getDisjointDataProperties(OWLDataPropertyExpression property) {
    Properties properties = about(property).properties;
    return properties.disjointWith(
        properties.data(),
        properties.data().of(property.asOWLDataProperty()),
        other -> factory.getOWLDisjointDataPropertiesAxiom(property, other));
  }

  @Override
  public NodeSet<OWLClass> getDataPropertyDomains(OWLDataProperty property, boolean direct) {
    OWLClassExpression having =
        property.isOWLTopDataProperty()
            ? factory.getOWLThing()
            : factory.getOWLDataSomeValuesFrom(property, factory.getTopDatatype());
    return about(property).classes.covering(having, direct);
  }

  @Override
  public NodeSet<OWLClass> getTypes(OWLNamedIndividual individual, boolean direct) {
    Classes classes = about(individual).classes;
    return classes.hierarchy().nodes(classes.hierarchy().above(classes.place(individual), direct));
  }

  @Override
  public NodeSet<OWLNamedIndividual> getInstances(OWLClassExpression expression, boolean direct) {
    return grouped(about(expression).classes.instances(expression, direct));
  }

  @Override
  public NodeSet<OWLNamedIndividual> getObjectPropertyValues(
      OWLNamedIndividual individual, OWLObjectPropertyExpression property) {
    State current = about(individual, property);
    if (property.getNamedProperty().isOWLTopObjectProperty()) {
      return getInstances(factory.getOWLThing(), false);
    }
    return grouped(current.assertions.of(individual, property, OWLNamedIndividual.class));
  }

  @Override
  public Set<OWLLiteral> getDataPropertyValues(
      OWLNamedIndividual individual, OWLDataProperty property) {
    return about(individual, property).assertions.of(individual, property, OWLLiteral.class);
  }

  @Override
  public Node<OWLNamedIndividual> getSameIndividuals(OWLNamedIndividual individual) {
    return Hierarchy.filled(
        new OWLNamedIndividualNode(), about(individual).assertions.sameAs(individual));
  }

  @Override
  public NodeSet<OWLNamedIndividual> getDifferentIndividuals(OWLNamedIndividual individual) {
    return getInstances(
        factory.getOWLObjectComplementOf(factory.getOWLObjectOneOf(individual)), false);
  }

  private NodeSet<OWLNamedIndividual> grouped(Set<OWLNamedIndividual> individuals) {
    boolean isByName = getIndividualNodeSetPolicy() == IndividualNodeSetPolicy.BY_NAME;
    Set<Node<OWLNamedIndividual>> nodes = new HashSet<>();
    for (OWLNamedIndividual individual : individuals) {
      nodes.add(isByName ? new OWLNamedIndividualNode(individual) : getSameIndividuals(individual));
    }
    return new OWLNamedIndividualNodeSet(nodes);
  }
}
