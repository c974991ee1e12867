// A processor, a design, and the axi_ram of verilog-axi. AxiCommand defines the macros, and writes
// the steps and each call's memory before and after it.
`timescale 1ns / 1ps

module bench;
  localparam BYTES = 1 << `ADDRESS_WIDTH, LANES = `WIDTH / 8;

  reg clk = 0, rst = 1;
  always #5 clk = !clk;

  reg awvalid = 0, wvalid = 0, arvalid = 0;
  reg [31:0] offset, word;
  wire awready, wready, bvalid, arready, rvalid, interrupt;
  wire [31:0] rdata;

  `define ADDRESS(P, C) .P``C``id(C``_id), .P``C``len(C``_len), .P``C``size(C``_size), \
    .P``C``burst(C``_burst), .P``C``lock(C``_lock), .P``C``cache(C``_cache), .P``C``prot(C``_prot), \
    .P``C``valid(C``_valid), .P``C``ready(C``_ready)
  `define BUS(P) `ADDRESS(P, aw), `ADDRESS(P, ar), \
    .P``wdata(w_data), .P``wstrb(w_strb), .P``wlast(w_last), .P``wvalid(w_valid), .P``wready(w_ready), \
    .P``bid(b_id), .P``bresp(b_resp), .P``bvalid(b_valid), .P``bready(b_ready), \
    .P``rid(r_id), .P``rdata(r_data), .P``rresp(r_resp), .P``rlast(r_last), .P``rvalid(r_valid), .P``rready(r_ready)
  wire aw_id, aw_lock, aw_valid, aw_ready, ar_id, ar_lock, ar_valid, ar_ready;
  wire w_last, w_valid, w_ready, b_id, b_valid, b_ready, r_id, r_last, r_valid, r_ready;
  wire [63:0] aw_addr, ar_addr;
  wire [7:0] aw_len, ar_len;
  wire [3:0] aw_cache, ar_cache;
  wire [2:0] aw_size, ar_size, aw_prot, ar_prot;
  wire [1:0] aw_burst, ar_burst, b_resp, r_resp;
  wire [`WIDTH-1:0] w_data, r_data;
  wire [LANES-1:0] w_strb;

  design_under_test circuit (
    .clk(clk), .rst(rst), .interrupt_(interrupt),
    .s_axi_control_awaddr(offset), .s_axi_control_awvalid(awvalid), .s_axi_control_awready(awready),
    .s_axi_control_wdata(word), .s_axi_control_wstrb(4'hf), .s_axi_control_wvalid(wvalid), .s_axi_control_wready(wready),
    .s_axi_control_bvalid(bvalid), .s_axi_control_bready(1'b1),
    .s_axi_control_araddr(offset), .s_axi_control_arvalid(arvalid), .s_axi_control_arready(arready),
    .s_axi_control_rdata(rdata), .s_axi_control_rvalid(rvalid), .s_axi_control_rready(1'b1),
    .m_axi_gmem_awaddr(aw_addr), .m_axi_gmem_araddr(ar_addr), `BUS(m_axi_gmem_));

  axi_ram #(.DATA_WIDTH(`WIDTH), .ADDR_WIDTH(`ADDRESS_WIDTH), .ID_WIDTH(1), .PIPELINE_OUTPUT(`WIDTH == 64)) ram (
    .clk(clk), .rst(rst),
    .s_axi_awaddr(aw_addr[`ADDRESS_WIDTH-1:0]), .s_axi_araddr(ar_addr[`ADDRESS_WIDTH-1:0]), `BUS(s_axi_));

  integer edges = 0, cycles = 0, bursts = 0, i;
  reg [7:0] image[0:BYTES-1];

  task burst(input [63:0] address, input [7:0] length);
    begin
      bursts = bursts + 1;
      if (address[11:0] + (length + 1) * LANES > 4096) $fatal(1, "error: the burst at %h crosses 4 KB", address);
    end
  endtask

  always @(posedge clk) begin
    edges = edges + 1;
    if (edges > `MOST_EDGES) $fatal(1, "error: no end after %0d cycles", edges);
    if (aw_valid && aw_ready) burst(aw_addr, aw_len);
    if (ar_valid && ar_ready) burst(ar_addr, ar_len);
  end

  task set(input [31:0] at, input [31:0] value);
    begin
      {offset, word, awvalid, wvalid} <= {at, value, 2'b11};
      @(posedge clk);
      while (!bvalid) begin
        if (awready) awvalid <= 0;
        if (wready) wvalid <= 0;
        @(posedge clk);
      end
    end
  endtask

  task get(input [31:0] at, input [31:0] value);
    begin
      {offset, arvalid} <= {at, 1'b1};
      @(posedge clk);
      while (!rvalid) begin
        if (arready) arvalid <= 0;
        @(posedge clk);
      end
      if (rdata !== value) $fatal(1, "error: the register at %0h is %h, not %h", at, rdata, value);
    end
  endtask

  task done;
    while (interrupt !== 1) begin
      cycles = cycles + 1;
      @(posedge clk);
    end
  endtask

  task read_image(input [255:0] file);
    begin
      for (i = 0; i < BYTES; i = i + 1) image[i] = 8'ha5;
      $readmemh(file, image);
    end
  endtask

  task fill(input [255:0] file);
    begin
      read_image(file);
      for (i = 0; i < BYTES; i = i + 1) ram.mem[i / LANES][i % LANES * 8 +: 8] = image[i];
    end
  endtask

  // All of the RAM, so that a byte written beside an array shows too.
  task compare(input [255:0] file);
    begin
      read_image(file);
      for (i = 0; i < BYTES; i = i + 1)
        if (ram.mem[i / LANES][i % LANES * 8 +: 8] !== image[i])
          $fatal(1, "error: the byte at %0h is %h, not %h", i, ram.mem[i / LANES][i % LANES * 8 +: 8], image[i]);
    end
  endtask

  initial begin
    repeat (2) @(posedge clk);
    rst <= 0;
    @(posedge clk);
    `include "steps.vh"
    $display("pass: %0d cycles, %0d bursts", cycles, bursts);
    $finish;
  end
endmodule
