/**
 * Measures lidc on outside suites, and checks it against gcc on random programs. It uses lidc only
 * through its command line.
 */
package lidc.bench;
