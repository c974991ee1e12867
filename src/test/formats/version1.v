module delayed_sum #(parameter W = 8) (input clk, input [W-1:0] a, b, output reg [W-1:0] y);
  always @(posedge clk) y <= a + b;
endmodule

module plain_sum #(parameter W = 8) (input [W-1:0] a, b, output [W-1:0] y);
  assign y = a + b;
endmodule
