/** The command line: options, commands and exit codes. May use every other module. */
package lidc.cli;
