lid 1

// An echo, whose delay line lies across the chip. Three samples circulate in a loop of five cycles,
// so no queue can bring the throughput above 3/5.

block Add = c "blocks.c" add;
block Attenuate(SHIFT = 1) = c "blocks.c" attenuate;

system Echo {
  wires 1.5 ns per mm;

  in x: 16 signed;
  out y: 16 signed;

  mix: Add at (0, 0);
  damp: Attenuate(SHIFT = 2) at (4, 3);

  x -> mix.a;
  mix.result -> y;
  away: mix.result -> damp.x { tokens 0, 0; }
  back: damp.result -> mix.b { delay 8 ns;  tokens 0; }
}
