package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.HostFunction;
import lidc.sim.cdfg.Interpreter;
import lidc.sim.external.ExternalCalls;
import org.jspecify.annotations.Nullable;

/** One run of a program with the C library. Closing it flushes and closes the program's files. */
public final class CRuntime implements AutoCloseable {
  private static final String BUILTIN = "__builtin_";
  private static final Set<String> LIBRARY_VARIABLES = Set.of("stdin", "stdout", "stderr", "errno");

  private final Interpreter interpreter;
  private final FileTable files;
  private final Stdlib stdlib;
  private final Queues queues;

  public CRuntime(Program program, Console console, Diagnostics diagnostics) {
    interpreter = new Interpreter(program, diagnostics);
    AddressSpace memory = interpreter.memory();
    var externals = new HashMap<String, Long>();
    for (Variable variable : program.variables()) {
      if (isLibraryVariable(variable)) {
        externals.put(variable.name(), interpreter.addressOf(variable));
      }
    }
    var errno = new Errno(memory, externals.getOrDefault("errno", 0L));
    var heap = new Heap(memory, errno);
    files = new FileTable(console, errno);
    stdlib = new Stdlib(interpreter, errno);
    var stdio = new Stdio(files, memory, errno, externals);
    queues = new Queues(memory);
    List<Header> headers =
        List.of(
            stdio,
            new FormattedIo(stdio),
            new Unistd(files),
            stdlib,
            heap,
            new Strings(heap),
            new WideStrings(),
            new Ctype(),
            new Mathematics(),
            new Time(),
            queues,
            new Builtins());
    var blocks = new ExternalCalls();
    for (Function function : program.functions()) {
      ExternalBlock block = function.external();
      if (block != null) {
        interpreter.bind(function, call -> blocks.call(block, call.arguments(), call.location()));
      } else if (!function.isDefined()) {
        interpreter.bind(function, find(headers, function.name()));
      }
    }
  }

  /** Whether the library, not the user, defines this variable. */
  public static boolean isLibraryVariable(Variable variable) {
    return variable.storage() == Variable.Storage.EXTERNAL
        && LIBRARY_VARIABLES.contains(variable.name());
  }

  private static @Nullable HostFunction find(List<Header> headers, String name) {
    for (Header header : headers) {
      HostFunction found = header.find(name);
      if (found != null) {
        return found;
      }
    }
    return name.startsWith(BUILTIN) ? find(headers, name.substring(BUILTIN.length())) : null;
  }

  public Queues queues() {
    return queues;
  }

  public Interpreter interpreter() {
    return interpreter;
  }

  /**
   * Runs {@code main}, and gives what it returned or passed to {@code exit}.
   *
   * @param argv the program's name, then its arguments
   */
  public int runMain(Function main, List<String> argv) {
    long vector = vector(argv, main.location());
    long environment = vector(List.of(), main.location());
    int status;
    try {
      status = (int) interpreter.call(main, argv.size(), vector, environment);
    } catch (ProgramExit exit) {
      status = exit.status();
    }
    return stdlib.runExitHandlers(status, main.location());
  }

  private long vector(List<String> strings, Location at) {
    AddressSpace memory = interpreter.memory();
    long vector = memory.allocate((strings.size() + 1L) * Long.BYTES, Layout.unsized("'argv'"), at);
    for (int i = 0; i < strings.size(); i++) {
      byte[] bytes = (strings.get(i) + '\0').getBytes(UTF_8);
      long string = memory.allocate(bytes.length, Layout.unsized("'argv[" + i + "]'"), at);
      memory.write(string, bytes, at);
      memory.store(vector + (long) i * Long.BYTES, Long.BYTES, string, at);
    }
    return vector;
  }

  /** Adds to the program's standard output. */
  public void print(String text) {
    files.write(FileTable.STDOUT, text.getBytes(UTF_8));
  }

  /** Runs C code, and adds a copy of what it prints to {@code printed}, also if it fails. */
  public long copyingOutput(ByteArrayOutputStream printed, LongSupplier code) {
    files.copyOutputTo(printed);
    try {
      return code.getAsLong();
    } finally {
      files.copyOutputTo(null);
    }
  }

  /** Passes on what the program has printed so far. */
  public void flush() {
    files.flushConsole();
  }

  @Override
  public void close() {
    files.closeAll();
  }
}
