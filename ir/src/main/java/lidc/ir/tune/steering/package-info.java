/**
 * Speculation and early evaluation: rewrites after which an iteration no longer waits for a slow
 * test or an unused arm. They steer values on purpose, so no pass that simplifies may follow them.
 */
package lidc.ir.tune.steering;
