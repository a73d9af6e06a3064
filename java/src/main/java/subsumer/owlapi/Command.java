package subsumer.owlapi;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** Finds the command: by a setting, in this jar, or on the path. */
final class Command {
  private static final String SYSTEM = System.getProperty("os.name").toLowerCase(Locale.ROOT);
  private static final String FILE_NAME =
      SYSTEM.startsWith("windows") ? "subsumer.exe" : "subsumer";

  /** The copy of the one in this jar, once it has been made. */
  private static Path unpacked;

  private Command() {}

  static Path find(SubsumerConfiguration configuration) throws IOException {
    Optional<String> setting =
        configuration
            .command()
            .or(() -> Optional.ofNullable(System.getProperty("subsumer.command")))
            .or(() -> Optional.ofNullable(System.getenv("SUBSUMER_COMMAND")));
    if (setting.isPresent()) {
      Path path = Path.of(setting.get());
      if (!isProgram(path)) {
        throw new SubsumerException(
            "The setting for Subsumer's command names " + path + ", which is no program.");
      }
      return path;
    }
    return unpack()
        .or(Command::onPath)
        .orElseThrow(
            () ->
                new SubsumerException(
                    "The command `subsumer` was not found. This jar has none for "
                        + platform()
                        + ". Put it on the PATH, or give its"
                        + " path in the system property subsumer.command or the variable SUBSUMER_COMMAND."));
  }

  private static String platform() {
    String system = SYSTEM.startsWith("mac") ? "macos" : SYSTEM.split(" ")[0];
    return system + "-" + System.getProperty("os.arch").replace("amd64", "x86_64");
  }

  private static boolean isProgram(Path path) {
    return Files.isRegularFile(path) && Files.isExecutable(path);
  }

  private static synchronized Optional<Path> unpack() throws IOException {
    if (unpacked != null && isProgram(unpacked)) {
      return Optional.of(unpacked);
    }
    try (InputStream packed =
        Command.class.getResourceAsStream("/subsumer/binaries/" + platform() + "/" + FILE_NAME)) {
      if (packed == null) {
        return Optional.empty();
      }
      Path folder = Files.createTempDirectory("subsumer-command");
      folder.toFile().deleteOnExit();
      unpacked = folder.resolve(FILE_NAME);
      unpacked.toFile().deleteOnExit();
      Files.copy(packed, unpacked);
      return unpacked.toFile().setExecutable(true) ? Optional.of(unpacked) : Optional.empty();
    }
  }

  private static Optional<Path> onPath() {
    String folders = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return Arrays.stream(folders.split(File.pathSeparator))
        .map(folder -> new File(folder, FILE_NAME))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .map(File::toPath)
        .findFirst();
  }
}
