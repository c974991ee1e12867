/** The pipeline from {@code .lid} files to a netlist, and the runs and reports of a system. */
package lidc.cli.system;
