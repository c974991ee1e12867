package lidc.ir.cdfg;

/** A value that no run depends on. A pass may put any value in its place; what is left is 0. */
public record Undefined(Type type) implements Value {}
