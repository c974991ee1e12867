lid 1

// throughput 1/2
// word A 1(1001)
// word B 0(0011)

import "nodes.lid";

system Table {
  out y: 8;
  A: Node0;
  B: Node2;
  A.result -> B.a { latency 0;  marking 0;  queue 1; }
  A.result -> B.b { latency 2;  marking 0, 0, 0;  queue 1; }
  B.result -> y;
}
