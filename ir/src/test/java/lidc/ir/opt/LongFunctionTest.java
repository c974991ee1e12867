package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;

import lidc.ir.cdfg.Function;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;

class LongFunctionTest {
  private static final int LOOPS = 2000;

  @Test
  void noPassRecursesAlongAFunction() {
    var text = new StringBuilder("func @f(%v: i32) -> i32 {\nlocal @s: i32\nlocal @i: i32\n");
    text.append("entry:\nstore @s, %v\njump start0\n");
    for (int i = 0; i < LOOPS; i++) {
      text.append(
          """
          start#:
            store @i, i32 0
            jump head#
          head#:
            %i# = load i32 @i
            %more# = slt %i#, 3
            branch %more#, body#, startNEXT
          body#:
            %s# = load i32 @s
            %t# = add i32 %s#, %i#
            store @s, %t#
            %next# = add i32 %i#, 1
            store @i, %next#
            jump head#
          """
              .replace("#", Integer.toString(i))
              .replace("NEXT", Integer.toString(i + 1)));
    }
    text.append("start" + LOOPS + ":\n%sum = load i32 @s\nreturn %sum\n}\n");
    Function function = CdfgParser.parseFunction(text.toString());

    new PromoteVariables().run(function);
    RandomProgramsTest.RESHAPING.forEach(pass -> pass.run(function));
    RandomProgramsTest.STRUCTURE_KEEPING.forEach(pass -> pass.run(function));

    assertThat(Evaluator.run(function, 20 * LOOPS, 5).orElseThrow().results())
        .containsExactly(5L + 3 * LOOPS);
  }
}
