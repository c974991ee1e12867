/**
 * Control-flow analyses and edits: orders, dominators, loops, edges and SSA repair. Uses only the
 * CDFG. An analysis is a snapshot, which any change to the edges makes stale. Nothing recurses.
 */
package lidc.ir.flow;
