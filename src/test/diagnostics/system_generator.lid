lid 1

block Root = fixed "root.v" root {
  generator "./make_root";  // error: allow that with --allow-generators
  in a: 8;  out y: 8;
}
