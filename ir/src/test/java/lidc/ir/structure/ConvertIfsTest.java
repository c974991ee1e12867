package lidc.ir.structure;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import lidc.ir.cdfg.Function;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.text.CdfgParser;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConvertIfsTest {
  /**
   * A loop that carries {@code %s} through a diamond, whose arms define {@code %t} and {@code %e}.
   */
  private static Region converted(String before, String ifTrue, String ifFalse) {
    Function function =
        CdfgParser.parseFunction(
            """
            memory $a: outside i32[]
            func @f(%n: i32) -> i32 {
            entry:
              jump head
            head:
              %i = phi i32 [entry: 0], [join: %next]
              %s = phi i32 [entry: 1], [join: %m]
              %c = trunc i1 %i
            """
                + before
                + "\nbranch %c, then, else\nthen:\n"
                + ifTrue
                + "\njump join\nelse:\n"
                + ifFalse
                + """

                  jump join
                join:
                  %m = phi i32 [then: %t], [else: %e]
                  %next = add i32 %i, 1
                  %more = slt %next, %n
                  branch %more, head, exit
                exit:
                  return %m
                }
                """);
    new ConvertIfs().run(function);
    CdfgVerifier.verify(function);
    return ((Region.Loop) Regions.of(function).steps().get(0)).body();
  }

  /** The mnemonics of a region, with each conditional as {@code if(...|...)}. */
  private static String outline(Region region) {
    return region.steps().stream()
        .map(
            step ->
                step instanceof Region.Conditional arms
                    ? "if(" + outline(arms.ifTrue()) + "|" + outline(arms.ifFalse()) + ")"
                    : ((Region.Operation) step).instruction().opcode().mnemonic())
        .collect(joining(" "));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          cheap arms become a select # '' # %t = add i32 %s, 1 # %e = sub i32 %s, 1 # add sub select
          a product beside the recurrence runs ahead # '' # %p = mul i32 %i, %i;%t = add i32 %s, %p # %e = sub i32 %s, 1 # mul add sub select
          a product on the recurrence stays # '' # %t = mul i32 %s, %i # %e = sub i32 %s, 1 # if(mul|sub)
          a division stays # '' # %t = sdiv i32 %n, %i # %e = sub i32 %s, 1 # if(sdiv|sub)
          a lone read runs ahead # '' # %t = read i32 $a, %i # %e = sub i32 %s, 1 # read sub select
          a volatile read stays # '' # %t = volatile read i32 $a, %i # %e = sub i32 %s, 1 # if(read|sub)
          a read that shares its port stays # %r = read i32 $a, %n # %t = read i32 $a, %r # %e = sub i32 %s, 1 # read if(read|sub)
          a read of a written memory stays # write $a, %n, %s # %t = read i32 $a, %i # %e = sub i32 %s, 1 # write if(read|sub)
          a merge leaves a steered write # '' # write $a, %i, %s;%t = add i32 %s, 1 # %e = sub i32 %s, 1 # add sub select if(write|)
          two reads become one # write $a, %n, %s # %t = read i32 $a, %i # %e = read i32 $a, %n # write select read
          two writes become one # '' # %t = add i32 %s, 1;write $a, %i, %t # %e = sub i32 %s, 1;write $a, %i, %n # add sub select select write
          a read does not pass a write # '' # write $a, %n, %s;%t = read i32 $a, %i # %e = read i32 $a, %n # if(write read|read)
          opposite tests become one # %not = xor i1 %c, 1;branch %not, w, j;w:;write $a, %i, %s;jump j;j: # %t = sdiv i32 %n, %i # %e = sub i32 %s, 1 # xor if(write sub|sdiv)
          """)
  void converts(String behaviour, String before, String ifTrue, String ifFalse, String expected) {
    Region body =
        converted(before.replace(';', '\n'), ifTrue.replace(';', '\n'), ifFalse.replace(';', '\n'));
    assertThat(outline(body)).as(behaviour).isEqualTo("trunc " + expected + " add slt");
  }
}
