package subsumer.owlapi;

import com.google.gson.JsonObject;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.impl.DefaultNode;

/** Classes or properties in groups of equivalent ones, each with those directly above and below. */
final class Hierarchy<T extends OWLObject> {
  /**
   * One group. That of an expression or of a fresh name knows its neighbours, but they do not know
   * it.
   */
  static final class Place<T extends OWLObject> {
    final Set<T> members = new HashSet<>(2);
    final Set<Place<T>> parents = new HashSet<>(4);
    final Set<Place<T>> children = new HashSet<>(4);
  }

  final Place<T> top = new Place<>();
  final Place<T> bottom = new Place<>();
  private final Map<T, Place<T>> places = new HashMap<>();
  private final Supplier<DefaultNode<T>> emptyNode;
  private final Function<Set<Node<T>>, NodeSet<T>> makeNodeSet;

  Hierarchy(
      T highest,
      T lowest,
      Supplier<DefaultNode<T>> emptyNode,
      Function<Set<Node<T>>, NodeSet<T>> makeNodeSet) {
    this.emptyNode = emptyNode;
    this.makeNodeSet = makeNodeSet;
    put(highest, top);
    put(lowest, bottom);
  }

  void put(T member, Place<T> place) {
    place.members.add(member);
    places.put(member, place);
  }

  /**
   * Takes in the entries of an answer. {@code named} gives null for the IRI of one that is of
   * another kind.
   */
  void read(JsonObject answer, String list, String parents, Function<String, T> named) {
    for (String iri : Json.iris(answer, "unsatisfiable")) {
      Optional.ofNullable(named.apply(iri)).ifPresent(member -> put(member, bottom));
    }
    Map<Place<T>, JsonObject> entries = new IdentityHashMap<>();
    for (JsonObject entry : Json.objects(answer, list)) {
      T member = named.apply(Json.text(entry, "iri"));
      if (member != null) {
        Optional<Place<T>> known =
            Json.iris(entry, "equivalents").stream()
                .map(named)
                .map(places::get)
                .filter(Objects::nonNull)
                .findAny();
        Place<T> place = known.orElseGet(Place::new);
        put(member, place);
        entries.put(place, entry);
      }
    }
    entries.remove(top);
    entries.forEach(
        (place, entry) -> {
          for (String iri : Json.iris(entry, parents)) {
            link(place, places.getOrDefault(named.apply(iri), top));
          }
          if (place.parents.isEmpty()) {
            link(place, top);
          }
        });
    for (Place<T> place : entries.keySet()) {
      if (place.children.isEmpty()) {
        link(bottom, place);
      }
    }
    if (top.children.isEmpty()) {
      link(bottom, top);
    }
  }

  private void link(Place<T> child, Place<T> parent) {
    child.parents.add(parent);
    parent.children.add(child);
  }

  /** Makes the only group below the top a part of it. */
  void raise(Place<T> only) {
    top.children.clear();
    only.members.forEach(member -> put(member, top));
    for (Place<T> child : only.children) {
      child.parents.remove(only);
      link(child, top);
    }
  }

  Place<T> of(T member) {
    Place<T> place = places.get(member);
    if (place == null) {
      place = between(List.of(), List.of());
      place.members.add(member);
    }
    return place;
  }

  /** A place without members, directly between some others. */
  Place<T> between(List<T> parents, List<T> children) {
    Place<T> place = new Place<>();
    parents.forEach(parent -> place.parents.add(of(parent)));
    children.forEach(child -> place.children.add(of(child)));
    if (parents.isEmpty()) {
      place.parents.add(top);
    }
    if (children.isEmpty()) {
      place.children.add(bottom);
    }
    return place;
  }

  Set<T> members() {
    return places.keySet();
  }

  Set<Place<T>> above(Place<T> start, boolean isDirect) {
    return reach(start, place -> place.parents, isDirect);
  }

  Set<Place<T>> below(Place<T> start, boolean isDirect) {
    return reach(start, place -> place.children, isDirect);
  }

  private Set<Place<T>> reach(
      Place<T> start, Function<Place<T>, Set<Place<T>>> step, boolean isDirect) {
    Set<Place<T>> found = new HashSet<>(step.apply(start));
    Deque<Place<T>> waiting = new ArrayDeque<>(isDirect ? Set.of() : found);
    while (!waiting.isEmpty()) {
      for (Place<T> next : step.apply(waiting.pop())) {
        if (found.add(next)) {
          waiting.push(next);
        }
      }
    }
    return found;
  }

  Node<T> node(Place<T> place) {
    return filled(emptyNode.get(), place.members);
  }

  /** The OWL API 4 and 5 have no constructor in common that takes the members of a node. */
  static <T extends OWLObject> Node<T> filled(DefaultNode<T> node, Set<T> members) {
    members.forEach(node::add);
    return node;
  }

  NodeSet<T> nodes(Collection<Place<T>> all) {
    return makeNodeSet.apply(
        all.stream()
            .filter(place -> !place.members.isEmpty())
            .map(this::node)
            .collect(Collectors.toSet()));
  }
}
