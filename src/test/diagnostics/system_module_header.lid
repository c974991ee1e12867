lid 1

block Sum(N = 8) =                            // error: module 'plain_sum' has no parameter 'N'
    stallable "../formats/version1.v" plain_sum {  // error: input 'b' of module 'plain_sum' is not connected
  in a: 12;                                   // error: port 'a' of module 'plain_sum' has 8 bits, not 12
  out y: 8;
}
