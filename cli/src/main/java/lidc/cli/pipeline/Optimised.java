package lidc.cli.pipeline;

import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;

/**
 * A top function that is ready for lowering.
 *
 * @param program as the front end gave it, which the test bench runs
 */
public record Optimised(Settings settings, Program program, Function top, Kernel kernel) {}
