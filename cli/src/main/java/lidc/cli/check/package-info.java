/** What a build is held to: its requirements, and the report of all checks for CI systems. */
package lidc.cli.check;
