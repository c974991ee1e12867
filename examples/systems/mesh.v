// A wormhole router that goes along X first, then along Y. It stores no flit: its links do.
// A head flit has its goal in bits 7:4 (Y) and 3:0 (X), and a tail flit has bit 16 set.

module router #(
  parameter X = 0,
  parameter Y = 0
) (
  input  wire clk,
  input  wire rst,
  input  wire from_west_valid,  output wire from_west_ready,  input  wire [31:0] from_west_data,
  input  wire from_east_valid,  output wire from_east_ready,  input  wire [31:0] from_east_data,
  input  wire from_south_valid, output wire from_south_ready, input  wire [31:0] from_south_data,
  input  wire from_north_valid, output wire from_north_ready, input  wire [31:0] from_north_data,
  input  wire from_core_valid,  output wire from_core_ready,  input  wire [31:0] from_core_data,
  output wire to_west_valid,    input  wire to_west_ready,    output wire [31:0] to_west_data,
  output wire to_east_valid,    input  wire to_east_ready,    output wire [31:0] to_east_data,
  output wire to_south_valid,   input  wire to_south_ready,   output wire [31:0] to_south_data,
  output wire to_north_valid,   input  wire to_north_ready,   output wire [31:0] to_north_data,
  output wire to_core_valid,    input  wire to_core_ready,    output wire [31:0] to_core_data
);
  localparam [4:0] WEST = 1, EAST = 2, SOUTH = 4, NORTH = 8, CORE = 16;

  wire [4:0] offered = {from_core_valid, from_north_valid, from_south_valid, from_east_valid, from_west_valid};
  wire [4:0] room = {to_core_ready, to_north_ready, to_south_ready, to_east_ready, to_west_ready};
  wire [159:0] flits = {from_core_data, from_north_data, from_south_data, from_east_data, from_west_data};

  reg [24:0] owners;  // For each output, the input whose packet is passing.
  reg [24:0] served;  // For each output, the input that had it last.
  reg [24:0] wants, grants;
  reg [4:0] in_packet, asking, later, sent, taken;
  reg [159:0] switched;
  integer i, o, k;

  function [4:0] route(input [7:0] goal);
    if (goal[3:0] != X[3:0]) route = {28'd0, goal[3:0]} + 1 > X + 1 ? EAST : WEST;
    else if (goal[7:4] != Y[3:0]) route = {28'd0, goal[7:4]} + 1 > Y + 1 ? NORTH : SOUTH;
    else route = CORE;
  endfunction

  always @* begin
    in_packet = owners[4:0] | owners[9:5] | owners[14:10] | owners[19:15] | owners[24:20];
    for (i = 0; i < 5; i = i + 1)
      wants[5*i +: 5] = offered[i] && !in_packet[i] ? route(flits[32*i +: 8]) : 5'd0;
    taken = 0;
    switched = 0;
    for (o = 0; o < 5; o = o + 1) begin
      for (i = 0; i < 5; i = i + 1) asking[i] = wants[5*i + o];
      // Round robin: the lowest input above the last one, or else the lowest of all.
      later = asking & ~(served[5*o +: 5] | (served[5*o +: 5] - 5'd1));
      if (later != 0) asking = later;
      grants[5*o +: 5] = owners[5*o +: 5] != 0 ? owners[5*o +: 5] & offered : asking & -asking;
      sent[o] = grants[5*o +: 5] != 0;
      if (room[o]) taken = taken | grants[5*o +: 5];
      for (i = 0; i < 5; i = i + 1)
        if (grants[5*o + i]) switched[32*o +: 32] = flits[32*i +: 32];
    end
  end

  always @(posedge clk) begin
    for (k = 0; k < 5; k = k + 1) begin
      if (rst) begin
        owners[5*k +: 5] <= 0;
        served[5*k +: 5] <= 0;
      end else if (sent[k] && room[k]) begin
        owners[5*k +: 5] <= switched[32*k + 16] ? 5'd0 : grants[5*k +: 5];
        served[5*k +: 5] <= grants[5*k +: 5];
      end
    end
  end

  assign {from_core_ready, from_north_ready, from_south_ready, from_east_ready, from_west_ready} = taken;
  assign {to_core_valid, to_north_valid, to_south_valid, to_east_valid, to_west_valid} = sent;
  assign {to_core_data, to_north_data, to_south_data, to_east_data, to_west_data} = switched;
endmodule

// What a router finds beyond the border of the mesh: nothing comes from there.
module border (
  input  wire lost_valid,  output wire lost_ready,  input  wire [31:0] lost_data,
  output wire none_valid,  input  wire none_ready,  output wire [31:0] none_data
);
  wire unused = &{lost_valid, lost_data, none_ready};
  assign lost_ready = 1;
  assign none_valid = 0;
  assign none_data = 0;
endmodule
