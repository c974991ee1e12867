/**
 * Files, JSON and messages that the commands write. Uses {@code lidc.ir} and {@code lidc.analysis}.
 */
package lidc.cli.output;
