/**
 * Lowering by regions, from a structured kernel to a handshake circuit without buffers or forks.
 * Reads {@code lidc.ir.region}, and writes {@code lidc.ir.handshake}.
 */
package lidc.ir.lower;
