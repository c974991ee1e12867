package lidc.cli.cosim;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Verilator, built for the least total time. There is no Makefile: the model is one translation
 * unit, optimised only for a long run. Verilator's run-time library, which costs more than a small
 * model, is compiled beside it, through ccache if that is installed, and once in a JVM.
 */
final class Verilator implements Toolchain {
  /** From about here, an optimised model wins back the longer build, whatever its size. */
  private static final long LONG_RUN_EDGES = 400_000;

  private static final String MODEL_FOLDER = "model";
  private static final String LIBRARY = "library.o";
  private static final String PROGRAM = "simulation";
  private static final String MAIN =
      """
      int main(int, char** argv) {
        VerilatedContext context;
        context.randReset(2);
        context.randSeed(atoi(argv[1]));
        Vbench bench{&context};
      #ifdef WAVEFORM
        context.traceEverOn(true);
        VerilatedVcdC waveform;
        bench.trace(&waveform, 99);
        waveform.open(WAVEFORM);
      #endif
        for (bench.clk = 0; !context.gotFinish(); bench.clk = !bench.clk) {
          bench.eval();
      #ifdef WAVEFORM
          waveform.dump(context.time());
      #endif
          context.timeInc(5);
        }
        bench.final();
      }
      """;

  /** The object code of the run-time library, by all that it depends on. */
  private static final Map<List<String>, byte[]> LIBRARIES = new ConcurrentHashMap<>();

  private final Tool verilator;
  private final Tool compiler;
  private final Optional<Tool> ccache;

  Verilator(String searchPath) {
    verilator = Tool.require("verilator", "verilator", searchPath);
    compiler = Tool.require("g++", "g++", searchPath);
    ccache = Tool.find("ccache", "ccache", searchPath);
  }

  @Override
  public Simulation build(Workspace workspace, Request request) throws IOException {
    Workspace.Job translation = workspace.start(verilator, translationArguments(request));
    String root = root(workspace, request);
    List<String> flags =
        List.of("-w", "-pipe", "-I" + root + "/include", "-I" + root + "/include/vltstd");
    String source =
        includes(Stream.of("verilated.cpp", "verilated_threads.cpp"))
            + (request.waveform() ? includes(Stream.of("verilated_vcd_c.cpp")) : "");
    List<String> key = List.of(compiler.executable(), root, source);
    byte[] library = LIBRARIES.get(key);
    Workspace.Job libraryBuild = library == null ? startLibrary(workspace, flags, source) : null;

    translation.await(request.limit());
    compileModel(workspace, flags, request);
    if (libraryBuild == null) {
      Files.write(workspace.file(LIBRARY), requireNonNull(library));
    } else {
      libraryBuild.await(request.limit());
      LIBRARIES.put(key, Files.readAllBytes(workspace.file(LIBRARY)));
    }
    workspace
        .start(compiler, List.of("main.o", LIBRARY, "-pthread", "-o", PROGRAM))
        .await(request.limit());
    // Verilator takes a seed of 0 as a request for a different one in each run.
    int seed = new SplittableRandom(request.seed()).nextInt(1, Integer.MAX_VALUE);
    return new Simulation(
        verilator.product(workspace.file(PROGRAM)), List.of(Integer.toString(seed)));
  }

  /** The folder of Verilator's own files. */
  private String root(Workspace workspace, Request request) throws IOException {
    String output =
        workspace.start(verilator, List.of("--getenv", "VERILATOR_ROOT")).await(request.limit());
    // Perl's warnings about the locale may come first.
    return output.substring(output.lastIndexOf('\n') + 1);
  }

  private static List<String> translationArguments(Request request) {
    List<String> arguments = new ArrayList<>(List.of("--cc", "--Mdir", MODEL_FOLDER));
    arguments.addAll(List.of("--prefix", "Vbench", "--top-module", request.top()));
    arguments.addAll(List.of("-Wno-fatal", "-Wno-lint", "-Wno-style", "--x-initial", "unique"));
    // The C++ compiler's time grows faster than a function's size.
    arguments.addAll(List.of("--output-split-cfuncs", "1000"));
    if (request.waveform()) {
      arguments.addAll(List.of("--trace", "--trace-underscore"));
    }
    arguments.addAll(List.of(BENCH, DESIGN));
    return arguments;
  }

  private Workspace.Job startLibrary(Workspace workspace, List<String> flags, String source)
      throws IOException {
    Files.writeString(workspace.file("library.cpp"), source);
    List<String> arguments = new ArrayList<>();
    ccache.ifPresent(unused -> arguments.add(compiler.executable()));
    arguments.addAll(flags);
    arguments.addAll(List.of("-O0", "-c", "library.cpp", "-o", LIBRARY));
    return workspace.start(ccache.orElse(compiler), arguments);
  }

  private void compileModel(Workspace workspace, List<String> flags, Request request)
      throws IOException {
    try (Stream<Path> files = Files.list(workspace.file(MODEL_FOLDER))) {
      Stream<String> sources =
          files
              .map(file -> MODEL_FOLDER + "/" + file.getFileName())
              .filter(name -> name.endsWith(".cpp"))
              .sorted();
      Files.writeString(workspace.file("main.cpp"), includes(sources) + MAIN);
    }
    List<String> arguments = new ArrayList<>(flags);
    arguments.addAll(request.macros());
    arguments.add(request.edges() < LONG_RUN_EDGES ? "-O0" : "-O1");
    arguments.addAll(List.of("-c", "main.cpp", "-o", "main.o"));
    workspace.start(compiler, arguments).await(request.limit());
  }

  private static String includes(Stream<String> files) {
    return files.map(file -> "#include \"" + file + "\"\n").collect(joining());
  }
}
