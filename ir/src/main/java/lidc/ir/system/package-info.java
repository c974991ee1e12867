/**
 * A system of blocks and wires, as data: elaborated, flat, and checked. The {@code .lid} reader
 * makes it, analysis plans its wires, and the back end builds it.
 */
package lidc.ir.system;
