// Joins collatz() to a serial terminal. Digits build up the argument, and any other character makes
// the call. The answer is three digits and a line end. What comes while the LED is lit is dropped.
`default_nettype none

module top #(parameter CLOCK_HZ = 12_000_000, parameter BAUD = 115_200) (
  input  wire clk,
  input  wire rx,
  output wire tx,
  output wire led
);
  localparam CYCLES = (CLOCK_HZ + BAUD / 2) / BAUD;

  // The board has no reset button. An iCE40's block RAM needs some cycles after power-up.
  reg [6:0] age = 0;
  wire rst = !age[6];
  always @(posedge clk) age <= age + rst;

  wire       received;
  wire [7:0] character;
  uart_receiver #(CYCLES) receiver (.clk(clk), .rst(rst), .rx(rx), .valid(received), .data(character));

  reg  [31:0] digits;
  reg         has_digits, start_valid, busy;
  reg  [2:0]  sent;
  wire        start_ready, done_valid, sender_ready;
  wire [31:0] result;

  // The result holds until done_ready, so it needs no register here.
  wire done_ready = sender_ready && sent == 4;
  collatz kernel (
    .clk(clk), .rst(rst),
    .start_valid(start_valid), .start_ready(start_ready), .arg_digits(digits),
    .done_valid(done_valid), .done_ready(done_ready), .result(result)
  );

  wire [7:0] answer = sent == 0 ? {4'h3, result[11:8]}
                    : sent == 1 ? {4'h3, result[7:4]}
                    : sent == 2 ? {4'h3, result[3:0]}
                    : sent == 3 ? 8'h0d : 8'h0a;
  uart_sender #(CYCLES) sender (
    .clk(clk), .rst(rst), .valid(done_valid), .ready(sender_ready), .data(answer), .tx(tx)
  );

  always @(posedge clk) begin
    if (received && !busy) begin
      if (character >= "0" && character <= "9") begin
        digits <= {digits[27:0], character[3:0]};
        has_digits <= 1;
      end else if (has_digits) begin
        start_valid <= 1;
        busy <= 1;
      end
    end
    if (start_valid && start_ready) start_valid <= 0;
    if (done_valid && sender_ready) sent <= sent + 1;
    if (rst || done_valid && done_ready) begin
      digits <= 0;
      has_digits <= 0;
      start_valid <= 0;
      busy <= 0;
      sent <= 0;
    end
  end

  assign led = busy;
endmodule

`default_nettype wire
