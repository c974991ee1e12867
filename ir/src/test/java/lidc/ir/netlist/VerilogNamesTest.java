package lidc.ir.netlist;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerilogNamesTest {
  @ParameterizedTest
  @CsvSource({
    "sum, sum",
    "input, input_",
    "logic, logic_",
    "vector, vector_",
    "for.line12, for_line12",
    "3mm, _3mm",
    "a$é, a__"
  })
  void makesANameLegal(String name, String legal) {
    assertThat(VerilogNames.legal(name)).isEqualTo(legal);
  }
}
