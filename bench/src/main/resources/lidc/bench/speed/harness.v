// Runs a design in Icarus for +cycles=N cycles.
module harness;
  reg clk = 0, rst = 1;
  reg [63:0] data = 1;
  integer cycles;

  peer top (.clk(clk), .rst(rst) DRIVE);

  initial begin
    if (!$value$plusargs("cycles=%d", cycles)) $finish;
    repeat (cycles + 1) begin
      #1 clk = 1;
      #1 {clk, rst} = 0;
      data = data * 64'd6364136223846793005 + 1;
    end
    $finish;
  end
endmodule
