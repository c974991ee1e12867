package lidc.ir.cdfg;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.source.Location;

/** A value that is computed at run time, and that knows the instructions which use it. */
public abstract sealed class Definition implements Value permits Parameter, Instruction {
  private final Map<Instruction, Integer> uses = new LinkedHashMap<>();
  private final Type type;
  private final Location location;
  private String name;

  Definition(Type type, String name, Location location) {
    this.type = type;
    this.name = name;
    this.location = location;
  }

  @Override
  public Type type() {
    return type;
  }

  public Location location() {
    return location;
  }

  /** The C variable that holds this value, or "". Not unique. */
  public String name() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  /** A snapshot of the users, each once, in a reproducible order. */
  public List<Instruction> users() {
    return new ArrayList<>(uses.keySet());
  }

  public int userCount() {
    return uses.size();
  }

  public void replaceUsesWith(Value replacement) {
    for (Instruction user : users()) {
      user.replaceOperand(this, replacement);
    }
  }

  void addUse(Instruction user) {
    uses.merge(user, 1, Integer::sum);
  }

  void removeUse(Instruction user) {
    uses.computeIfPresent(user, (unused, count) -> count == 1 ? null : count - 1);
  }
}
