// Offers each token only after the answer to the one before, and sends that answer back.
module bench;
  reg clk = 0, rst = 1, start_valid = 1, in_tvalid = 1;
  reg [31:0] in_tdata = 1;
  wire start_ready, done_valid, in_tready, out_tvalid;
  wire [31:0] out_tdata;

  k circuit (
    .clk(clk), .rst(rst), .start_valid(start_valid), .start_ready(start_ready), .arg_n(32'd6),
    .done_valid(done_valid), .done_ready(1'b1),
    .in_tvalid(in_tvalid), .in_tready(in_tready), .in_tdata(in_tdata),
    .out_tvalid(out_tvalid), .out_tready(1'b1), .out_tdata(out_tdata)
  );

  always #5 clk = !clk;
  initial #5000 $finish;

  always @(posedge clk) begin
    rst <= 0;
    if (start_ready) start_valid <= 0;
    if (in_tready) in_tvalid <= 0;
    if (out_tvalid) begin
      $write("%0d ", out_tdata);
      in_tvalid <= 1;
      in_tdata <= out_tdata;
    end
    if (done_valid) begin
      $display("done");
      $finish;
    end
  end
endmodule
