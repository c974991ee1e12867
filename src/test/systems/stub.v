// Adds 1, and gives X in every cycle but the one of its contract; also if its input is not held.
module stub #(
  parameter LATENCY = 1,
  parameter HOLD = 1
) (
  input  wire clk,
  input  wire rst,
  input  wire go,
  input  wire [7:0] a,
  output wire [7:0] y
);
  reg [LATENCY:1] busy;
  reg [8*LATENCY+7:8] words;
  wire [LATENCY:0] started = {busy, go};
  wire [8*LATENCY+7:0] seen = {words, a};
  always @(posedge clk) begin
    busy <= rst ? 0 : started[LATENCY-1:0];
    words <= seen[8*LATENCY-1:0];
  end
  // The input of the last cycle in which it must be held.
  assign y = started[LATENCY] ? seen[8*(LATENCY-HOLD+1) +: 8] + 8'd1 : 8'bx;
endmodule
