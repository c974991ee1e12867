// Arithmetic blocks in the style of a vendor's: a fixed latency, and no way to stall.

module delay_line #(
  parameter W = 1,
  parameter STAGES = 1
) (
  input  wire clk,
  input  wire [W-1:0] d,
  output wire [W-1:0] q
);
  reg [W-1:0] stage [0:STAGES-1];
  integer i;
  always @(posedge clk) begin
    stage[0] <= d;
    for (i = 1; i < STAGES; i = i + 1) stage[i] <= stage[i-1];
  end
  assign q = stage[STAGES-1];
endmodule

module adder #(
  parameter W = 16,
  parameter STAGES = 2
) (
  input  wire clk,
  input  wire [W-1:0] a,
  input  wire [W-1:0] b,
  output wire [W-1:0] sum
);
  delay_line #(.W(W), .STAGES(STAGES)) result (.clk(clk), .d(a + b), .q(sum));
endmodule

module multiplier #(
  parameter W = 16,
  parameter STAGES = 4
) (
  input  wire clk,
  input  wire [W-1:0] a,
  input  wire [W-1:0] b,
  output wire [W-1:0] product
);
  delay_line #(.W(W), .STAGES(STAGES)) result (.clk(clk), .d(a * b), .q(product));
endmodule

// A module that can be frozen: the running sum of its input.
module accumulator #(
  parameter W = 16
) (
  input  wire clk,
  input  wire rst,
  input  wire en,
  input  wire [W-1:0] x,
  output reg  [W-1:0] total
);
  always @(posedge clk) begin
    if (rst) total <= 0;
    else if (en) total <= total + x;
  end
endmodule
