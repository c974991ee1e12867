/** The man page and the shell completion, which installation makes from the commands themselves. */
package lidc.cli.manual;
