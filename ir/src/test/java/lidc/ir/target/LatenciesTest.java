package lidc.ir.target;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatenciesTest {
  @Test
  void aLatencyCoversItsWholeFamily() {
    Latencies latencies = Latencies.parse("mul=1,div=35,fadd=6,dadd=12,fcmp=0,mul=4");

    assertThat(latencies.of(Opcode.SMULH, Type.I32)).hasValue(4);
    assertThat(latencies.of(Opcode.UREM, Type.I64)).hasValue(35);
    assertThat(latencies.of(Opcode.FSUB, Type.F32)).hasValue(6);
    assertThat(latencies.of(Opcode.FSUB, Type.F64)).hasValue(12);
    assertThat(latencies.of(Opcode.FLT, Type.F32)).hasValue(0);
    assertThat(latencies.of(Opcode.FLT, Type.F64)).isEmpty();
    assertThat(latencies.of(Opcode.ADD, Type.I32)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "mul, expected OP=N",
    "'mul=4,', expected OP=N",
    "add=1, choose from: mul div fadd",
    "mul=-1, whole number",
    "mul=1000, whole number",
    "mul=99999999999, whole number"
  })
  void explainsWhatIsWrong(String text, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Latencies.parse(text))
        .withMessageContaining(message);
  }
}
