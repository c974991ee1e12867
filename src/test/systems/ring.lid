lid 1

// throughput 3/5
// word A (01011)
// word B (01101)

import "nodes.lid";

system Table {
  out y: 8;
  A: Node1;
  B: Node1;
  A.result -> B.a { latency 2;  marking 1, 1, 0;  queue 1; }
  B.result -> A.a { latency 1;  marking 1, 0;  queue 1; }
  B.result -> y;
}
