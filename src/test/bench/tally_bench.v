// Prints the results of two calls, and of two more after a reset.
module bench;
  reg clk = 0, rst = 1, start_valid = 0;
  wire start_ready, done_valid;
  wire [31:0] result;
  always #1 clk = !clk;

  tally top (.clk(clk), .rst(rst), .start_valid(start_valid), .start_ready(start_ready), .arg_i(32'd4),
             .done_valid(done_valid), .done_ready(1'b1), .result(result));

  initial begin
    repeat (2) begin
      rst <= 1;
      @(posedge clk) rst <= 0;
      repeat (2) begin
        start_valid <= 1;
        @(posedge clk) while (!start_ready) @(posedge clk);
        start_valid <= 0;
        @(posedge clk) while (!done_valid) @(posedge clk);
        $display("%0d", result);
      end
    end
    $finish;
  end
endmodule
