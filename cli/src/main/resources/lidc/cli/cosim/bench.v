// The test bench of a cosimulation. VerilogBench fills the holes for one design's ports.
`timescale 1ns / 1ns

`ifdef VERILATOR
`define NOISE {$random, $random}
`define UNKNOWN(value) 1'b0
module @{bench} (input wire clk);
`else
`ifdef NETLIST
`define NOISE {$random, $random}
`else
`define NOISE 64'bx
`endif
`define UNKNOWN(value) ((^value) === 1'bx)
module @{bench};
  reg clk = 0;
  always #5 clk = !clk;
`endif

  localparam LATENCY = @{latency};

  reg resetting = 1;
  reg stopped = 0;
  reg has_call = 0;  // A call has been loaded, and has not ended.
  reg offering = 0;  // start_valid is high.
  reg started = 0;   // Start has been transferred.
  reg finished = 0;  // done_valid has risen.
  reg [63:0] cycle = 0;
  reg [63:0] cycles, start_delay, done_delay, deadline, number;
  integer oldest = 0;  // The reads in flight are a ring; this entry is shown now.
  integer report, index, matched;
  // Unless it is public, version 5.006 of the tool makes a local of a handle that only $fscanf uses.
  integer vectors /* verilator public */;
  @{declarations}

  @{design} circuit (
    @{connections}
    .clk(clk)
  );

  task broken(input [8 * 32 - 1:0] violation, input [31:0] pin);
    begin
      if (!stopped) $fdisplay(report, "broken\n%0s\n%0h\n%0h", violation, pin, cycle);
      stopped = 1;
    end
  endtask

  task read_number;
    begin
      matched = $fscanf(vectors, "%h", number);
      if (matched != 1) begin
        stopped = 1;
        number = 0;
      end
    end
  endtask

  task load_call;
    begin
      read_number; has_call = number != 0;
      started = 0;
      finished = 0;
      if (has_call) begin
        read_number; start_delay = number;
        read_number; done_delay = number;
        @{load}
        read_number; deadline = cycle + number;
      end
    end
  endtask

`ifdef WAVEFORM
  initial begin
    $dumpfile(`WAVEFORM);
    $dumpvars(0, circuit);
  end
`endif

  always @(posedge clk) begin
    if (cycle == 0) begin
      vectors = $fopen("@{vectors}", "r");
      report = $fopen("@{report}", "w");
      @{in_reset}
    end else begin
      @{always}
      if (started) begin
        @{during_call}
      end else begin
        @{between_calls}
      end
      @{serve}
      oldest = oldest + 1 == LATENCY ? 0 : oldest + 1;

      if (!has_call) begin
        if (!stopped) $fdisplay(report, "end");
        stopped = 1;
      end else if (!started) begin
        started = offering && pin_start_ready;
        cycles = 1;
      end else if (!finished) begin
        cycles = cycles + 1;
        finished = pin_done_valid;
        if (finished) begin
          @{at_done}
        end
      end

      if (finished) begin
        @{while_done}
        if (!pin_done_ready) done_delay = done_delay - 1;
      end
    end

    if (!stopped && finished && pin_done_ready) begin
      $fdisplay(report, "call\n%0h", cycles);
      @{print}
    end
    if (!stopped && (cycle == 0 || (finished && pin_done_ready))) load_call;
    if (!stopped && has_call && cycle > deadline) begin
      $fdisplay(report, "late");
      stopped = 1;
    end

    offering = has_call && !started && start_delay == 0;
    if (start_delay != 0) start_delay = start_delay - 1;
    resetting <= 0;
    pin_start_valid <= offering;
    pin_done_ready <= has_call && done_delay == 0;
    @{drive}
    cycle = cycle + 1;
    if (stopped) begin
      $fclose(vectors);
      $fclose(report);
      $finish;
    end
  end
endmodule
