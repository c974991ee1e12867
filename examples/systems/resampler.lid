lid 1

// A multirate chain that turns four samples into three.

block Smooth = c "blocks.c" smooth;
block Halve = c "blocks.c" halve;
block Triple = c "blocks.c" triple;

system Resampler {
  in x: 16 signed;
  out y: 16 signed;

  first: Halve;
  up: Triple;
  filter: Smooth;
  second: Halve;

  x -> first.x { latency 2;  rates 1:2; }
  first.result -> up.x { latency 3; }
  up.y -> filter.x { latency 1;  rates 3:1; }
  filter.result -> second.x { latency 2; }
  second.result -> y { latency 1; }
}
