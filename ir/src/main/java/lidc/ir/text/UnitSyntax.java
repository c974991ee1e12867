package lidc.ir.text;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.handshake.IslandStep;
import lidc.ir.handshake.Unit;

/**
 * A unit as text: its kind, then the fields of its record in order, as in {@code gate(32, true)}.
 */
final class UnitSyntax {
  private static final Map<String, Class<?>> KINDS = new HashMap<>();

  static {
    addKinds(Unit.class);
  }

  private UnitSyntax() {}

  private static void addKinds(Class<?> type) {
    if (type.isRecord()) {
      KINDS.put(keyword(type), type);
    } else {
      Arrays.stream(type.getPermittedSubclasses()).forEach(UnitSyntax::addKinds);
    }
  }

  private static String keyword(Class<?> kind) {
    return kind.getSimpleName().toLowerCase(Locale.ROOT);
  }

  static String spell(Unit unit) {
    return keyword(unit.getClass()) + spellFields(unit);
  }

  private static String spellFields(Object unit) {
    var fields = new StringJoiner(", ", "(", ")");
    for (RecordComponent field : unit.getClass().getRecordComponents()) {
      try {
        fields.add(spellField(field.getAccessor().invoke(unit)));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("cannot read " + field, e);
      }
    }
    return fields.toString();
  }

  private static String spellField(Object value) {
    if (value instanceof Computation computation) {
      return computation.operands().stream()
          .map(
              operand ->
                  operand.type()
                      + (operand.immediate().isPresent()
                          ? " " + operand.immediate().getAsLong()
                          : ""))
          .collect(
              joining(
                  ", ", computation.opcode().mnemonic() + " " + computation.result() + " [", "]"));
    }
    if (value instanceof List<?> list) {
      return list.stream().map(UnitSyntax::spellField).collect(joining(", ", "[", "]"));
    }
    if (value instanceof IslandStep) {
      return spellFields(value);
    }
    if (value instanceof Memory memory) {
      return FunctionPrinter.spell(memory);
    }
    return value instanceof Enum<?> constant ? Tokens.spell(constant) : value.toString();
  }

  static Unit parse(Tokens line, Scope<Memory> memories) {
    Class<?> kind = KINDS.get(line.next("a unit"));
    if (kind == null) {
      throw line.rejectLast("there is no such unit");
    }
    Unit unit = (Unit) parseFields(kind, line, memories);
    if (unit instanceof Unit.Island island && !island.isWellFormed()) {
      throw line.rejectLast("this island's schedule is not consistent");
    }
    return unit;
  }

  private static Object parseFields(Class<?> kind, Tokens line, Scope<Memory> memories) {
    Class<?>[] types =
        Arrays.stream(kind.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    Object[] fields = new Object[types.length];
    for (int i = 0; i < types.length; i++) {
      if ((kind == Unit.Store.class || kind == Unit.Entry.class)
          && i == types.length - 1
          && line.peek(0).equals(")")) {
        fields[i] = false; // version 1 had no store that competes, and no entry that overlaps
      } else {
        line.expect(i == 0 ? "(" : ",");
        fields[i] =
            kind.getRecordComponents()[i].getName().equals("steps")
                ? list(line, "[", "]", () -> parseFields(IslandStep.class, line, memories))
                : field(types[i], line, memories);
      }
    }
    line.expect(")");
    try {
      return kind.getConstructor(types).newInstance(fields);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make " + kind, e);
    }
  }

  private static Object field(Class<?> type, Tokens line, Scope<Memory> memories) {
    if (type == int.class) {
      return count(line);
    } else if (type == long.class) {
      return line.number();
    } else if (type == boolean.class) {
      return truth(line);
    } else if (type == String.class) {
      return line.next("a name");
    } else if (type == List.class) {
      return list(line, "[", "]", () -> count(line));
    } else if (type == Memory.class) {
      return memories.use(line);
    } else if (type == Unit.Cut.class) {
      return line.keyword(Unit.Cut.class, "'forward', 'ready' or 'both'");
    } else if (type == Unit.Intake.class) {
      return line.keyword(Unit.Intake.class, "'every_cycle' or 'when_empty'");
    }
    return new Computation(
        line.keyword(Opcode.class, "an operation"),
        TypeSyntax.type(line),
        list(line, "[", "]", () -> operand(line)));
  }

  private static Computation.Operand operand(Tokens line) {
    Type type = TypeSyntax.type(line);
    return line.peek(0).equals(",") || line.peek(0).equals("]")
        ? Computation.Operand.variable(type)
        : Computation.Operand.constant(type, line.number());
  }

  private static boolean truth(Tokens line) {
    if (line.accept("true")) {
      return true;
    }
    line.expect("false");
    return false;
  }

  static int count(Tokens line) {
    long number = line.number();
    if (number < 0 || number >= 1 << 24) {
      throw line.rejectLast("this number is out of range");
    }
    return (int) number;
  }

  static <T> List<T> list(Tokens line, String open, String close, Supplier<T> element) {
    var elements = new ArrayList<T>();
    line.expect(open);
    while (!line.accept(close)) {
      if (!elements.isEmpty()) {
        line.expect(",");
      }
      elements.add(element.get());
    }
    return elements;
  }
}
