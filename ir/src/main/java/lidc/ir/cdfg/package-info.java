/**
 * The control and data flow graph: functions in SSA form, and the meaning of each operation. Uses
 * only {@code lidc.ir.source}. Analyses, passes and the text form live in packages of their own.
 */
package lidc.ir.cdfg;
