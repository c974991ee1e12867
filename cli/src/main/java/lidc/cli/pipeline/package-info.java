/** The order of the passes, and the one place that times, verifies and prints them. */
package lidc.cli.pipeline;
