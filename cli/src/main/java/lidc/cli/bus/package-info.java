/** Joins the plan, the hardware and the model of a bus interface, and describes it to software. */
package lidc.cli.bus;
