/**
 * The passes that keep words in registers, or in memories with ports of their own, so that fewer
 * accesses wait for each other. They rewrite the structured form, and go by {@code lidc.ir.depend}.
 */
package lidc.ir.tune.registers;
