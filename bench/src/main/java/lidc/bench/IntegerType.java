package lidc.bench;

import java.util.List;

/** The integer types of generated programs. */
enum IntegerType {
  BOOL("_Bool"),
  CHAR("char"),
  SIGNED_CHAR("signed char"),
  UNSIGNED_CHAR("unsigned char"),
  SHORT("short"),
  UNSIGNED_SHORT("unsigned short"),
  INT("int"),
  UNSIGNED("unsigned"),
  LONG("long"),
  UNSIGNED_LONG("unsigned long"),
  LONG_LONG("long long");

  private final String spelling;

  IntegerType(String spelling) {
    this.spelling = spelling;
  }

  static IntegerType any(Dice dice) {
    return dice.percent(35) ? INT : dice.pick(List.of(values()));
  }

  @Override
  public String toString() {
    return spelling;
  }
}
