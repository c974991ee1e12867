/** The file of a run's transfers, channel by channel: its writer, its reader and its comparison. */
package lidc.sim.trace;
