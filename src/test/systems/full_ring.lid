lid 1

// throughput 1/3
// word A (001)
// word B (100)

import "nodes.lid";

system Table {
  out y: 8;
  A: Node1;
  B: Node1;
  A.result -> B.a { latency 1;  marking 2, 2;  queue 1; }
  B.result -> A.a { latency 0;  marking 1;  queue 1; }
  B.result -> y;
}
