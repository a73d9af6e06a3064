package subsumer.owlapi;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;

/** Reads the fields of the command's answers. */
final class Json {
  private Json() {}

  static String text(JsonObject object, String field) {
    return object.get(field).getAsString();
  }

  static boolean isTrue(JsonObject object, String field) {
    return object.get(field).getAsBoolean();
  }

  static List<JsonObject> objects(JsonObject object, String field) {
    List<JsonObject> all = new ArrayList<>();
    object.getAsJsonArray(field).forEach(element -> all.add(element.getAsJsonObject()));
    return all;
  }

  /** Those of a list of IRIs, or of entities. */
  static List<String> iris(JsonObject object, String field) {
    List<String> all = new ArrayList<>();
    for (JsonElement element : object.getAsJsonArray(field)) {
      all.add(
          element.isJsonObject() ? text(element.getAsJsonObject(), "iri") : element.getAsString());
    }
    return all;
  }
}
