package lidc.ir.kernel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.Access;
import lidc.ir.pointer.ByteCount;
import lidc.ir.pointer.PointerParts;

/**
 * Binds an object that lives inside the circuit. Each column of its {@link Layout} is a memory.
 * With one row it is a register, which a function keeps in an SSA value unless one of its callees
 * uses the object too; and a register that nothing needs from call to call is left out.
 */
final class InnerObject {
  static final long MOST_ROWS = 1L << 22;

  private record Cached(Function function, Layout.Column column) {}

  private final Binding binding;
  private final Variable object;
  private final List<Access> accesses;
  private final Layout layout;
  private final byte[] image;
  private final Set<Function> users;
  private final boolean isBoolean;
  private final boolean isVolatile;
  private final boolean isWritten;
  private final Map<Layout.Column, Memory> memories = new LinkedHashMap<>();
  private final Map<Cached, Address> locals = new HashMap<>();
  private final Set<Cached> saved = new HashSet<>();

  InnerObject(Binding binding, Variable object, List<Access> accesses) {
    this.binding = binding;
    this.object = object;
    this.accesses = accesses;
    image = image(object, binding.parts());
    long declared = Math.max(object.shape().bytes(), object.shape().elementBytes());
    layout = new Layout(object, Math.max(1, Math.max(declared, image.length)), accesses);
    users = accesses.stream().map(Access::function).collect(Collectors.toSet());
    isBoolean = accesses.stream().allMatch(access -> access.type().equals(Type.I1));
    isVolatile = accesses.stream().anyMatch(access -> access.instruction().isVolatile());
    isWritten = !accesses.stream().allMatch(Access::isLoad);
  }

  private static byte[] image(Variable object, PointerParts parts) {
    long end =
        object.relocations().stream()
            .mapToLong(start -> start.offset() + Long.BYTES)
            .reduce(object.initialBytes().length, Math::max);
    ByteBuffer bytes =
        ByteBuffer.wrap(Arrays.copyOf(object.initialBytes(), (int) end))
            .order(ByteOrder.LITTLE_ENDIAN);
    object.relocations().forEach(start -> bytes.putLong((int) start.offset(), parts.bitsOf(start)));
    return bytes.array();
  }

  long rows() {
    return layout.rows();
  }

  /** Gives the memories that it makes. */
  List<Memory> bind() {
    accesses.forEach(this::bind);
    return List.copyOf(memories.values());
  }

  private void bind(Access access) {
    Instruction old = access.instruction();
    Builder builder = Builder.before(old);
    Value row =
        layout.rows() == 1
            ? ByteCount.constant(0)
            : binding.parts().offset(old.operand(0), access.stride(), layout.rowBytes(), builder);
    var loaded = new LinkedHashMap<Long, Value>();
    for (Layout.Part part : layout.parts(access)) {
      Value index =
          layout.rows() == 1
              ? row
              : ByteCount.add(row, ByteCount.constant(part.rowsAhead()), builder);
      if (access.isLoad()) {
        loaded.put(part.first(), read(access, part.column(), index, builder));
      } else {
        write(
            access,
            part.column(),
            index,
            Words.extract(old.operand(1), part.first(), typeOf(part.column()), builder),
            builder);
      }
    }
    binding.replace(
        old,
        access.isLoad() ? Words.assemble(loaded, old.type(), builder) : new Undefined(old.type()));
  }

  private Value read(Access access, Layout.Column column, Value index, Builder builder) {
    if (layout.rows() == 1 && !isWritten && !isVolatile) {
      return new Constant(typeOf(column), Arrays.copyOf(layout.words(column, image), 1)[0]);
    }
    if (isCachedIn(access.function())) {
      return builder.load(typeOf(column), local(new Cached(access.function(), column)));
    }
    Memory memory = memory(column);
    return Words.like(
        access.instruction(), builder.read(memory, Binding.address(memory, index, builder)));
  }

  private void write(
      Access access, Layout.Column column, Value index, Value word, Builder builder) {
    if (isCachedIn(access.function())) {
      var cached = new Cached(access.function(), column);
      builder.store(local(cached), word);
      if (outlives(access.function()) && saved.add(cached)) {
        Binding.beforeReturn(access.function(), object.location())
            .ifPresent(
                exit -> exit.write(memory(column), first(), exit.load(word.type(), local(cached))));
      }
      return;
    }
    Memory memory = memory(column);
    Words.like(
        access.instruction(), builder.write(memory, Binding.address(memory, index, builder), word));
  }

  private boolean isCachedIn(Function function) {
    return layout.rows() == 1
        && !isVolatile
        && Collections.disjoint(binding.calleesOf(function), users);
  }

  private boolean outlives(Function function) {
    return !binding.owns(function, object);
  }

  private Address local(Cached cached) {
    return locals.computeIfAbsent(
        cached,
        unused -> {
          Type type = typeOf(cached.column());
          var local =
              new Address(
                  cached
                      .function()
                      .addLocal(
                          nameOf(cached.column()), Shape.scalar(type, false), object.location()));
          if (outlives(cached.function())) {
            Builder entry = Builder.atStart(cached.function().entry(), object.location());
            entry.store(local, entry.read(memory(cached.column()), first()));
          } else if (object.shape().element().isVoid()) {
            // As in the test bench, so that the bytes of a union which nothing wrote compare equal.
            Builder.atStart(cached.function().entry(), object.location())
                .store(local, new Constant(type, 0));
          }
          return local;
        });
  }

  private Memory memory(Layout.Column column) {
    boolean isRegister = layout.rows() == 1 && object.shape().form() != Shape.Form.ARRAY;
    return memories.computeIfAbsent(
        column,
        unused ->
            binding.add(
                new Memory(
                    binding.memoryName(nameOf(column)),
                    isRegister ? Memory.Kind.REGISTER : Memory.Kind.INSIDE,
                    typeOf(column).width(),
                    layout.rows(),
                    layout.words(column, image),
                    object.location())));
  }

  private String nameOf(Layout.Column column) {
    return column.size() == layout.rowBytes()
        ? object.name()
        : object.name() + "_at" + column.start();
  }

  private Type typeOf(Layout.Column column) {
    return isBoolean ? Type.I1 : Words.ofBytes(column.size());
  }

  private static Constant first() {
    return new Constant(Type.I1, 0);
  }
}
