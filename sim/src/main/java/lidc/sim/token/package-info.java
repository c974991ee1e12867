/** The token interpreter: runs a handshake circuit without a clock. Uses {@code lidc.ir}. */
package lidc.sim.token;
