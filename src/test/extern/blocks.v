module mul(input clk, input [15:0] a, input [15:0] b, output reg [31:0] p);
  reg signed [31:0] first, second;
  always @(posedge clk) begin
    first <= $signed(a) * $signed(b);
    second <= first;
    p <= second;
  end
endmodule

// Reads its input twice, in the cycles of the start and the next.
module triple(input clk, input go, input [15:0] x, output reg [15:0] y);
  always @(posedge clk) y <= go ? x : y + x + x;
endmodule

module total(input clk, input rst, input en, input [15:0] x, output [15:0] y);
  reg [15:0] sum;
  assign y = sum + sum + x;
  always @(posedge clk) if (rst) sum <= 16'd1; else if (en) sum <= y;
endmodule

module last(input clk, input rst, input en, input [15:0] x, output reg [15:0] y);
  always @(posedge clk) if (rst) y <= 16'd9; else if (en) y <= x;
endmodule

// Takes as many cycles as its input's two lowest bits say.
module slow(input clk, input rst,
            input x_valid, output x_ready, input [15:0] x_data,
            output y_valid, input y_ready, output reg [15:0] y_data);
  reg busy;
  reg [1:0] left;
  assign x_ready = !busy;
  assign y_valid = busy && left == 2'd0;
  always @(posedge clk)
    if (rst) begin busy <= 1'b0; y_data <= 16'd0; end
    else if (!busy) begin
      busy <= x_valid;
      left <= x_data[1:0];
      if (x_valid) y_data <= y_data + y_data + x_data;
    end
    else if (left != 2'd0) left <= left - 2'd1;
    else if (y_ready) busy <= 1'b0;
endmodule

// Stops answering once it has been left alone for fifteen cycles.
module drowsy(input clk, input rst,
              input x_valid, output x_ready, input [15:0] x_data,
              output reg y_valid, input y_ready, output reg [15:0] y_data);
  reg [3:0] idle;
  assign x_ready = !y_valid;
  always @(posedge clk)
    if (rst) begin idle <= 4'd0; y_valid <= 1'b0; y_data <= 16'd0; end
    else begin
      if (idle != 4'd15) idle <= x_valid ? 4'd0 : idle + 4'd1;
      if (x_ready) y_data <= x_data;
      y_valid <= x_ready ? x_valid && idle != 4'd15 : !y_ready;
    end
endmodule
