// Plays a serial terminal on the pins of top: types each of +numbers=N,N,... on a line, and prints
// the answer. It knows nothing of the design but its clock and baud rate.
`timescale 1ns / 1ps

module terminal #(parameter MHZ = 12);
  localparam real BIT = 1e9 / 115_200;

  reg clk = 0, rx = 1;
  wire tx, led;
  top board (.clk(clk), .rx(rx), .tx(tx), .led(led));
  always #(500.0 / MHZ) clk = !clk;

  task send(input [7:0] character);
    integer i;
    reg [9:0] frame;
    begin
      frame = {1'b1, character, 1'b0};
      for (i = 0; i < 10; i = i + 1) begin
        rx = frame[i];
        #BIT;
      end
    end
  endtask

  reg [7:0] heard;
  integer place, answers = 0;
  always @(negedge tx) if ($time > 0) begin
    #(BIT / 2);
    for (place = 0; place < 8; place = place + 1) #BIT heard[place] = tx;
    #BIT if (tx !== 1) $fatal(1, "no stop bit");
    if (heard != 8'h0d) $write("%c", heard);
    if (heard == 8'h0a) answers = answers + 1;
  end

  reg [8*256-1:0] numbers;
  reg [7:0] next;
  integer at, asked = 0;
  initial begin
    if (!$value$plusargs("numbers=%s", numbers)) $fatal(1, "give +numbers=N,N,...");
    #(2 * BIT);
    for (at = 255; at >= -1; at = at - 1) begin
      next = at < 0 ? "," : numbers[8*at+:8];
      if (next == ",") begin
        $write(": ");
        send(8'h0d);
        send(8'h0a);
        asked = asked + 1;
        repeat (1000) if (answers < asked) #BIT;
        if (answers < asked) $fatal(1, "no answer");
      end else if (next != 0) begin
        $write("%c", next);
        send(next);
      end
    end
    $finish;
  end
endmodule
