lid 1

// deadlock

import "nodes.lid";

system Table {
  out y: 8;
  A: Node1;
  B: Node1;
  A.result -> B.a { latency 1;  marking 0, 0;  queue 1; }
  B.result -> A.a { latency 0;  marking 0;  queue 1; }
  B.result -> y;
}
