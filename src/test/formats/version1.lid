lid 1

param W = 16;

block Add(W = 8) = fixed "version1.v" delayed_sum { in a: W;  in b: W;  out y: W;  latency 1; }
block Sum(W = 8) = stallable "version1.v" plain_sum { in a: W;  in b: W;  out y: W signed; }

chain Triple {
  in x: W;  out y: W;
  add[0..1]: Add(W = W);
  x -> add[0].a, add[0].b, add[1].b;
  add[0].y -> add[1].a;
  add[1].y -> y;
}

system Total {
  in x: W;  out y: W;
  sum: Sum(W = W) at (0, 1);
  x -> sum.a;
  loop: sum.y -> sum.b { latency 1;  tokens 10;  marking 0, 1; }
  sum.y -> y;
}

system Top {
  clock main period 4;
  wires 1.5 ns per mm;
  in x: W = 1, 2, 3;
  out y: W on main;
  triple: Triple at (0, 0);
  total: Total at (2.5, 2);
  x -> triple.x { delay 12 ns;  link credit;  width W;  rates 1:1; }
  triple.y -> total.x;
  if (triple.latency == 2) { total.y -> y { latency 1;  queue 2; } }
}
