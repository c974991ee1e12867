package lidc.ir.netlist;

/**
 * A value of 0 to 64 bits in a module under construction. Operations never change a width silently:
 * operands that must match are checked at once. A wire of no bits has the value 0.
 */
public sealed class Wire permits Register, ForwardWire {
  final ModuleBuilder module;
  final int id;
  private final int width;

  Wire(ModuleBuilder module, int id, int width) {
    this.module = module;
    this.id = id;
    this.width = width;
  }

  public final int width() {
    return width;
  }

  public final boolean isConstant() {
    return width == 0 || cell().op() == Op.CONSTANT;
  }

  /** The bits of a wire that {@link #isConstant}. */
  public final long constantValue() {
    module.require(isConstant(), "a wire is not constant");
    return width == 0 ? 0 : cell().value();
  }

  /** This value, under a name that shows in the Verilog and in waveforms. A constant takes none. */
  public final Wire named(String name) {
    return isConstant() ? this : module.name(this, name);
  }

  /** Puts a remark beside the declaration of a named wire or register. */
  public final Wire comment(String text) {
    if (!isConstant()) {
      module.replace(id, cell().withComment(text));
    }
    return this;
  }

  /** A constant as wide as this wire. */
  public final Wire constant(long value) {
    return module.constant(width, value);
  }

  public final Wire not() {
    return module.operation(Op.NOT, width, 0, this);
  }

  public final Wire and(Wire other) {
    return matched(Op.AND, width, other);
  }

  public final Wire or(Wire other) {
    return matched(Op.OR, width, other);
  }

  public final Wire xor(Wire other) {
    return matched(Op.XOR, width, other);
  }

  public final Wire add(Wire other) {
    return matched(Op.ADD, width, other);
  }

  public final Wire add(long value) {
    return add(constant(value));
  }

  public final Wire sub(Wire other) {
    return matched(Op.SUB, width, other);
  }

  public final Wire sub(long value) {
    return sub(constant(value));
  }

  public final Wire negate() {
    return constant(0).sub(this);
  }

  /** The low bits of the unsigned product; the operands may have any widths. */
  public final Wire mul(Wire other, int resultWidth) {
    return product(Op.MUL, other, resultWidth);
  }

  /** The low bits of the signed product; the operands may have any widths. */
  public final Wire smul(Wire other, int resultWidth) {
    return product(Op.SMUL, other, resultWidth);
  }

  public final Wire eq(Wire other) {
    return matched(Op.EQ, 1, other);
  }

  public final Wire eq(long value) {
    return eq(constant(value));
  }

  public final Wire ne(Wire other) {
    return matched(Op.NE, 1, other);
  }

  public final Wire ne(long value) {
    return ne(constant(value));
  }

  public final Wire ult(Wire other) {
    return matched(Op.ULT, 1, other);
  }

  public final Wire ule(Wire other) {
    return matched(Op.ULE, 1, other);
  }

  public final Wire slt(Wire other) {
    return matched(Op.SLT, 1, other);
  }

  public final Wire sle(Wire other) {
    return matched(Op.SLE, 1, other);
  }

  public final Wire shl(Wire count) {
    return count.isConstant() ? shl(distance(count)) : shifted(Op.SHL, count);
  }

  public final Wire shl(int count) {
    int moved = Math.min(count, width);
    return low(width - moved).concat(module.constant(moved, 0));
  }

  public final Wire lshr(Wire count) {
    return count.isConstant() ? lshr(distance(count)) : shifted(Op.LSHR, count);
  }

  public final Wire lshr(int count) {
    return high(width - Math.min(count, width)).zext(width);
  }

  public final Wire ashr(Wire count) {
    return count.isConstant() ? ashr(distance(count)) : shifted(Op.ASHR, count);
  }

  public final Wire ashr(int count) {
    return high(width - Math.min(count, width - 1)).sext(width);
  }

  /** Chooses by this one-bit wire. */
  public final Wire mux(Wire ifTrue, Wire ifFalse) {
    module.requireWidth(this, 1, "the select of a mux");
    module.requireWidth(ifFalse, ifTrue.width, "the second choice of a mux");
    return module.operation(Op.MUX, ifTrue.width, 0, this, ifTrue, ifFalse);
  }

  /** Verilog's {@code [high:low]}: both ends are included, and {@code low - 1} gives no bits. */
  public final Wire slice(int high, int low) {
    if (high != low - 1 && (low < 0 || high < low || high >= width)) {
      throw module.malformed(width + " bits have no slice [" + high + ":" + low + "]");
    }
    return module.operation(Op.SLICE, high - low + 1, low, this);
  }

  public final Wire bit(int index) {
    return slice(index, index);
  }

  /** The {@code count} least significant bits. */
  public final Wire low(int count) {
    return slice(count - 1, 0);
  }

  /** The {@code count} most significant bits. */
  public final Wire high(int count) {
    return slice(width - 1, width - count);
  }

  /** This wire above {@code lower}. */
  public final Wire concat(Wire lower) {
    return module.operation(Op.CONCAT, width + lower.width, 0, this, lower);
  }

  public final Wire zext(int newWidth) {
    return extended(Op.ZEXT, newWidth);
  }

  public final Wire sext(int newWidth) {
    return extended(Op.SEXT, newWidth);
  }

  /** Drops upper bits, or adds zeros. */
  public final Wire resize(int newWidth) {
    return newWidth < width ? low(newWidth) : zext(newWidth);
  }

  public final Wire replicate(int times) {
    if (width == 1 && times > 0) {
      return sext(times);
    }
    Wire all = low(0);
    for (int i = 0; i < times; i++) {
      all = all.concat(this);
    }
    return all;
  }

  public final Wire any() {
    return module.operation(Op.ANY, 1, 0, this);
  }

  public final Wire all() {
    return module.operation(Op.ALL, 1, 0, this);
  }

  final Cell cell() {
    return module.cell(id);
  }

  private Wire matched(Op op, int resultWidth, Wire other) {
    module.requireWidth(other, width, op);
    return module.operation(op, resultWidth, 0, this, other);
  }

  private Wire product(Op op, Wire other, int resultWidth) {
    Wire left = low(Math.min(width, resultWidth));
    Wire right = other.low(Math.min(other.width, resultWidth));
    return module.operation(op, resultWidth, 0, left, right);
  }

  private Wire shifted(Op op, Wire count) {
    return module.operation(op, width, 0, this, count);
  }

  private Wire extended(Op op, int newWidth) {
    module.require(newWidth >= width, "an extension drops bits");
    return module.operation(op, newWidth, 0, this);
  }

  private int distance(Wire count) {
    long value = count.constantValue();
    return Long.compareUnsigned(value, width) < 0 ? (int) value : width;
  }
}
