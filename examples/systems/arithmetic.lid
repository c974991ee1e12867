lid 1

// The running sum of a * b + c, from Verilog blocks. Inside the chain there are no handshakes: lidc
// delays c until the product is there, and wraps the whole chain in credits. `sim` needs Yosys.

param W = 16;

block Adder(W = 16, STAGES = 2) = fixed "arithmetic.v" adder {
  in a: W;  in b: W;  out sum: W;
  latency STAGES;
}

block Multiplier(W = 16, STAGES = 4) = fixed "arithmetic.v" multiplier {
  in a: W;  in b: W;  out product: W;
  latency STAGES;
}

block Accumulator(W = 16) = stallable "arithmetic.v" accumulator {
  in x: W;  out total: W;
  registered;
}

chain MultiplyAdd(W = 16) {
  in a: W;  in b: W;  in c: W;  out y: W;
  times: Multiplier(W = W, STAGES = W > 18 ? 4 : 3);
  plus: Adder(W = W);
  a -> times.a;  b -> times.b;
  times.product -> plus.a;  c -> plus.b;
  plus.sum -> y;
}

system Arithmetic {
  in a: W;  in b: W;  in c: W;
  out y: W;

  term: MultiplyAdd(W = W);
  sum: Accumulator(W = W);

  a -> term.a { latency 1; }
  b -> term.b { latency 1; }
  c -> term.c { latency 2; }
  term.y -> sum.x { latency 2; }
  sum.total -> y { latency 1; }
}
