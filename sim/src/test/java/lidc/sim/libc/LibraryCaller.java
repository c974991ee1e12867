package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;

/** Calls the C library from Java. A string argument is copied in; a double is passed as bits. */
final class LibraryCaller implements AutoCloseable {
  private static final Location HERE = new Location("test.c", 1, 1, "");

  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final Map<String, Function> functions = new LinkedHashMap<>();
  private final CRuntime runtime;

  LibraryCaller(String names) {
    this(names, Path.of(""));
  }

  LibraryCaller(String names, Path directory) {
    for (String name : names.split(" ", -1)) {
      functions.put(name, new Function(name, Type.I64, HERE));
    }
    var program = new Program(List.copyOf(functions.values()), List.of());
    var console = new Console(InputStream.nullInputStream(), output, output, directory);
    runtime = new CRuntime(program, console, new Diagnostics());
  }

  long call(String name, Object... arguments) {
    long[] bits = Arrays.stream(arguments).mapToLong(this::bits).toArray();
    return runtime.interpreter().call(functions.get(name), bits);
  }

  private long bits(Object argument) {
    if (argument instanceof String text) {
      long pointer = buffer(text.length() + 1);
      memory().write(pointer, text.getBytes(ISO_8859_1), HERE);
      return pointer;
    }
    return argument instanceof Double number
        ? Double.doubleToRawLongBits(number)
        : ((Number) argument).longValue();
  }

  long buffer(int size) {
    return memory().allocate(size, Layout.unsized("a buffer"), HERE);
  }

  long load(long pointer, int size) {
    return memory().load(pointer, size, HERE);
  }

  String string(long pointer) {
    String all = new String(memory().read(pointer, memory().extent(pointer), HERE), ISO_8859_1);
    return all.substring(0, all.indexOf('\0'));
  }

  String output() {
    runtime.flush();
    return output.toString(ISO_8859_1);
  }

  private AddressSpace memory() {
    return runtime.interpreter().memory();
  }

  @Override
  public void close() {
    runtime.close();
  }
}
