// Drives clip.c by the documented port rules alone. It stalls both handshakes, and gives every
// input X outside the cycles in which it is promised.
module clip_bench;
  localparam CALLS = 12;

  reg clk = 0, rst = 1, start_valid = 0, done_ready = 0;
  reg [7:0] count = 8'bx;
  reg [31:0] limit = 32'bx, clipped = 32'bx, out_rdata = 32'bx;
  reg [15:0] in_rdata = 16'bx;
  wire start_ready, done_valid, in_ren, out_ren, out_wen;
  wire [3:0] in_raddr, out_raddr, out_waddr;
  wire [31:0] result, out_clipped, out_wdata;

  clip kernel (
      .clk(clk), .rst(rst),
      .start_valid(start_valid), .start_ready(start_ready),
      .arg_count(count), .arg_limit(limit), .arg_clipped(clipped),
      .done_valid(done_valid), .done_ready(done_ready),
      .result(result), .out_clipped(out_clipped),
      .in_ren(in_ren), .in_raddr(in_raddr), .in_rdata(in_rdata),
      .out_ren(out_ren), .out_raddr(out_raddr), .out_rdata(out_rdata),
      .out_wen(out_wen), .out_waddr(out_waddr), .out_wdata(out_wdata));

  reg signed [15:0] in_words[0:9];
  integer out_words[0:9], expected_words[0:9];
  integer seed = 7, call, i, value, expected_result, expected_clipped;
  reg running = 0, offered = 0;
  reg [63:0] offer;

  always #5 clk = !clk;

  task check(input holds, input [8*48:1] rule);
    if (holds !== 1'b1) begin
      $display("FAULT at %0t: %0s", $time, rule);
      $finish;
    end
  endtask

  // The two memories.
  always @(posedge clk) begin
    in_rdata <= in_ren ? in_words[in_raddr] : 16'bx;
    out_rdata <= out_ren && !(out_wen && out_waddr == out_raddr) ? out_words[out_raddr] : 32'bx;
    if (out_wen) out_words[out_waddr] <= out_wdata;
  end

  // The rules that hold in every cycle.
  always @(posedge clk) begin
    check(^{start_ready, done_valid, in_ren, out_ren, out_wen} !== 1'bx, "control is known");
    if (rst) check(!start_ready && !done_valid, "handshakes are 0 in reset");
    if (rst || !running) check(!in_ren && !out_ren && !out_wen, "enables are 0 between calls");
    check(running ? !start_ready : !done_valid, "calls do not overlap");
    if (offered) check(done_valid && {result, out_clipped} === offer, "results are stable");
    offered <= done_valid && !done_ready;
    offer <= {result, out_clipped};
    if (start_valid && start_ready) running <= 1;
    if (done_valid && done_ready) running <= 0;
  end

  initial begin
    for (i = 0; i < 10; i = i + 1) begin
      out_words[i] = 100 * i;
      expected_words[i] = 100 * i;
    end
    @(negedge clk) rst = 0;
    for (call = 0; call < CALLS; call = call + 1) begin
      repeat ({$random(seed)} % 3) @(negedge clk);
      count = call % 11;
      limit = $random(seed) % 9;
      clipped = call;
      expected_result = call;
      expected_clipped = call;
      for (i = 0; i < 10; i = i + 1) in_words[i] = $random(seed) % 200;
      for (i = 0; i < count; i = i + 1) begin
        value = in_words[i] * $signed(limit) + expected_words[i];
        expected_clipped = expected_clipped + (value > 1000);
        expected_words[i] = value > 1000 ? 1000 : value;
        expected_result = expected_result + expected_words[i];
      end

      start_valid = 1;
      while (!running) @(negedge clk);
      start_valid = 0;
      {count, limit, clipped} = 72'bx;
      while (running) begin
        done_ready = {$random(seed)} % 3 == 0;
        @(negedge clk);
      end
      done_ready = 0;

      check(offer === {expected_result, expected_clipped}, "the results are right");
      for (i = 0; i < 10; i = i + 1) check(out_words[i] === expected_words[i], "out is right");
    end
    $display("%0d calls are right", CALLS);
    $finish;
  end

  initial #200000 check(0, "the calls end");
endmodule
