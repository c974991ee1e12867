lid 1

block Sum(W = 8) = stallable "../formats/version1.v" plain_sum { in a: W;  in b: W;  out y: W; }

system Top {
  in x: 8;
  in spare: 8;         // error: port 'spare' is open: no channel reads it
  out y: 16;
  sum: Sum;            // error: port 'sum.b' is open: no channel drives it
  x -> sum.a;          // note: 'x' already drives it
  sum.y -> sum.a;      // error: 'sum.a' has two drivers
  sum.y -> y;          // error: width mismatch: 'sum.y' has 8 bits, but 'y' has 16
}
