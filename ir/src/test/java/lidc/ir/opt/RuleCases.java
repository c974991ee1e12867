package lidc.ir.opt;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** For each pass, the {@link Template}s of what its rules look for, and of near misses. */
final class RuleCases {
  private static final String COMPARE = "[eq|ne|slt|sle|ult|ule]";
  private static final String DIVIDE = "[sdiv|udiv|srem|urem]";
  private static final String SHIFT = "[shl|lshr|ashr]";
  private static final String LOGIC = "[and|or|xor]";
  private static final String ANY = "[add|sub|mul|and|or|xor|shl|lshr|ashr|sdiv|udiv|srem|urem]";

  private static final String SINGLE =
      """
      ANY([x|c], K)
      ANY(K, x)
      ANY([x, x|x, y|c, d|5, 3|x, undef])
      ANY(select(c, 3, 6), 5)
      COMPARE([x, K|K, x|x, x|x, y|c, d|c, 0|1, c])
      [trunc2|zext5](select(c, 3, 6))
      and(trunc2(undef), 0)
      """;

  private static final String SUMS =
      """
      add([add(x, K)|sub(K, x)], L)
      sub(K, add(x, L))
      [add|sub]([x|0], [add|sub]([x, y|y, x|0, y]))
      [add|sub]([add|sub]([x, y|y, x|0, y]), x)
      add(and(x, K), [4|and(y, 1)])
      [add|sub](shl(x, [1|2]), [K|shl(y, [1|2])])
      sub(K, shl(h, [1|2]))
      """;

  private static final String PRODUCTS =
      """
      mul(mul(x, K), L)
      mul(w, J)
      mul([shl(x, [1|2]), y|y, shl(x, 1)|zext3(c), y|y, and(x, 1)])
      DIVIDE([zext5|sext5](n), [J|zext5(m)|sext5(m)])
      DIVIDE(zext3(n), zext3(m))
      """;

  private static final String LOGICS =
      """
      LOGIC(LOGIC(x, [3|5]), K)
      LOGIC([x|xor(x, -1)], [xor(x, -1)|xor(y, -1)|x])
      LOGIC(n, LOGIC([n, m|m, n|xor(n, -1), m|m, xor(n, -1)]))
      LOGIC(LOGIC(n, m), [n|m])
      LOGIC([zext3|sext3](n), [K|zext3(m)|sext3(m)|zext3(c)])
      xor(COMPARE(n, m), 1)
      """;

  private static final String SHIFTS =
      """
      SHIFT(SHIFT(x, [1|2]), K)
      SHIFT(SHIFT(h, [1|2|3]), [1|2|3])
      SHIFT([w|and(w, 6)|zext5(n)|sext5(n)|sext5(c)], K)
      SHIFT([x|and(x, 3)], [n|zext2(c)|h|zext5(n)])
      """;

  private static final String COMPARISONS =
      """
      [eq|ne]([add|xor|and|srem|mul](x, K), [0|2|5])
      [eq|ne]([sub|xor|add](x, y), [0|1])
      COMPARE([zext3|sext3](n), [K|zext3(m)|sext3(m)])
      COMPARE([ashr(x, 1)|lshr(x, 1)|select(c, x, 2)|select(c, 5, x)], [0|2|6])
      eq(select(c, n, m), 1)
      [eq|ne](and(and(n, 1), and(m, 2)), [0|1])
      """;

  private static final String CASTS =
      """
      [trunc1|trunc2|zext5|sext5]([zext3(n)|sext3(n)|trunc3(w)|trunc3(lshr(w, 2))|and(x, 3)])
      trunc3([zext5|sext5]([n|x]))
      [trunc1|trunc2](ANY(x, [x|y|1|2]))
      trunc2(select(c, x, y))
      """;

  private static final String SELECTS =
      """
      select([c|0|1|xor(c, 1)], [n|0|1|-1], [m|n|0|1|-1])
      select(c, [0|1|c|xor(c, 1)|d], [c|xor(c, 1)|d|trunc1(n)])
      select(c, d, [0|1])
      select(c, [zext3|sext3](n), [K|zext3(m)|sext3(m)])
      select(c, K, [zext3|sext3](n))
      select(c, select([c|d], [n, m|m, n]), [n|1])
      select(c, [n|1], select([c|d], [n, m|m, n]))
      select(c, select(c, x, undef), select(c, undef, y))
      """;

  private static final String DIAMOND =
      """
      func @f(%c: i1, %d: i1, %n: i2) -> i1 {
      entry:
        %not = xor i1 %c, 1
        %wide = sext i2 %d
        branch [%c|%not], then, else
      then:
        %quick = add i2 %n, 1
        %slow = udiv i2 3, %n
        jump join
      else:
        jump join
      join:
        %p = phi i2 [then: [%n|%quick|%slow|1]], [else: [%n|2]]
        %r = [eq|slt] %p, 1
        return %r
      }
      """;

  /** The phi has three arms, so that it stays. */
  private static final String FLAG =
      """
      func @f(%c: i1, %d: i1, %e: i1, %n: i2) -> i1 {
      entry:
        %wide = [zext|sext] i3 %e
        %other = zext i3 %n
        branch %c, next, join
      next:
        branch %d, last, join
      last:
        jump join
      join:
        %p = phi i3 [entry: 5], [next: [%wide|%other]], [last: 0]
        %r = [eq|ne|slt|ult] %p, [0|1|6]
        return %r
      }
      """;

  /** What is undefined is masked, or else never chosen. */
  private static final String UNDEFINED =
      """
      func @f(%c: i1, %n: i2) -> i2 {
      entry:
        branch %c, then, join
      then:
        %slow = udiv i2 3, %n
        jump join
      join:
        %p = phi i2 [then: [%n|%slow|undef]], [entry: undef]
        %r = select i2 %c, %p, 0
        return %r
      }
      """;

  private static final String BITCASTS =
      """
      func @f(%c: i1, %x: i3) -> i1 {
      entry:
        %wide = sext i32 %x
        %real = bitcast f32 %wide
        %chosen = select f32 %c, %real, 1.0
        %back = bitcast i32 [%real|%chosen]
        %r = slt %back, 2
        return %r
      }
      """;

  /** Its result holds every value of the counter, or only counts the trips. */
  private static final String COUNTED =
      """
      func @f(%p: i3, %q: i2) -> i8 {
      entry:
        %bound = [zext|sext] i3 %q
        jump head
      head:
        %i = phi i3 [entry: [%p|1]], [head: %next]
        %sum = phi i8 [entry: 1], [head: %more]
        BODY
        %next = add i3 %i, [1|-1|2]
        %again = [ne|slt|sle|ult] [%next, %bound|%bound, %next|%i, 3]
        branch %again, head, exit
      exit:
        return %more
      }
      """;

  private static final String NESTED =
      """
      func @f(%p: i3, %q: i2) -> i3 {
      entry:
        jump outer
      outer:
        %row = phi i2 [entry: 0], [after: %rows]
        %start = phi i3 [entry: %p], [after: %on]
        %old = phi i3 [entry: 1], [after: %mixed]
        jump inner
      inner:
        %i = phi i2 [outer: 0], [inner: %next]
        %at = phi i3 [outer: [%start|%p]], [inner: %on]
        %mix = phi i3 [outer: %old], [inner: %mixed]
        %on = add i3 %at, [1|3|-2]
        %mixed = xor i3 %mix, %at
        %next = add i2 %i, 1
        %again = [ne|ult|slt] %next, %q
        branch %again, inner, after
      after:
        %rows = add i2 %row, 1
        %more = ult %rows, 2
        branch %more, outer, exit
      exit:
        %r = add i3 %mixed, %on
        return %r
      }
      """;

  /** The counter has a small range, and only some bits of the sum are used. */
  private static final String NARROW_LOOP =
      """
      memory $a: outside i2[4];func @f(%n: i2) -> i5 {
      entry:
        %step = [zext|sext] i5 %n
        jump head
      head:
        %i = phi i5 [entry: [0|-2]], [head: %next]
        %sum = phi i5 [entry: 7], [head: %more]
        %more = [add|mul] i5 %sum, %step
        %place = trunc i2 %i
        %word = trunc i2 %more
        write $a, %place, %word
        %next = add i5 %i, 1
        %again = slt %next, 2
        branch %again, head, exit
      exit:
        return %i
      }
      """;

  /** The words come one after another, and one operand is carried. */
  private static final String READS =
      """
      memory $a: outside i2[4];func @f(%n: i2, %m: i2) -> i2 {
      entry:
        write $a, %n, %m
        write $a, %m, 3
        jump head
      head:
        %s = phi i2 [entry: %n], [head: %next]
        %again = phi i1 [entry: 1], [head: 0]
        %p = read i2 $a, 0
        %q = read i2 $a, 1
        %t = [add|sub] i2 %q, %p
        %u = [add|sub] i2 %t, %m
        %v = [add|sub] i2 %n, %u
        %next = [add|sub] i2 %v, %s
        branch %again, head, exit
      exit:
        return %next
      }
      """;

  /** Two trips, from any sum. */
  private static final String RECURRENCE =
      """
      func @f(%first: i2, %a: i2, %b: i2, %c: i1) -> i2 {
      entry:
        jump head
      head:
        %s = phi i2 [entry: %first], [latch: %next]
        %again = phi i1 [entry: 1], [latch: 0]
        %last = phi i1 [entry: 0], [latch: 1]
        BODY
        jump latch
      latch:
        branch [%again, head, exit|%last, exit, head]
      exit:
        return %s
      }
      """;

  private static final String UPDATES =
      """
      %t = [add|sub] i2 [%s, %a|%a, %s]; %next = [add|sub] i2 [%t, %b|%b, %t]
      %t = [add|sub] i2 %s, %a; %u = [add|sub] i2 %t, %b; %next = [add|sub] i2 %u, [%s|%u|%a]
      %t = [mul|and|or|xor] i2 %s, %a; %next = [mul|and|or|xor] i2 %t, %b
      %t = [add|sub|mul|and|or|xor] i2 [%s, %a|%a, %s]; %next = select i2 %c, [%t, %s|%s, %t]
      %t = [add|sub] i2 %s, [%a|%s]; %u = [add|sub] i2 [%s, %b|%a, %b]; %next = select i2 %c, %t, %u
      %t = add i2 %s, %a; %odd = trunc i1 %s; %next = select i2 [%odd|%again|%last], [%t, %b|%b, %t]
      %t = add i2 %s, %a; %u = select i2 %c, %t, %s; %next = xor i2 %u, %t
      branch %c, arm, join; arm:; %t = [add|sub|mul|and] i2 [%s, %a|%a, %s]; jump join; \
      join:; %next = phi i2 [head: %s], [arm: %t]
      """;

  static final List<String> LOCAL =
      Stream.concat(
              expressions(SINGLE, SUMS, PRODUCTS, LOGICS, SHIFTS, COMPARISONS, CASTS, SELECTS)
                  .stream(),
              Stream.of(DIAMOND, FLAG, UNDEFINED, BITCASTS))
          .toList();

  static final List<String> RANGES =
      expressions(
          """
          COMPARE(add([zext3|sext3](n), [0|3|6]), [1|4|7])
          DIVIDE(add([zext5|sext5](n), [0|2]), [3|-2|add([zext5|sext5](m), 1)])
          [ult|slt](ANY([zext5|sext5](n), [2|zext5(m)|sext5(c)]), 3)
          slt([umulh|smulh](x, [y|3]), 2)
          ult(select(COMPARE([x, 2|2, x]), [x, 2|2, x]), 3)
          ult(select([slt|ult](n, m), n, [m|1]), 2)
          """);

  static final List<String> WIDTHS =
      Stream.concat(
              expressions(
                  """
                  [add|sub|mul|and|or|xor|shl]([zext5|sext5](n), [1|-2|zext5(m)|sext5(m)])
                  select(c, [zext5|sext5](n), [1|-2])
                  [trunc2(SHIFT(add(h, 5), [1|2|n]))|SHIFT(x, add(y, 1))|and(mul(h, 3), K)]
                  """)
                  .stream(),
              Stream.of(FLAG, NARROW_LOOP))
          .toList();

  static final List<String> STRENGTH =
      expressions(
          """
          [mul|sdiv|udiv|srem|urem](w, J)
          mul(x, y)
          mul(sext14(w), 5461)
          slt([x, K|K, x])
          """);

  static final List<String> COUNTERS =
      List.of(
          COUNTED.replace(
              "BODY", "%low = [slt|ult] %i, 3; %bit = zext i8 %low; %more = add i8 %sum, %bit"));

  static final List<String> FINAL_VALUES =
      List.of(COUNTED.replace("BODY", "%more = add i8 %sum, 5"), NESTED);

  static final List<String> RECURRENCES =
      UPDATES.lines().map(update -> RECURRENCE.replace("BODY", update)).toList();

  static final List<String> TREES_OF_READS = List.of(READS);

  static final List<String> TREES =
      expressions(
          """
          [add|sub]([add|sub]([add|sub]([mul(n, m), n|n, mul(n, m)]), m), zext2(c))
          [add|sub](n, [add|sub](m, [add|sub](sext2(d), mul(n, m))))
          [and(and(and|or(or(or|xor(xor(xor|mul(mul(mul](udiv(n, m), n), m), zext2(c))
          add(add(add(n, m), add(n, m)), 1)
          """);

  private RuleCases() {}

  private static List<String> expressions(String... texts) {
    return Arrays.stream(texts)
        .flatMap(String::lines)
        .map(line -> line.replace("ANY", ANY).replace("COMPARE", COMPARE).replace("LOGIC", LOGIC))
        .map(line -> line.replace("DIVIDE", DIVIDE).replace("SHIFT", SHIFT))
        .toList();
  }
}
