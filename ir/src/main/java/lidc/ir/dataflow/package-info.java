/** Synchronous and cyclo-static dataflow graphs, as data. Uses {@code lidc.ir.source}. */
package lidc.ir.dataflow;
