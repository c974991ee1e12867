// A UART of 8 data bits, no parity and one stop bit. A bit lasts CYCLES clock cycles.
`default_nettype none

// Raises valid for one cycle with each byte that has a stop bit.
module uart_receiver #(parameter CYCLES = 104) (
  input  wire       clk,
  input  wire       rst,
  input  wire       rx,
  output reg        valid,
  output reg  [7:0] data
);
  reg [2:0] seen;  // two stages against metastability, and one to find the falling edge
  reg [3:0] bits_left;
  reg [$clog2(CYCLES)-1:0] timer;
  wire line = seen[1];

  always @(posedge clk) begin
    seen <= {seen[1:0], rx};
    valid <= 0;
    if (rst) begin
      bits_left <= 0;
    end else if (bits_left == 0) begin
      timer <= CYCLES / 2 - 1;  // sample in the middle of each bit
      if (seen[2] && !line) bits_left <= 10;
    end else if (timer != 0) begin
      timer <= timer - 1;
    end else begin
      timer <= CYCLES - 1;
      bits_left <= bits_left == 10 && line ? 0 : bits_left - 1;  // a glitch is no start bit
      if (bits_left == 1) valid <= line;
      else data <= {line, data[7:1]};
    end
  end
endmodule

// Takes a byte when valid and ready are both high.
module uart_sender #(parameter CYCLES = 104) (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  output wire       ready,
  input  wire [7:0] data,
  output wire       tx
);
  reg [8:0] inverted = 0;  // an iCE40 powers up with zeros, and the line must rest at 1
  reg [3:0] bits_left;
  reg [$clog2(CYCLES)-1:0] timer;

  assign ready = bits_left == 0;
  assign tx = !inverted[0];

  always @(posedge clk) begin
    timer <= ready || timer == 0 ? CYCLES - 1 : timer - 1;
    if (rst) begin
      bits_left <= 0;
      inverted <= 0;
    end else if (valid && ready) begin
      bits_left <= 10;
      inverted <= ~{data, 1'b0};
    end else if (!ready && timer == 0) begin
      bits_left <= bits_left - 1;
      inverted <= inverted >> 1;
    end
  end
endmodule

`default_nettype wire
