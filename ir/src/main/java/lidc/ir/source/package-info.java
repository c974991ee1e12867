/** Source locations and diagnostics. Every other package may use this one; it uses none. */
package lidc.ir.source;
