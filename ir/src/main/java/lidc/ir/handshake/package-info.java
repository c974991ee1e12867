/**
 * The handshake circuit: units joined by valid/ready channels, in nested scopes. Uses the CDFG's
 * types, operations and memories, and knows nothing of netlists.
 */
package lidc.ir.handshake;
