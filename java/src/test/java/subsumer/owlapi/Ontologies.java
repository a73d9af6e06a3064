package subsumer.owlapi;

import java.util.Random;
import java.util.regex.Pattern;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;

/** Ontologies for the tests. */
final class Ontologies {
  static final OWLDataFactory FACTORY = OWLManager.getOWLDataFactory();

  private Ontologies() {}

  static OWLOntology parse(String axioms) throws OWLOntologyCreationException {
    String text = "Prefix(:=<http://x/>) Ontology(<http://x/o>\n" + axioms + "\n)";
    return OWLManager.createOWLOntologyManager()
        .loadOntologyFromOntologyDocument(new StringDocumentSource(text));
  }

  static OWLClass named(String name) {
    return FACTORY.getOWLClass(IRI.create("http://x/" + name));
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /**
   * Fills each letter after a % with a random class expression, property, individual or literal.
   */
  private static String filled(Random random, String pattern, int depth) {
    return Pattern.compile("%(.)")
        .matcher(pattern)
        .replaceAll(
            match -> {
              switch (match.group(1)) {
                case "r":
                  return pick(random, ":r", ":s", ":q", "ObjectInverseOf(:r)");
                case "d":
                  return pick(random, ":d", ":e");
                case "i":
                  return pick(random, ":a", ":b", ":c");
                case "v":
                  return pick(random, "\"1\"^^xsd:integer", "\"2\"^^xsd:integer");
                default:
                  if (depth == 0 || random.nextBoolean()) {
                    return pick(random, ":A", ":B", ":C", ":D");
                  }
                  return filled(
                      random,
                      pick(
                          random,
                          "ObjectIntersectionOf(%c ObjectSomeValuesFrom(%r %c))",
                          "ObjectUnionOf(%c ObjectOneOf(%i))",
                          "ObjectComplementOf(%c)",
                          "ObjectSomeValuesFrom(%r %c)",
                          "ObjectAllValuesFrom(%r %c)",
                          "ObjectMaxCardinality(1 %r %c)",
                          "ObjectHasValue(%r %i)"),
                      depth - 1);
              }
            });
  }

  static String random(long seed) {
    Random random = new Random(seed * 7919);
    StringBuilder text =
        new StringBuilder("Declaration(DataProperty(:d)) Declaration(DataProperty(:e))\n");
    for (int count = 0; count < 9; count++) {
      String pattern =
          pick(
              random,
              "SubClassOf(%c %c)",
              "SubClassOf(%c %c)",
              "EquivalentClasses(:E %c)",
              "ClassAssertion(%c %i)",
              "ObjectPropertyAssertion(%r %i %i)",
              "ObjectPropertyAssertion(%r %i %i)",
              "SubObjectPropertyOf(%r %r)",
              "SubObjectPropertyOf(%r :t)",
              "TransitiveObjectProperty(:t)",
              "DisjointObjectProperties(:r :s)",
              "FunctionalObjectProperty(%r)",
              "ObjectPropertyDomain(%r %c)",
              "DataPropertyDomain(%d %c)",
              "SubDataPropertyOf(%d %d)",
              "DisjointDataProperties(:d :e)",
              "DataPropertyAssertion(%d %i %v)",
              "DifferentIndividuals(:a :b)",
              "SameIndividual(:b :c)");
      text.append(filled(random, pattern, 2)).append('\n');
    }
    return text.toString();
  }
}
