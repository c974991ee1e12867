package lidc.ir.depend;

import lidc.ir.cdfg.Instruction;
import lidc.ir.region.Region;

/**
 * That one access waits for another. In each run of the region {@code level}, which holds both,
 * {@code after} waits until {@code before} is done with the run that lies {@code distance} runs
 * back. Those are counted through all entries of a loop, so a wait covers the loops around it too.
 */
public record Wait(Instruction before, Instruction after, Region level, int distance) {}
