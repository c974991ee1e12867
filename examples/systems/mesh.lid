lid 1

// A wormhole mesh, in which core (x, y) sends to core (y, x), so that packets compete for links.
// Compare the styles of link with -D LINK=0 (relay stations), 1 (credit), 2 (on/off), 3 (ack/nack).

param SIZE = 3;
param LINK = 0;
param REPEATERS = 3;

block Pack(TO_X = 0, TO_Y = 0) = c "mesh.c" pack;
block Unpack = c "mesh.c" unpack;
block Border = elastic "mesh.v" border { in lost: 32;  out none: 32; }

block Router(X = 0, Y = 0) = elastic "mesh.v" router {
  in from_west: 32;  in from_east: 32;  in from_south: 32;  in from_north: 32;  in from_core: 32;
  out to_west: 32;  out to_east: 32;  out to_south: 32;  out to_north: 32;  out to_core: 32;
}

system Wire {
  in near: 32;
  out far: 32;
  if (LINK == 0) { near -> far { latency REPEATERS; } }
  if (LINK == 1) { near -> far { latency REPEATERS;  link credit; } }
  if (LINK == 2) { near -> far { latency REPEATERS;  link onoff; } }
  if (LINK == 3) { near -> far { latency REPEATERS;  link acknack; } }
}

system Mesh {
  in sent[x in 0..SIZE - 1][y in 0..SIZE - 1]: 16;
  out received[x in 0..SIZE - 1][y in 0..SIZE - 1]: 16;

  router[x in 0..SIZE - 1][y in 0..SIZE - 1]: Router(X = x, Y = y);
  pack[x in 0..SIZE - 1][y in 0..SIZE - 1]: Pack(TO_X = y, TO_Y = x);
  unpack[x in 0..SIZE - 1][y in 0..SIZE - 1]: Unpack;
  // The four wires, and the four borders, of each row and column.
  wire[a in 0..SIZE - 1][b in 0..SIZE - 2][way in 0..3]: Wire;
  border[a in 0..SIZE - 1][side in 0..3]: Border;

  for x in 0..SIZE - 1 {
    for y in 0..SIZE - 1 {
      sent[x][y] -> pack[x][y].word;
      pack[x][y].flit -> router[x][y].from_core;
      router[x][y].to_core -> unpack[x][y].flit;
      unpack[x][y].word -> received[x][y];
    }
  }
  for a in 0..SIZE - 1 {
    for b in 0..SIZE - 2 {
      router[b][a].to_east -> wire[a][b][0].near;      wire[a][b][0].far -> router[b + 1][a].from_west;
      router[b + 1][a].to_west -> wire[a][b][1].near;  wire[a][b][1].far -> router[b][a].from_east;
      router[a][b].to_north -> wire[a][b][2].near;     wire[a][b][2].far -> router[a][b + 1].from_south;
      router[a][b + 1].to_south -> wire[a][b][3].near; wire[a][b][3].far -> router[a][b].from_north;
    }
    router[0][a].to_west -> border[a][0].lost;         border[a][0].none -> router[0][a].from_west;
    router[SIZE - 1][a].to_east -> border[a][1].lost;  border[a][1].none -> router[SIZE - 1][a].from_east;
    router[a][0].to_south -> border[a][2].lost;        border[a][2].none -> router[a][0].from_south;
    router[a][SIZE - 1].to_north -> border[a][3].lost; border[a][3].none -> router[a][SIZE - 1].from_north;
  }
}
