/**
 * C's types on x86-64: sizes, struct layout, compatibility and names. Uses only {@code
 * lidc.ir.cdfg}, for the types and shapes that stand for them there.
 */
package lidc.frontend.type;
