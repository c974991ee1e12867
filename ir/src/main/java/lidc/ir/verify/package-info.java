/**
 * Checks of the invariants that passes rely on. Reads the IR and never changes it. A broken
 * invariant is a fault in lidc, not in the user's program.
 */
package lidc.ir.verify;
