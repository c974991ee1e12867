/**
 * What {@code analyze} says of the loops of a C function. Uses {@code lidc.analysis.loop}, a
 * finished design and the output package.
 */
package lidc.cli.loop;
