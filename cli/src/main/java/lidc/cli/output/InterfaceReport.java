package lidc.cli.output;

import java.util.stream.Stream;
import lidc.cli.bus.BusDesign;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusOptions;
import lidc.ir.bus.BusPlan;
import lidc.ir.bus.EspMap;
import org.jspecify.annotations.Nullable;

/** A bus interface, for programs: its registers, or its memory, and how each array is buffered. */
final class InterfaceReport {
  private InterfaceReport() {}

  static Json json(@Nullable BusDesign bus) {
    if (bus == null) {
      return new Json().with("kind", BusOptions.Protocol.RAM.word());
    }
    BusPlan plan = bus.map().plan();
    Json json =
        new Json()
            .with("kind", plan.options().protocol().word())
            .with("width", plan.options().width())
            .with("arrays", plan.usedArrays().stream().map(InterfaceReport::array).toList());
    if (bus.map() instanceof AxiMap axi) {
      Stream<Json> fields =
          axi.fields().stream()
              .map(field -> at(field.name(), field.offset()).with("width", field.width()));
      Json error = at("bus_error", axi.errorOffset()).with("width", AxiMap.MISALIGNED + 1);
      json.with("registers", Stream.concat(fields, Stream.of(error)).toList());
    } else if (bus.map() instanceof EspMap esp) {
      json.with(
          "memory",
          esp.layout().stream()
              .map(each -> at(each.name(), each.offset()).with("bytes", each.bytes()))
              .toList());
    }
    return json;
  }

  private static Json at(String name, long offset) {
    return new Json().with("name", name).with("offset", offset);
  }

  private static Json array(BusArray array) {
    return new Json()
        .with("name", array.name())
        .with("buffering", array.isPingPong() ? "ping-pong" : "whole")
        .with("local_elements", array.chunk())
        .with("alignment", array.pieceBytes());
  }
}
