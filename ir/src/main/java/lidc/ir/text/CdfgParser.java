package lidc.ir.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Reads the text that {@link CdfgPrinter} prints. The version line is optional, and names may be
 * used before their definitions. It checks syntax and names; the verifier checks the rest.
 */
public final class CdfgParser {
  private final Scope<Symbol> symbols = new Scope<>("@");
  private final Scope<Memory> memoryNames = new Scope<>("$");
  private final List<Function> functions = new ArrayList<>();
  private final List<Variable> variables = new ArrayList<>();
  private final List<Memory> memories = new ArrayList<>();
  private final List<Signature.Scalar> inputs = new ArrayList<>();
  private final List<Signature.Scalar> outputs = new ArrayList<>();
  private final List<Signature.Array> arrays = new ArrayList<>();
  private final List<Runnable> afterDeclarations = new ArrayList<>();
  private final Location wholeFile;
  private final Diagnostics diagnostics;
  private @Nullable String kernelName;
  private Signature.Calls calls = Signature.Calls.ONE_AT_A_TIME;

  /** Reads a text; its first fault goes to {@code diagnostics} and rejects the input. */
  public CdfgParser(String file, String text, Diagnostics diagnostics) {
    this.wholeFile = Location.ofFile(file);
    this.diagnostics = diagnostics;
    var lines = new ArrayDeque<Tokens>();
    int number = 0;
    for (String line : text.lines().toList()) {
      var tokens = new Tokens(file, ++number, line, diagnostics);
      if (!tokens.atEnd()) {
        lines.add(tokens);
      }
    }
    while (!lines.isEmpty()) {
      declaration(lines.remove(), lines);
    }
    afterDeclarations.forEach(Runnable::run);
  }

  /** Reads trusted text, such as a test's: a fault is an {@link IllegalArgumentException}. */
  public static Program parseProgram(String text) {
    return trusting(text).program();
  }

  /** As {@link #parseProgram}, giving the last function that has a body. */
  public static Function parseFunction(String text) {
    return trusting(text).function();
  }

  /** As {@link #parseProgram}, for a kernel. */
  public static Kernel parseKernel(String text) {
    return trusting(text).kernel();
  }

  private static CdfgParser trusting(String text) {
    Consumer<Diagnostic> raise =
        fault -> {
          throw new IllegalArgumentException(fault.render());
        };
    return new CdfgParser("text.cdfg", text, new Diagnostics(raise));
  }

  public Program program() {
    return new Program(functions, variables);
  }

  /** The last function that has a body. */
  public Function function() {
    return functions.stream()
        .filter(Function::isDefined)
        .reduce((earlier, later) -> later)
        .orElseThrow(() -> diagnostics.fatal(wholeFile, "no function has a body"));
  }

  public Kernel kernel() {
    Function body = function();
    return new Kernel(
        signature(),
        body,
        memories,
        functions.stream().filter(other -> other.isDefined() && !other.equals(body)).toList());
  }

  List<Memory> memories() {
    return memories;
  }

  Scope<Memory> memoryNames() {
    return memoryNames;
  }

  Signature signature() {
    if (kernelName == null) {
      throw diagnostics.fatal(wholeFile, "there is no line 'kernel @NAME'");
    }
    return new Signature(kernelName, inputs, outputs, arrays, calls);
  }

  private void declaration(Tokens line, Deque<Tokens> rest) {
    String keyword = line.next("a declaration");
    switch (keyword) {
      case "cdfg" -> version(line);
      case "kernel" -> {
        kernelName = line.name("@");
        calls =
            line.atEnd()
                ? calls
                : line.keyword(Signature.Calls.class, "'overlapped' or 'free_running'");
      }
      case "static" -> variable(line, Variable.Storage.STATIC);
      case "external" -> variable(line, Variable.Storage.EXTERNAL);
      case "memory" -> memory(line);
      case "input" -> inputs.add(scalar(line));
      case "output" -> outputs.add(scalar(line));
      case "array" -> arrays.add(array(line));
      case "func" -> defineFunction(line, rest);
      default -> throw line.rejectLast("expected a declaration, not '" + keyword + "'");
    }
    afterDeclarations.add(line::expectEnd);
  }

  private static void version(Tokens line) {
    if (line.number() != CdfgPrinter.VERSION) {
      throw line.rejectLast("only version " + CdfgPrinter.VERSION + " of this form can be read");
    }
  }

  private void defineFunction(Tokens line, Deque<Tokens> rest) {
    var parser = new FunctionParser(line, symbols, memoryNames);
    Function function = parser.function();
    functions.add(function);
    if (!line.accept("{")) {
      return;
    }
    var body = new ArrayList<Tokens>();
    while (!rest.isEmpty() && !rest.element().accept("}")) {
      body.add(rest.remove());
    }
    if (rest.isEmpty()) {
      throw line.rejectLast("this '{' is never closed");
    }
    rest.remove().expectEnd();
    afterDeclarations.add(() -> parser.body(body, results(function)));
  }

  private List<Type> results(Function function) {
    return kernelName == null || !function.equals(functions.get(functions.size() - 1))
        ? TypeSyntax.results(function)
        : outputs.stream().map(Signature.Scalar::type).toList();
  }

  private void variable(Tokens line, Variable.Storage storage) {
    Location location = line.location();
    String name = line.name("@");
    line.expect(":");
    var variable = new Variable(Names.hint(name), storage, TypeSyntax.shape(line), location);
    symbols.define(name, variable, line, location);
    variables.add(variable);
    if (line.accept("const")) {
      variable.markConstant();
    }
    afterDeclarations.add(() -> variable.initialise(bytes(line), relocations(line)));
  }

  private static byte[] bytes(Tokens line) {
    if (!line.accept("=")) {
      return new byte[0];
    }
    try {
      return HexFormat.of().parseHex(line.text());
    } catch (IllegalArgumentException e) {
      throw line.rejectLast("expected two hexadecimal digits for each byte");
    }
  }

  private List<Variable.Relocation> relocations(Tokens line) {
    var relocations = new ArrayList<Variable.Relocation>();
    while (line.accept("[")) {
      long offset = line.number();
      line.expect(":");
      Symbol target = symbols.use(line);
      relocations.add(
          new Variable.Relocation(offset, target, line.accept(",") ? line.number() : 0));
      line.expect("]");
    }
    return relocations;
  }

  private void memory(Tokens line) {
    Location location = line.location();
    String name = line.name("$");
    line.expect(":");
    Memory.Kind kind =
        line.keyword(Memory.Kind.class, "'outside', 'inside', 'register' or 'console'");
    if (kind == Memory.Kind.CONSOLE) {
      define(Memory.console(name, FormatSyntax.formats(line), location), line);
      return;
    }
    Shape shape = TypeSyntax.shape(line);
    if (!shape.element().isInteger()) {
      throw line.reject(location, "the words of a memory are integers");
    }
    if (kind == Memory.Kind.OUTSIDE && line.accept("stream")) {
      define(
          Memory.stream(
              name, shape.element().width(), shape.count(), line.accept("last"), location),
          line);
      return;
    }
    long lanes = line.accept("lanes") ? line.number() : 1;
    if (lanes < 1 || lanes > Integer.MAX_VALUE || (lanes > 1 && kind != Memory.Kind.OUTSIDE)) {
      throw line.rejectLast("an outside memory has one lane or more, and any other has one");
    }
    LongStream.Builder words = LongStream.builder();
    for (boolean more = line.accept("="); more; more = line.accept(",")) {
      words.add(line.number() & shape.element().mask());
    }
    int width = shape.element().width();
    var memory =
        new Memory(name, kind, width, shape.count(), words.build().toArray(), location)
            .inLanes((int) lanes);
    define(memory, line);
  }

  private void define(Memory memory, Tokens line) {
    memoryNames.define(memory.name(), memory, line, memory.location());
    memories.add(memory);
  }

  private Signature.Scalar scalar(Tokens line) {
    String name = line.text();
    line.expect(":");
    Shape shape = TypeSyntax.shape(line);
    var passing = line.accept("reference") ? Signature.Passing.REFERENCE : Signature.Passing.VALUE;
    int offset = line.accept("offset") ? (int) line.number() : 0;
    return new Signature.Scalar(
        name, shape.element(), shape.signed(), passing, origin(line), offset);
  }

  private Signature.Array array(Tokens line) {
    Memory memory = memoryNames.use(line);
    line.expect(":");
    Shape shape = TypeSyntax.shape(line);
    boolean read = line.accept("read");
    boolean written = line.accept("written");
    boolean partial = line.accept("partial");
    return new Signature.Array(memory, shape, read, written, origin(line), partial);
  }

  private Signature.Origin origin(Tokens line) {
    if (line.accept("parameter")) {
      return new Signature.FromParameter((int) line.number());
    }
    if (line.accept("result")) {
      return new Signature.FromResult();
    }
    if (line.accept("status")) {
      return new Signature.FromStatus();
    }
    if (!line.accept("global")) {
      throw line.expected("'parameter', 'global', 'result' or 'status'");
    }
    if (symbols.use(line) instanceof Variable variable) {
      return new Signature.FromGlobal(variable);
    }
    throw line.rejectLast("a function has no ports");
  }
}
