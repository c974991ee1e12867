package lidc.cli.bus;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import lidc.cli.template.Template;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusValue;
import lidc.ir.cdfg.Type;

/** The C header through which software calls a function behind AXI. */
public final class DriverHeader {
  private final AxiMap map;
  private final String name;
  private final String macro;
  private final StringBuilder offsets = new StringBuilder();
  private final StringBuilder functions = new StringBuilder();

  private DriverHeader(AxiMap map) {
    this.map = map;
    name = map.pinout().moduleName();
    macro = name.toUpperCase(Locale.ROOT);
  }

  public static String print(AxiMap map) {
    return new DriverHeader(map).text();
  }

  private String text() {
    offset("CONTROL", AxiMap.CONTROL, "start, done, idle, ready, auto-restart");
    offset("GIE", AxiMap.GLOBAL_INTERRUPT_ENABLE, "global interrupt enable");
    offset("IER", AxiMap.INTERRUPT_ENABLE, "interrupt enable: done, ready");
    offset("ISR", AxiMap.INTERRUPT_STATUS, "interrupt status; writing 1 toggles a bit");
    for (AxiMap.Field field : map.fields()) {
      if (field instanceof AxiMap.AddressField address) {
        address(address);
      } else {
        value((AxiMap.ValueField) field);
      }
    }
    offset("BUS_ERROR", map.errorOffset(), "what went wrong on the bus in the last call");
    try {
      return Template.fill(
          DriverHeader.class,
          "driver.h",
          Map.of("name", name, "NAME", macro, "offsets", offsets, "functions", functions));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String offset(String register, int offset, String comment) {
    String symbol = macro + "_" + register;
    offsets.append(
        String.format(Locale.ROOT, "#define %s 0x%02x /* %s */\n", symbol, offset, comment));
    return symbol;
  }

  /** The C name keeps its case, which may be all that tells it from another. */
  private String offset(AxiMap.Field field, String comment) {
    String[] parts = field.name().split("_", 2);
    parts[0] = parts[0].toUpperCase(Locale.ROOT);
    return offset(String.join("_", parts), field.offset(), comment);
  }

  private void address(AxiMap.AddressField field) {
    BusArray array = field.array();
    String use =
        array.isUsed()
            ? "the address of " + array.bytes() + " bytes, a multiple of " + array.pieceBytes()
            : "an address that is not used";
    function(
        "void",
        accessor(field, "set"),
        ", uint64_t address",
        name + "_put(base, " + offset(field, use) + ", address, 2);");
  }

  private void value(AxiMap.ValueField field) {
    BusValue value = field.value();
    String at = offset(field, value.width() + (value.width() == 1 ? " bit" : " bits"));
    String accessor = accessor(field, field.isInput() ? "set" : "get");
    String place = "(base, " + at + ", ";
    Type type = value.scalar().type();
    String bits = "uint" + type.bytes() * Byte.SIZE + "_t";
    if (value.isAggregate()) {
      function(
          "void",
          accessor,
          field.isInput() ? ", const void *value" : ", void *value",
          name
              + (field.isInput() ? "_put_bytes" : "_take_bytes")
              + place
              + "value, "
              + value.bytes()
              + ");");
    } else if (!type.isFloat()) {
      String integer = value.scalar().signed() ? bits.substring(1) : bits;
      if (field.isInput()) {
        function(
            "void",
            accessor,
            ", " + integer + " value",
            name + "_put" + place + "(" + bits + ")value, " + field.words() + ");");
      } else {
        function(
            integer,
            accessor,
            "",
            "return (" + integer + ")" + name + "_take" + place + field.words() + ");");
      }
    } else {
      String real = type.equals(Type.F32) ? "float" : "double";
      if (field.isInput()) {
        function(
            "void",
            accessor,
            ", " + real + " value",
            bits + " bits;",
            "memcpy(&bits, &value, sizeof bits);",
            name + "_put" + place + "bits, " + field.words() + ");");
      } else {
        function(
            real,
            accessor,
            "",
            bits + " bits = (" + bits + ")" + name + "_take" + place + field.words() + ");",
            real + " value;",
            "memcpy(&value, &bits, sizeof value);",
            "return value;");
      }
    }
  }

  /**
   * {@code set_x} for {@code arg_x}, {@code get_p} for {@code out_p}; {@code result} and {@code
   * status} stay.
   */
  private static String accessor(AxiMap.Field field, String verb) {
    return field.name().replaceFirst("^(arg|out)_", verb + "_");
  }

  private void function(String type, String accessor, String parameters, String... statements) {
    functions.append(
        "\nstatic inline "
            + type
            + " "
            + name
            + "_"
            + accessor
            + "(uintptr_t base"
            + parameters
            + ") {\n");
    Arrays.stream(statements)
        .forEach(statement -> functions.append("  ").append(statement).append('\n'));
    functions.append("}\n");
  }
}
