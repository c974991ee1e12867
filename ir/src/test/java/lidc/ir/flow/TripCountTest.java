package lidc.ir.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TripCountTest {
  private static long tripsOf(String type, long first, String update, String test) {
    Function function =
        CdfgParser.parseFunction(
            """
            func @f(%%n: %1$s) {
            entry:
              jump head
            head:
              %%i = phi %1$s [entry: %2$s], [head: %%next]
              %%next = %3$s
              %%more = %4$s
              branch %%more, head, exit
            exit:
              return
            }
            """
                .formatted(type, first, update, test));
    return TripCount.of(LoopForest.of(function).outermostFirst().get(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          i32 |    0 | add i32 %i, 1  | slt %next, 1000       | 1000
          i32 |    0 | add i32 %i, 3  | sle %next, 999        | 334
          i32 |  999 | sub i32 %i, 1  | sle 0, %next          | 1000
          i32 |    0 | add i32 %i, 2  | ne %i, 998            | 500
          i32 |    7 | add i32 %i, 1  | slt %next, 3          | 1
          i10 |    0 | add i10 %i, 1  | ne %next, 0           | 1024
          i64 |    0 | add i64 %i, 1  | ult %next, 5000000000 | 5000000000
          i32 |  128 | lshr i32 %i, 1 | ne %next, 0           | 8
          i32 |    0 | add i32 %i, 1  | slt %next, %n         | 0
          i32 |    0 | add i32 %i, 2  | ne %next, 999         | 0
          i32 |    0 | add i32 %i, 1  | sle %next, 2147483647 | 0
          i64 |    0 | add i64 %i, 1  | ne %next, 0           | 0
          """)
  void countsTheRunsOfTheBody(String type, long first, String update, String test, long trips) {
    assertThat(tripsOf(type, first, update, test)).isEqualTo(trips);
  }

  @ParameterizedTest
  @EnumSource(names = {"EQ", "NE", "SLT", "SLE", "ULT", "ULE"})
  void agreesWithRunningEveryThreeBitLoop(Opcode opcode) {
    Type type = Type.integer(3);
    for (int bits = 0; bits < 512; bits++) {
      int first = bits & 7;
      int step = (bits >> 3) & 7;
      int bound = bits >> 6;
      long expected =
          LongStream.rangeClosed(1, 8)
              .filter(
                  k ->
                      Arithmetic.evaluate(opcode, Type.I1, type, (first + k * step) & 7, bound, 0)
                          == 0)
              .findFirst()
              .orElse(TripCount.UNKNOWN);
      assertThat(tripsOf("i3", first, "add i3 %i, " + step, opcode.mnemonic() + " %next, " + bound))
          .as("from %d by %d to %d", first, step, bound)
          .isEqualTo(expected);
    }
  }
}
