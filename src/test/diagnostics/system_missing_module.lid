lid 1

block Sum = stallable "../formats/version1.v" plane_sum {  // error: did you mean 'plain_sum'?
  in a: 8;  in b: 8;  out y: 8;
}
