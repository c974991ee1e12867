lid 1

block Mul = fixed "blocks.v" mul {
  in a: 16 signed;  in b: 16 signed;  out p: 32 signed;
  latency 3;
  model "functions.c" product;
}
block Triple = fixed "blocks.v" triple { in x: 16;  out y: 16;  latency 2;  interval 3;  hold 2;  start go; }
chain Square { in x: 16;  out y: 32;  m: Mul;  x -> m.a;  x -> m.b;  m.p -> y; }
block Total = stallable "blocks.v" total { in x: 16;  out y: 16; }
block Same = stallable "blocks.v" last { in x: 16;  out y: 16;  registered; }
block Previous = stallable "blocks.v" last { in x: 16;  out y: 16;  registered;  primed; }
block Slow = elastic "blocks.v" slow { in x: 16;  out y: 16;  latency 1;  interval 2; }
block Drowsy = elastic "blocks.v" drowsy { in x: 16;  out y: 16;  latency 1; }
block Smooth = c "functions.c" smooth;
block Power = c "functions.c" power;
