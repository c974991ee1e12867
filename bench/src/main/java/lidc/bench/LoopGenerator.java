package lidc.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import lidc.bench.LoopOperands.Counter;
import lidc.ir.tune.Mechanism;

/**
 * Writes a small random program whose loops invite the rewrites that save cycles, with pragmas that
 * force and forbid them. Under {@code gcc -fwrapv} its output is defined, and no float overflows.
 */
public final class LoopGenerator {
  private static final String MECHANISMS =
      Arrays.stream(Mechanism.values()).map(Mechanism::pragma).collect(Collectors.joining(" "));

  private final Dice dice;
  private final Listing listing = new Listing();
  private final int pragmaChance;
  private final boolean isSmall;

  private LoopGenerator(long seed, boolean isSmall) {
    this.isSmall = isSmall;
    dice = new Dice(seed);
    pragmaChance = dice.pick(List.of(0, 0, 30, 70));
  }

  /** The program of {@code seed}, always the same. */
  public static String generate(long seed) {
    return new LoopGenerator(seed, false).program();
  }

  /** The same with one nest, which may also call functions that share its arrays. */
  static String generateSmall(long seed) {
    return new LoopGenerator(seed, true).program();
  }

  private String callees() {
    return """
        static int swap(int *v, int i, int x) {
          %s
          int old = v[i & 63];
          if (x & %d) v[i & 63] = x;
          return old;
        }

        static float blend(float x, float y) {
          %s
          return x < y ? x * 0.5f : (x + y) * 0.25f;
        }

        static int ones(unsigned x) {
          %s
          int count = 0;
          for (x &= 15; x; x >>= 1) count += x & 1;
          return count;
        }

        """
        .formatted(inlining(), dice.between(1, 7), inlining(), inlining());
  }

  private String inlining() {
    return dice.percent(50) ? "#pragma HLS inline off" : "";
  }

  private String call(LoopOperands in) {
    return switch (dice.below(3)) {
      case 0 ->
          "s += swap(%s, %s, %s)".formatted(dice.word("a b t"), in.subscript(), in.integer(0));
      case 1 -> "x = blend(" + dice.word("x y") + ", " + in.fraction() + ")";
      default -> in.element(false) + " += ones(" + in.integer(0) + ")";
    };
  }

  private String program() {
    listing.line("int s = d, u = 1;");
    listing.line("float x = 0.0f, y = 1.0f;");
    boolean isLocal = dice.percent(30);
    listing.line(isLocal ? "int t[N];" : "int *t = a;");
    if (isLocal) {
      listing.line("for (int i = 0; i < N; i++) t[i] = " + dice.word("0 i c[i]") + ";");
    }
    pragmas(MECHANISMS, pragmaChance / 2);
    for (int count = isSmall ? 1 : dice.pick(List.of(1, 1, 1, 2, 2, 3)); count > 0; count--) {
      switch (dice.below(9)) {
        case 0, 1, 2 -> flatLoop();
        case 3, 4 -> reductionNest();
        case 5 -> perfectNest();
        case 6 -> producerAndConsumer();
        case 7 -> search();
        default -> guessableLoop();
      }
    }
    listing.line("g[N - 1] = x, g[N - 2] = y;");
    listing.line("return s ^ u * 5 ^ t[d] ^ t[n + 8];");
    return String.format(
        Locale.ROOT,
        """
      int printf(const char *, ...);
      void *memcpy(void *, const void *, unsigned long);

      enum { N = %d, M = %d };

      %sint kernel(int a[N], int b[N], const int c[N], const unsigned char key[N], int m[M][M],
                 float f[N], float g[N], const float p[N], float w[M][M], const float q[M][M],
                 int n, int d) {
      %s}

      static unsigned state = %d;

      static int draw(int bound) {
        state = state * 1664525u + 1013904223u;
        return (state >> 16) %% bound;
      }

      static void show(const void *data, int words) {
        unsigned hash = 0, word;
        for (int i = 0; i < words; i++) {
          memcpy(&word, (const char *)data + 4 * i, 4);
          hash = (hash ^ hash >> 15) * 31 + word;
        }
        printf(" %%08x", hash);
      }

      int main(void) {
        static int a[N], b[N], c[N], m[M][M];
        static unsigned char key[N];
        static float f[N], g[N], p[N], w[M][M], q[M][M];
        const int trips[] = {8, %s, %d, 7}, distances[] = {%d, 1, 0, %d};
        for (int call = 0; call < 4; call += %d) {
          /* The keys collide never, rarely, at random or always. */
          int collisions = (call + %d) %% 4;
          for (int i = 0; i < N; i++) {
            a[i] = draw(64) - 32, b[i] = draw(64), c[i] = draw(64) - (call & 1) * 32;
            f[i] = draw(99) / 7.0f, g[i] = draw(99) / -9.0f, p[i] = (draw(199) - 99) / 99.0f;
            key[i] = collisions == 0 ? i : collisions == 1 ? draw(N) : collisions == 2 ? draw(4) : 5;
          }
          for (int i = 0; i < M * M; i++) {
            m[i / M][i %% M] = draw(64) - 32;
            w[i / M][i %% M] = draw(99) / 11.0f, q[i / M][i %% M] = (draw(199) - 99) / 99.0f;
          }
          printf("%%d", kernel(a, b, c, key, m, f, g, p, w, q, trips[call], distances[call]));
          show(a, N), show(b, N), show(m, M * M), show(f, N), show(g, N), show(w, M * M);
          printf("\\n");
        }
        return 0;
      }
      """,
        LoopOperands.LENGTH,
        LoopOperands.SIDE,
        isSmall ? callees() : "",
        listing.toString().indent(2),
        dice.below(1 << 20),
        dice.word("0 1"),
        dice.between(2, 6),
        dice.between(2, LoopOperands.SHORT - 1),
        dice.between(2, LoopOperands.SHORT - 1),
        isSmall ? dice.between(2, 3) : 1,
        dice.below(4));
  }

  private void flatLoop() {
    LoopOperands in =
        openOutermost(LoopOperands.LONG, "credits queue promote reuse early rebalance bank");
    statements(in, 3);
    listing.line("}");
  }

  /** Each outer iteration runs a recurrence of its own, in a variable or in memory. */
  private void reductionNest() {
    LoopOperands outer = openOutermost(LoopOperands.SHORT, "interleave interleave jam interchange");
    boolean isFloat = dice.percent(60);
    String result =
        dice.percent(65)
            ? (isFloat ? "g[" : "b[") + outer.innermost().name() + "]"
            : outer.element(isFloat);
    String sum = dice.percent(35) ? result : listing.fresh("v");
    if (!sum.equals(result)) {
      listing.line(
          (isFloat ? "float " : "int ") + sum + " = " + (dice.percent(60) ? "0" : result) + ";");
    } else if (dice.percent(40)) {
      listing.line(sum + " = 0;");
    }
    LoopOperands in = openInner(outer, "promote reuse interleave jam");
    String guard = dice.percent(15) ? "if (" + in.test() + ") " : "";
    String update = isFloat ? dice.word("+= += -= *=") : dice.word("+= ^= *=");
    listing.line(
        guard + sum + " " + update + " " + (isFloat ? in.fraction() : in.integer(1)) + ";");
    if (dice.percent(20)) {
      statement(in);
    }
    listing.line("}");
    if (!sum.equals(result)) {
      listing.line(result + " = " + sum + ";");
    }
    if (dice.percent(20)) {
      statement(outer);
    }
    listing.line("}");
  }

  private void perfectNest() {
    LoopOperands in = openOutermost(LoopOperands.SHORT, "interchange jam interleave credits");
    int inner = dice.percent(20) ? 2 : 1;
    for (int level = 0; level < inner; level++) {
      in = openInner(in, "reuse credits queue interchange");
    }
    statements(in, 2);
    for (int level = 0; level <= inner; level++) {
      listing.line("}");
    }
  }

  private void producerAndConsumer() {
    String bound = bound(LoopOperands.LONG);
    String array = dice.word("a t t");
    for (int part = 0; part < 2; part++) {
      String i = listing.fresh("i");
      var in = new LoopOperands(dice, List.of(new Counter(i, LoopOperands.LONG)));
      listing.line("for (int " + i + " = 0; " + i + " < " + bound + "; " + i + "++) {");
      pragmas("fuse overlap", pragmaChance);
      String shared = array + "[" + (dice.percent(65) ? i : in.subscript()) + "]";
      listing.line(
          part == 0
              ? shared + " = " + in.integer(1) + ";"
              : dice.pick(List.of("s += ", "b[" + i + "] = "))
                  + shared
                  + " * "
                  + in.integer(0)
                  + ";");
      if (dice.percent(25)) {
        statement(in);
      }
      listing.line("}");
    }
  }

  /** A loop that ends on its data, and whose counter is used afterwards. */
  private void search() {
    boolean isNested = dice.percent(25);
    LoopOperands outer =
        isNested
            ? openOutermost(LoopOperands.SHORT, "speculate")
            : new LoopOperands(dice, List.of());
    String i = listing.fresh("i");
    LoopOperands in = outer.inside(new Counter(i, LoopOperands.LONG));
    String within = i + " < " + bound(LoopOperands.LONG);
    boolean breaks = dice.percent(60);
    listing.line("int " + i + " = 0;");
    listing.line(
        "for (; " + within + (breaks ? "" : " && !(" + in.test() + ")") + "; " + i + "++) {");
    pragmas("speculate speculate early", pragmaChance);
    if (dice.percent(50)) {
      statement(in);
    }
    if (breaks) {
      listing.line(
          "if (" + in.test() + ") " + (dice.percent(80) ? "break;" : "return " + i + " + s;"));
    }
    if (dice.percent(50)) {
      statement(in);
    }
    listing.line("}");
    listing.line("u += " + i + ";");
    if (isNested) {
      listing.line("}");
    }
  }

  /** A recurrence through a slow test. */
  private void guessableLoop() {
    LoopOperands in = openOutermost(LoopOperands.LONG, "speculate speculate early");
    listing.line(
        "if ((s * "
            + dice.word("s u 77")
            + " + "
            + in.integer(0)
            + " & "
            + dice.word("1 7 31")
            + ") "
            + dice.word("== !=")
            + " 1) {");
    listing.line(
        "s = " + dice.word("s u d") + " " + dice.word("+ ^ *") + " " + in.integer(0) + ";");
    if (dice.percent(30)) {
      statement(in);
    }
    listing.line("} else {");
    listing.line("s += " + dice.word("1 u d") + ";");
    listing.line("}");
    if (dice.percent(50)) {
      statement(in);
    }
    listing.line("}");
  }

  private void statements(LoopOperands in, int most) {
    for (int count = dice.between(1, most); count > 0; count--) {
      statement(in);
    }
  }

  private void statement(LoopOperands in) {
    String i = in.innermost().name();
    String guard = dice.percent(25) ? "if (" + in.test() + ") " : "";
    if (isSmall && dice.percent(12)) {
      listing.line(guard + call(in) + ";");
      return;
    }
    String action =
        switch (dice.below(14)) {
          case 0 -> "f[key[" + i + "]] += " + in.fraction();
          case 1 ->
              dice.word("a t") + "[key[" + i + "]] " + dice.word("+= *= ^=") + " " + in.integer(0);
          case 2 -> stencil(i);
          case 3 ->
              "a["
                  + i
                  + " + "
                  + dice.word("1 2 5 d d")
                  + "] = a["
                  + i
                  + "] * "
                  + in.integer(0)
                  + " + 1";
          case 4 ->
              "f[" + i + " + " + dice.word("1 4 9 d d") + "] = f[" + i + "] + " + in.fraction();
          case 5 ->
              dice.word("s u") + " " + dice.word("+= ^= *= =") + " " + in.integer(dice.below(3));
          case 6 -> dice.word("x y") + " " + dice.word("+= -= *=") + " " + in.fraction();
          case 7 ->
              "s = "
                  + in.test()
                  + " ? s "
                  + dice.word("* * / %")
                  + " (b["
                  + i
                  + "] & 62 | 3) : s + "
                  + in.integer(0);
          case 8 -> in.element(true) + " = " + in.real();
          case 9 -> in.element(true) + " += " + in.fraction();
          case 10 -> in.element(false) + " += " + in.integer(dice.below(2));
          default -> in.element(false) + " = " + in.integer(dice.between(1, 2));
        };
    listing.line(guard + action + ";");
  }

  private String stencil(String i) {
    String source = dice.word("a c c t");
    var sum = new StringJoiner(" + ");
    for (int taps = dice.between(2, 4), offset = 0; taps > 0; taps--) {
      sum.add(source + "[" + i + " + " + offset + "]" + (dice.percent(30) ? " * 3" : ""));
      offset += dice.pick(List.of(1, 1, 1, 2, 8));
    }
    return dice.word("a b b") + "[" + i + " + " + dice.below(3) + "] = " + sum;
  }

  private LoopOperands openOutermost(int limit, String likelyPragmas) {
    return open(new LoopOperands(dice, List.of()), limit, "0", bound(limit), likelyPragmas);
  }

  private LoopOperands openInner(LoopOperands outer, String likelyPragmas) {
    String around = outer.innermost().name();
    String from = dice.percent(12) ? around : dice.word("0 0 0 1");
    String to = dice.percent(15) ? around + dice.word("+0 +1") : bound(LoopOperands.SHORT);
    return open(outer, LoopOperands.SHORT, from, to, likelyPragmas);
  }

  private LoopOperands open(
      LoopOperands outer, int limit, String from, String to, String likelyPragmas) {
    String i = listing.fresh("i");
    String header =
        switch (dice.below(12)) {
          case 0 -> "int # = " + to + " - 1; # >= (int)" + from + "; #--";
          case 1 -> "int # = " + from + "; # < " + to + "; # += " + dice.between(2, 3);
          case 2 -> dice.word("unsigned long short") + " # = " + from + "; # < " + to + "; #++";
          default -> "int # = " + from + "; # < " + to + "; #++";
        };
    listing.line("for (" + header.replace("#", i) + ") {");
    pragmas(likelyPragmas, pragmaChance);
    pragmas("static island island share fold", pragmaChance / 2);
    if (dice.percent(pragmaChance / 6)) {
      listing.line("#pragma HLS unroll factor=" + dice.between(2, 4));
    }
    return outer.inside(new Counter(i, limit));
  }

  private String bound(int limit) {
    if (dice.percent(35)) {
      return limit / LoopOperands.SHORT + " * n";
    }
    return Integer.toString(
        dice.percent(50) ? limit : dice.percent(15) ? dice.below(2) : dice.between(2, limit));
  }

  private void pragmas(String likely, int chance) {
    for (int count = 0; count < 2 && dice.percent(chance); count++) {
      String name = dice.word(dice.percent(80) ? likely : MECHANISMS);
      boolean hasDepth = (name.equals("speculate") || name.equals("queue")) && dice.percent(50);
      boolean hasInterval = List.of("static", "island", "fold").contains(name) && dice.percent(50);
      String option =
          dice.percent(20)
              ? " off"
              : hasDepth
                  ? " depth=" + dice.between(1, 9)
                  : hasInterval ? " ii=" + dice.between(1, 9) : "";
      listing.line("#pragma lidc " + name + option);
    }
  }
}
