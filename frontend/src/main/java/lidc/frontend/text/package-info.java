/**
 * Reads text files as people save them. Every reader of user input starts here; this package uses
 * only {@code lidc.ir.source}.
 */
package lidc.frontend.text;
