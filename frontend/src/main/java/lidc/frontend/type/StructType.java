package lidc.frontend.type;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Shape;
import org.jspecify.annotations.Nullable;

/** A struct or a union. Equal by identity; incomplete until {@link StructLayout} has filled it. */
public final class StructType implements CType {
  /** A member. Its name is empty if it is an anonymous struct or union. */
  public record Member(String name, Qualified type, long offset, @Nullable BitField bitField) {}

  private final boolean union;
  private final List<Member> members = new ArrayList<>();
  private final Map<String, Integer> indices = new LinkedHashMap<>();
  private List<Shape.Member> shapeMembers = List.of();
  private String name;
  private long size;
  private int alignment = 1;
  private boolean complete;
  private boolean hasConstMember;

  /** Makes an incomplete type. The tag is empty if there is none. */
  public StructType(boolean union, String tag) {
    this.union = union;
    name = tag.isEmpty() ? "" : keyword() + " " + tag;
  }

  public boolean isUnion() {
    return union;
  }

  public String keyword() {
    return union ? "union" : "struct";
  }

  public String name() {
    return name.isEmpty() ? keyword() + " <anonymous>" : name;
  }

  /** Lets messages call a type without a tag by its first typedef name. */
  public void offerName(String typedefName) {
    if (name.isEmpty()) {
      name = typedefName;
    }
  }

  /** The members in order, without unnamed bit-fields. */
  public List<Member> members() {
    return Collections.unmodifiableList(members);
  }

  /** The names of all members, those of anonymous members' members included. */
  public Set<String> memberNames() {
    return Collections.unmodifiableSet(indices.keySet());
  }

  /** The index of the member of that name, or of the anonymous one that holds it; else -1. */
  public int indexOf(String memberName) {
    return indices.getOrDefault(memberName, -1);
  }

  public boolean hasConstMember() {
    return hasConstMember;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int alignment() {
    return alignment;
  }

  @Override
  public boolean isComplete() {
    return complete;
  }

  List<Shape.Member> shapeMembers() {
    return shapeMembers;
  }

  void add(Member member) {
    CType type = member.type().type();
    if (!member.name().isEmpty()) {
      indices.put(member.name(), members.size());
    } else if (type instanceof StructType anonymous) {
      anonymous.memberNames().forEach(inner -> indices.put(inner, members.size()));
    }
    members.add(member);
    hasConstMember |=
        member.type().isConst() || (type instanceof StructType inner && inner.hasConstMember);
  }

  void complete(long size, int alignment) {
    this.size = size;
    this.alignment = alignment;
    shapeMembers = members.stream().map(Shapes::ofMember).toList();
    complete = true;
  }
}
