/** Fills the texts among the resources. It uses nothing else of lidc. */
package lidc.cli.template;
