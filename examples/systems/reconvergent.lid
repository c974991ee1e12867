lid 1

// A high-pass filter: the input less its smoothed self. The short path must hold its samples while
// the long one catches up. Compare `lidc analyze` with -O0, with no option, and with --equalise.

block Smooth = c "blocks.c" smooth;
block Subtract = c "blocks.c" subtract;

system HighPass {
  in x: 16 signed;
  out y: 16 signed;

  low[i in 0..1]: Smooth;
  difference: Subtract;

  short: x -> difference.a { latency 1; }
  x -> low[0].x { latency 2; }
  low[0].result -> low[1].x { latency 1; }
  low[1].result -> difference.b { latency 2; }
  difference.result -> y { latency 1; }
}
