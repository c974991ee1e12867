package lidc.ir.ports;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Signature.Passing;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortMapTest {
  private static final Signature.Origin ORIGIN = new Signature.FromParameter(0);

  @Test
  void namesAndSizesEveryPort() {
    var signature =
        new Signature(
            "f",
            List.of(scalar("x", Type.I8, Passing.VALUE), scalar("p", Type.I64, Passing.REFERENCE)),
            List.of(scalar("f", Type.I1, Passing.VALUE), scalar("p", Type.I64, Passing.REFERENCE)),
            List.of(array("a", 100, true, false), array("b", 0, false, true)));

    assertThat(PortMap.of(signature).pins())
        .map(pin -> pin.direction() + " " + pin.name() + " " + pin.width())
        .containsExactly(
            "IN start_valid 1",
            "OUT start_ready 1",
            "IN arg_x 8",
            "IN arg_p 64",
            "OUT done_valid 1",
            "IN done_ready 1",
            "OUT result 1",
            "OUT out_p 64",
            "OUT a_ren 1",
            "OUT a_raddr 7",
            "IN a_rdata 16",
            "OUT b_wen 1",
            "OUT b_waddr 32",
            "OUT b_wdata 16");
  }

  @Test
  void aClashGetsAnUnderscore() {
    var signature =
        new Signature(
            "f",
            List.of(scalar("ren", Type.I8, Passing.VALUE)),
            List.of(),
            List.of(array("arg", 1, true, false)));

    assertThat(PortMap.of(signature).pins())
        .map(Pin::name)
        .contains("arg_ren", "arg_ren_", "arg_raddr");
  }

  @ParameterizedTest
  @CsvSource({"fir, fir", "table, table_", "logic, logic_", "clk, clk_", "result, result_"})
  void theModuleAvoidsKeywordsAndPorts(String function, String module) {
    var result = scalar(function, Type.I32, Passing.VALUE);
    var signature = new Signature(function, List.of(), List.of(result), List.of());

    assertThat(PortMap.of(signature).moduleName()).isEqualTo(module);
  }

  private static Signature.Scalar scalar(String name, Type type, Passing passing) {
    return new Signature.Scalar(name, type, true, passing, ORIGIN);
  }

  private static Signature.Array array(String name, long depth, boolean read, boolean written) {
    var memory = new Memory(name, Memory.Kind.OUTSIDE, 16, depth, new long[0], Location.NONE);
    var shape = new Shape(Shape.Form.ARRAY, Type.I16, true, 2, depth);
    return new Signature.Array(memory, shape, read, written, ORIGIN);
  }
}
