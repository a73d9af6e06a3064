package subsumer.owlapi;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLDataPropertyNode;
import org.semanticweb.owlapi.reasoner.impl.OWLDataPropertyNodeSet;
import org.semanticweb.owlapi.reasoner.impl.OWLObjectPropertyNode;
import org.semanticweb.owlapi.reasoner.impl.OWLObjectPropertyNodeSet;

/** The two hierarchies of the properties. They are kept once they are known. */
final class Properties {
  /**
   * The command lists only named properties. So each inverse gets a name: this, and its property's
   * IRI.
   */
  private static final String INVERSE = "urn:subsumer:inverse:";

  private final Session session;
  private final OWLDataFactory factory;
  private volatile Hierarchy<OWLObjectPropertyExpression> objects;
  private Hierarchy<OWLDataProperty> data;

  Properties(Session session) {
    this.session = session;
    factory = session.factory;
  }

  boolean isClassified() {
    return objects != null;
  }

  /** The inverse without a double one. The top and the bottom property are their own. */
  OWLObjectPropertyExpression inverse(OWLObjectPropertyExpression property) {
    OWLObjectProperty named = property.getNamedProperty();
    return property.isAnonymous() || named.isBuiltIn() ? named : named.getInverseProperty();
  }

  Hierarchy.Place<OWLObjectPropertyExpression> place(OWLObjectPropertyExpression property) {
    return objects().of(inverse(inverse(property)));
  }

  synchronized Hierarchy<OWLObjectPropertyExpression> objects() {
    classify();
    return objects;
  }

  synchronized Hierarchy<OWLDataProperty> data() {
    classify();
    return data;
  }

  private void classify() {
    if (objects != null) {
      return;
    }
    Map<String, OWLObjectPropertyExpression> objectNames = new HashMap<>();
    List<OWLAxiom> inverses = new ArrayList<>();
    for (OWLObjectProperty property : session.entities(OWLObjectProperty.class)) {
      String name = INVERSE + property.getIRI();
      objectNames.put(property.getIRI().toString(), property);
      objectNames.put(name, inverse(property));
      inverses.add(
          factory.getOWLInverseObjectPropertiesAxiom(
              property, factory.getOWLObjectProperty(IRI.create(name))));
    }
    Map<String, OWLDataProperty> dataNames = new HashMap<>();
    session
        .entities(OWLDataProperty.class)
        .forEach(property -> dataNames.put(property.getIRI().toString(), property));
    JsonObject answer =
        session.work(
            "Classifying the properties",
            () -> session.askWith("inverses", inverses, List.of("classify", "--properties")));

    data =
        new Hierarchy<>(
            factory.getOWLTopDataProperty(),
            factory.getOWLBottomDataProperty(),
            OWLDataPropertyNode::new,
            OWLDataPropertyNodeSet::new);
    data.read(answer, "properties", "superproperties", dataNames::get);
    OWLObjectProperty top = factory.getOWLTopObjectProperty();
    Hierarchy<OWLObjectPropertyExpression> read =
        new Hierarchy<>(
            top,
            factory.getOWLBottomObjectProperty(),
            OWLObjectPropertyNode::new,
            OWLObjectPropertyNodeSet::new);
    read.read(answer, "properties", "superproperties", objectNames::get);
    // Only a property that is above all the others can relate everything.
    Hierarchy.Place<OWLObjectPropertyExpression> highest = read.top.children.iterator().next();
    if (read.top.children.size() == 1 && highest != read.bottom) {
      OWLAxiom isUniversal =
          factory.getOWLSubObjectPropertyOfAxiom(top, highest.members.iterator().next());
      if (session.decide(List.of(isUniversal)).contains("yes")) {
        read.raise(highest);
      }
    }
    objects = read;
  }

  /**
   * The properties of a hierarchy that are disjoint with one. {@code disjoint} makes the axiom that
   * says so.
   */
  <T extends OWLObject> NodeSet<T> disjointWith(
      Hierarchy<T> hierarchy, Hierarchy.Place<T> own, Function<T, OWLAxiom> disjoint) {
    Set<Hierarchy.Place<T>> all =
        hierarchy.members().stream().map(hierarchy::of).collect(Collectors.toSet());
    if (own == hierarchy.bottom) {
      return hierarchy.nodes(all);
    }
    all.removeAll(List.of(own, hierarchy.top, hierarchy.bottom));
    List<Hierarchy.Place<T>> candidates = new ArrayList<>(own == hierarchy.top ? Set.of() : all);
    List<String> verdicts =
        session.decide(
            candidates.stream()
                .map(it -> disjoint.apply(it.members.iterator().next()))
                .collect(Collectors.toList()));
    List<Hierarchy.Place<T>> found = new ArrayList<>(List.of(hierarchy.bottom));
    for (int index = 0; index < candidates.size(); index++) {
      if (verdicts.get(index).equals("yes")) {
        found.add(candidates.get(index));
      }
    }
    return hierarchy.nodes(found);
  }
}
