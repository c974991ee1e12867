`timescale 1ns / 1ps
`default_nettype none

// Every operator, at any width. The ports carry W bits in the low end of three tokens.
module operators #(parameter W = 8) (
  input wire [149:0] a, input wire [149:0] b, output wire [149:0] y
);
  wire [W-1:0] p = a[W-1:0];
  wire [W-1:0] q = b[W-1:0] >> a[148:143];
  wire signed [W-1:0] s = p;
  wire signed [W-1:0] t = b[149] ? -q : q;
  wire [7:0] n = b[147:140] >> a[142:141];
  wire [7:0] chain;
  assign chain = {chain[6:0] & a[6:0] | b[6:0], a[9]};
  wire [149:0] window = a;
  wire signed [7:0] power = $signed(n[1:0]) ** $signed(p[2:0]);
  wire divides = q != 0 && W < 128; // Icarus can hang on wider quotients.
  reg [W-1:0] r;
  always @* begin
    case (a[4:0] ^ a[134:130])
      0: r = p + q;
      1: r = p - q;
      2: r = p * q;
      3: r = s * $signed(n);
      4: if (!divides) r = 0; else r = p / q;
      5: if (!divides) r = 0; else r = p % q;
      6: if (!divides) r = 0; else r = s / t;
      7: if (!divides) r = 0; else r = s % t;
      8: r = p << n;
      9: r = p >> n;
      10: r = s >>> n;
      11: r = s <<< n[2:0];
      12: r = {p < q, p <= q, p > q, p >= q, p == q, p != q};
      13: r = {s < t, s <= t, s > t, s >= t, s == $signed(n)};
      14: r = {&p[2:0], |q, ^p, ~^q, !q, p && q, p[0] || q};
      15: r = ~p ^ (p & q) ^ (p ~^ q) | n;
      16: r = -s;
      17: r = window[n[6:0] +: 9];
      18: begin r = p; r[n[1:0] +: 3] = q[2:0]; end
      19: r = p ** n[1:0];
      20: r = chain;
      21: r = {W{p[0]}};
      22: r = n[1:0] == 0 ? 0 : power;
      default: casez (n[2:0]) 3'b1??: r = p; 3'b01?: r = q; default: r = 5; endcase
    endcase
  end
  assign y = r;
endmodule

module counter #(parameter STEP = 1) (
  input wire clock, input wire clear_n, input wire step, output reg [69:0] count
);
  always @(posedge clock or negedge clear_n)
    if (!clear_n) count <= 70'h20_ffff_ffff_ffff_fff0;
    else if (step) count <= count + STEP;
endmodule

// Registers of each kind, and memories.
module stateful #(parameter STEP = 1) (
  input wire clock, input wire clear_n, input wire go,
  input wire [149:0] a, input wire [149:0] b, output wire [149:0] y
);
  wire [69:0] count;
  (* keep_hierarchy *) counter #(.STEP(STEP)) inner (clock, clear_n, go, count);

  reg [7:0] started = 8'h5a;
  reg [7:0] sum;
  reg [79:0] wide [3:8];
  reg [7:0] dual [0:3];
  reg [7:0] squares [0:15];
  reg [79:0] last = 0;
  integer i;
  initial begin
    for (i = 3; i <= 8; i = i + 1) wide[i] = i;
    for (i = 0; i < 4; i = i + 1) dual[i] = 0;
    for (i = 0; i < 16; i = i + 1) squares[i] = i * i;
  end
  always @(posedge clock) begin
    if (!clear_n) sum <= 3;
    else if (go) sum <= sum + squares[a[3:0]];
    if (go) begin
      started <= {started[6:0], started[7] ^ a[0]};
      if (a[8]) wide[a[13:10]][39:0] <= b[39:0];
      if (a[9]) wide[a[13:10]][79:40] <= b[79:40];
      last <= wide[4 + b[101:100]];
      dual[a[21:20]] <= b[7:0];
      if (a[22]) dual[a[24:23]] <= b[15:8];
    end
  end
  assign y = {count, last} ^ {dual[b[1:0]], sum, started, 60'd0};
endmodule
