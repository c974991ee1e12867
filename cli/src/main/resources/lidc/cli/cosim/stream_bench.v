// A test bench that knows no protocol. It replays the inputs of the built-in simulator's run, one line for
// each instant at which a clock rises, and reports the outputs. PinCosimulation fills the holes.
`timescale 1ns / 1ns

`ifdef VERILATOR
`define UNPROMISED(value) value
module @{bench} (input wire clk);
`else
`ifdef NETLIST
`define UNPROMISED(value) value
`else
`define UNPROMISED(value) (value ^ 64'bx)
`endif
module @{bench};
  reg clk = 0;
  always #5 clk = !clk;
`endif

  reg [@{last_input}:0] line, applied = @{idle};
  reg [@{last_clock}:0] clocks = 0;
  reg rising = 0;
  integer report, matched;
  // Unless it is public, version 5.006 of the tool makes a local of a handle that only $fscanf uses.
  integer vectors /* verilator public */;
  @{declarations}

  @{design} circuit (
    @{connections}
  );

  initial begin
    vectors = $fopen("vectors.txt", "r");
    report = $fopen("report.txt", "w");
`ifdef WAVEFORM
`ifndef VERILATOR
    $dumpfile(`WAVEFORM);
    $dumpvars(0, circuit);
`endif
`endif
  end

  // Inputs change while all clocks are low.
  always @(posedge clk) begin
    rising <= !rising;
    if (rising) begin
      $fdisplay(report, "%b", {@{outputs}});
      clocks <= applied[@{last_clock}:0];
    end else begin
      matched = $fscanf(vectors, "%b", line);
      clocks <= 0;
      applied <= line;
      if (matched != 1) begin
        $fclose(report);
        $finish;
      end
    end
  end
endmodule
