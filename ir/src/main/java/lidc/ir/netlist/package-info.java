/**
 * The word-level netlist that is both printed and simulated: its builder, verifier and flattener.
 * Uses no other package of lidc, and knows nothing of handshakes or delays.
 */
package lidc.ir.netlist;
