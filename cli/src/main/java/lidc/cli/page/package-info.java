/**
 * The report page of {@code --html}: gathers what the other reports know into one document, which
 * the scripts among this package's resources show. Only this package uses ELK.
 */
package lidc.cli.page;
