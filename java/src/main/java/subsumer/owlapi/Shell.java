package subsumer.owlapi;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** One {@code subsumer shell} process, with a folder for the files that it reads. */
final class Shell implements AutoCloseable {
  /** The file that each question is about. It must be written before the first. */
  static final String ONTOLOGY = "ontology.ofn";

  private static final String ERRORS = "errors.txt";

  private final SubsumerConfiguration configuration;
  private final Path folder;
  private final Thread closesAtExit = new Thread(this::end);

  /** Reads the answers, so that whoever asks can stop waiting. */
  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "Subsumer");
            thread.setDaemon(true);
            return thread;
          });

  /** It is started by the first question, and again after one has been broken off. */
  private volatile Process process;

  private BufferedReader answers;
  private volatile Future<String> pending;

  Shell(SubsumerConfiguration configuration) {
    this.configuration = configuration;
    try {
      folder = Files.createTempDirectory("subsumer");
    } catch (IOException cause) {
      throw new SubsumerException("Subsumer cannot make its folder", cause);
    }
    Runtime.getRuntime().addShutdownHook(closesAtExit);
    // The command is unpacked while the ontology is written. The first question reports a failure.
    reader.submit(() -> Command.find(configuration));
  }

  /** Writes a file for the process to read, and returns its path. */
  String write(String name, CharSequence text) {
    try {
      return Files.writeString(folder.resolve(name), text).toString();
    } catch (IOException cause) {
      throw new SubsumerException("Subsumer cannot write " + name, cause);
    }
  }

  String ontologyPath() {
    return folder.resolve(ONTOLOGY).toString();
  }

  /** Runs one command. An error of the command becomes an exception. */
  synchronized JsonObject ask(List<String> words) {
    JsonArray question = new JsonArray();
    words.forEach(question::add);
    JsonObject answer = JsonParser.parseString(exchange(question + "\n")).getAsJsonObject();
    if (answer.has("error")) {
      if (answer.get("kind").getAsString().equals("Inconsistent")) {
        throw new InconsistentOntologyException();
      }
      throw new SubsumerException(answer.get("error").getAsString());
    }
    return answer;
  }

  private String exchange(String question) {
    try {
      if (process == null) {
        start();
      }
      OutputStream questions = process.getOutputStream();
      BufferedReader source = answers;
      FutureTask<String> task =
          new FutureTask<>(
              () -> {
                questions.write(question.getBytes(StandardCharsets.UTF_8));
                questions.flush();
                return Objects.requireNonNull(source.readLine(), "it has ended");
              });
      pending = task;
      reader.execute(task);
      return task.get(configuration.getTimeOut(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException cause) {
      stop();
      throw new TimeOutException("Subsumer took longer than " + configuration.getTimeOut() + " ms");
    } catch (CancellationException cause) {
      stop();
      throw new ReasonerInterruptedException(cause);
    } catch (InterruptedException cause) {
      stop();
      Thread.currentThread().interrupt();
      throw new ReasonerInterruptedException(cause);
    } catch (ExecutionException cause) {
      stop();
      throw new SubsumerException("Subsumer's process has ended. " + errors());
    } catch (IOException cause) {
      throw new SubsumerException("Subsumer's process cannot be started", cause);
    }
  }

  private void start() throws IOException {
    List<String> words = new ArrayList<>(List.of(Command.find(configuration).toString(), "shell"));
    words.addAll(List.of("--format", "json", "-i", ontologyPath()));
    words.addAll(configuration.flags());
    process = new ProcessBuilder(words).redirectError(folder.resolve(ERRORS).toFile()).start();
    answers =
        new BufferedReader(
            new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8), 1 << 16);
  }

  private String errors() {
    try {
      return Files.readString(folder.resolve(ERRORS)).strip();
    } catch (IOException cause) {
      return "";
    }
  }

  /** Breaks off the question that is being answered, if there is one. Any thread may call it. */
  void interrupt() {
    Future<String> task = pending;
    if (task != null) {
      task.cancel(false);
    }
  }

  private void stop() {
    Process running = process;
    process = null;
    if (running != null) {
      running.destroyForcibly().onExit().join();
    }
  }

  private void end() {
    interrupt();
    stop();
    reader.shutdownNow();
    for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
      file.delete();
    }
    folder.toFile().delete();
  }

  @Override
  public void close() {
    end();
    try {
      Runtime.getRuntime().removeShutdownHook(closesAtExit);
    } catch (IllegalStateException exiting) {
      // The hook is running, and has nothing left to do.
    }
  }
}
