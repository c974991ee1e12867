lid 1

// throughput 4/5
// word A 11(11011)
// word B 00(01111)

import "nodes.lid";

system Table {
  out y: 8;
  A: Node0;
  B: Node2;
  A.result -> B.a { latency 1;  marking 0, 0;  queue 1; }
  A.result -> B.b { latency 2;  marking 0, 0, 0;  queue 1; }
  B.result -> y;
}
