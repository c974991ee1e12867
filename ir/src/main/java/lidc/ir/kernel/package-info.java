/**
 * From a program to the kernel of its top function: selection, inlining, ports and the binding of
 * pointers. Never changes the program. Uses the CDFG, {@code lidc.ir.flow} and {@code lidc.ir.opt}.
 */
package lidc.ir.kernel;
