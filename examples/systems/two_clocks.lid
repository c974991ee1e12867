lid 1

// Samples are decimated on a fast clock, and filtered on one of half its rate.
// `lidc compile --sdc FILE` writes the constraints of the crossing.

block Halve = c "blocks.c" halve;
block Smooth = c "blocks.c" smooth;

system Receiver {
  clock fast period 5;
  clock slow period 10 phase 1 from fast;

  in x: 16 signed on fast;
  out y: 16 signed on slow steady;

  decimate: Halve on fast;
  filter: Smooth on slow;

  x -> decimate.x { latency 3; }
  decimate.result -> filter.x { latency 3; }
  filter.result -> y { latency 3; }
}
