/**
 * The C library for hardware: C sources, and the linking that gives their bodies to a program. It
 * uses the rest of the front end, which does not know of it.
 */
package lidc.frontend.library;
