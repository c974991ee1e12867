/**
 * Which accesses of a structured function may touch one word, and how many iterations apart.
 * Unknown means conflict. Reads {@code lidc.ir.region}, and changes nothing.
 */
package lidc.ir.depend;
