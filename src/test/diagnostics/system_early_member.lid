lid 1

block Add = fixed "../formats/version1.v" delayed_sum { in a: 8;  in b: 8;  out y: 8;  latency 1; }

chain Triple {
  in x: 8;  out y: 8;
  first: Add;
  second: Add at 0;  // error: 'first.y' is available in [1,2), but required by 'second.a' in [0,1)
  x -> first.a, first.b, second.b;
  first.y -> second.a;
  second.y -> y;
}
