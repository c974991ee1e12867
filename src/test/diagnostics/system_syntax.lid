lid 1

system Top {
  in x: 8;
  out y: 8  // error: expected ';' before 'x'
  x -> y;
}
