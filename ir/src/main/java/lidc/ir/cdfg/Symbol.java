package lidc.ir.cdfg;

import lidc.ir.source.Location;

/** Something with an address. Symbols are equal by identity: two may share one C name. */
public sealed interface Symbol permits Function, Variable {
  String name();

  Location location();
}
