lid 1

// Blocks with state, so that a token that is lost, repeated or reordered changes all later ones.

block Node0 = c "nodes.c" node0;
block Node1 = c "nodes.c" node1;
block Node2 = c "nodes.c" node2;
block Node3 = c "nodes.c" node3;
block Down = c "nodes.c" down;
block Up = c "nodes.c" up;
block Product = c "nodes.c" product;
block Rounds = c "nodes.c" rounds;
