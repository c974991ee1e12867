lid 1

// throughput 2/3
// word A 1(101)
// word B 0(011)

import "nodes.lid";

system Table {
  out y: 8;
  A: Node0;
  B: Node2;
  A.result -> B.a { latency 0;  marking 0;  queue 1; }
  A.result -> B.b { latency 1;  marking 0, 0;  queue 1; }
  B.result -> y;
}
