package lidc.ir.kernel;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.api.Test;

class TopFunctionTest {
  private final Diagnostics diagnostics = new Diagnostics();

  private static String function(String name, String traits, String... callees) {
    String calls =
        Stream.of(callees).map(callee -> "  call void @" + callee + "\n").collect(joining());
    return "func @" + name + "() " + traits + " {\nentry:\n" + calls + "  return\n}\n";
  }

  private String select(String name, String file, String... functions) {
    Program program = CdfgParser.parseProgram(String.join("", functions));
    return TopFunction.select(program, name, List.of(file), diagnostics).name();
  }

  @Test
  void takesTheOneVisibleFunctionThatOnlyMainCalls() {
    assertThat(
            select(
                null,
                "inner.c",
                function("inner", "visible"),
                function("outer", "visible", "inner", "outer"),
                function("qsort", "visible library"),
                function("main", "visible", "outer", "inner")))
        .isEqualTo("outer");
  }

  @Test
  void elseTheOneNamedAsTheFile() {
    assertThat(select(null, "some.dir/b.c", function("a", "visible"), function("b", "visible")))
        .isEqualTo("b");
  }

  @Test
  void elseMainIfNoOtherIsVisible() {
    assertThat(select(null, "x.c", function("a", ""), function("main", "visible", "a")))
        .isEqualTo("main");
  }

  @Test
  void elseListsTheCandidates() {
    assertThatThrownBy(
            () ->
                select(
                    null,
                    "x.c",
                    function("a", "visible"),
                    function("b", "visible"),
                    function("main", "visible")))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).notes())
        .extracting(Diagnostic::message)
        .containsExactly("candidate: 'a'", "candidate: 'b'");
  }

  @Test
  void aNameMayChooseAStaticFunctionButNotOneOfTheLibrary() {
    assertThat(select("a", "x.c", function("a", ""), function("b", "visible"))).isEqualTo("a");
    assertThatThrownBy(() -> select("a", "x.c", function("a", "visible library")))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).message()).contains("no function of that name");
  }
}
