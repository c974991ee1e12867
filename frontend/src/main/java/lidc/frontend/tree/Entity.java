package lidc.frontend.tree;

import lidc.frontend.type.ArrayType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.PointerType;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * An object or function of one translation unit, with all that its declarations say. Equal by
 * identity. Entities of external linkage are joined by name when the units are linked.
 */
public final class Entity implements ArrayType.Length {
  /** Where an entity lives, and who can name it. */
  public enum Storage {
    /** An object in a function's call. */
    AUTOMATIC,
    /** A string or a compound literal that lasts for the whole run. */
    LITERAL,
    /** Declared {@code static}. */
    INTERNAL,
    EXTERNAL
  }

  /** How far an entity is defined. In linking, a later constant wins over an earlier one. */
  public enum Strength {
    DECLARED,
    /** An object without initialiser, or an inline definition: other units may repeat it. */
    TENTATIVE,
    DEFINED
  }

  private final String name;
  private Qualified type;
  private Storage storage;
  private Location location;
  private Strength strength = Strength.DECLARED;
  private Image image = Image.ZERO;
  private @Nullable Body body;

  public Entity(String name, Qualified type, Storage storage, Location location) {
    this.name = name;
    this.type = type;
    this.storage = storage;
    this.location = location;
  }

  public String name() {
    return name;
  }

  public Qualified type() {
    return type;
  }

  public void setType(Qualified type) {
    this.type = type;
  }

  public boolean isFunction() {
    return type.type() instanceof FunctionType;
  }

  public Storage storage() {
    return storage;
  }

  public void setStorage(Storage storage) {
    this.storage = storage;
  }

  /** The definition, or else the first declaration. */
  public Location location() {
    return location;
  }

  public Strength strength() {
    return strength;
  }

  /** Records a definition, unless there is a stronger one already. */
  public void define(Strength stated, Location at) {
    if (stated.compareTo(strength) > 0) {
      strength = stated;
      location = at;
    }
  }

  public Image image() {
    return image;
  }

  public void setImage(Image image) {
    this.image = image;
  }

  public @Nullable Body body() {
    return body;
  }

  public void setBody(Body body) {
    this.body = body;
  }

  /** The lvalue that names this entity at some place in the source. */
  public Expr.Place place(Location at) {
    return new Expr.Place(type, new Expr.AddressOf(new PointerType(type), this), null, at);
  }
}
