/**
 * The formats of {@code printf}, and the bytes that glibc makes of them. Text has one char for each
 * byte. It depends on no other package.
 */
package lidc.ir.format;
