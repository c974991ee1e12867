/** Saved profiles, and the reports that rest on a workload: predictions, stalls, sizes, phases. */
package lidc.cli.profile;
