/**
 * Reads the {@code .lid} language, and elaborates it to a flat, checked system. It scans the
 * headers of Verilog modules itself, and asks its caller for the ports of C functions.
 */
package lidc.frontend.lid;
