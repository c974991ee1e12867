/**
 * What is known of a kernel's runs: trips, branch outcomes and memory collisions, by their place in
 * the source. It steers speed and area, and never a result.
 */
package lidc.ir.profile;
