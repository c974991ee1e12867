package lidc.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ControlCommandTest {
  @Test
  void cellsCountAsTheLutsAndFlipFlopsThatTheyTake() {
    String statistics =
        """
           Number of cells:   60
             BUFG              1
             CARRY4            2
             FDRE             30
             INV               1
             LUT3              7
             RAM32M            3
             RAM64X1D          5
             RAMB18E1          1
             SRL16E            9
             Echo__add         1
        """;
    assertThat(new Synthesis(statistics).luts()).isEqualTo(1 + 7 + 12 + 10 + 9);
    assertThat(new Synthesis(statistics).flipFlops()).isEqualTo(30);
  }

  @Test
  void aWrapperOfACoreCountsAsAShell() {
    String verilog =
        """
        module S (a);
          S__mul_credits3 core (a);
          S__add mix_core (a);
          S__relay link (a);
        endmodule
        module S__mul_credits3 (a);
          S__mul core (a);
        endmodule
        """;
    assertThat(ControlCommand.cores(verilog)).containsExactly("S__add", "S__mul");
  }
}
