lid 1

// throughput 3/5
// word A 0(10110)
// word B 0(11010)
// word C 0(10101)

import "nodes.lid";

system Table {
  out y: 8;
  A: Node2;
  B: Node1;
  C: Node1;
  A.result -> B.a { latency 2;  marking 1, 1, 0;  queue 1; }
  B.result -> A.a { latency 1;  marking 1, 0;  queue 1; }
  A.result -> C.a { latency 1;  marking 1, 0;  queue 1; }
  C.result -> A.b { latency 0;  marking 1;  queue 1; }
  B.result -> y;
}
