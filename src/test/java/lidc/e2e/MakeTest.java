package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lidc.ir.target.Target;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MakeTest {
  private static final String BLOCK =
      """
      (* keep_hierarchy *)
      module twice(input clk, input [7:0] x, output reg [7:0] y);
        always @(posedge clk) y <= x + x;
      endmodule
      """;
  private static final String CONTRACT =
      """
      lid 1
      block Twice = fixed "twice.v" twice { in x: 8; out y: 8; latency 1; }
      """;

  @TempDir Path folder;
  private Project project;

  @BeforeEach
  void writeBlock() throws IOException {
    project = new Project(folder);
    project.write("twice.v", BLOCK);
    project.write("twice.lid", CONTRACT);
  }

  @Test
  void makeRebuildsExactlyWhatAChangedFileAffects() throws Exception {
    project.write("common.h", "#define STEP 1\n");
    project.write("scale.h", "#include \"common.h\"\n#define SCALE 3\n");
    project.write("a.c", "#include \"scale.h\"\nint a(int x) { return x * SCALE + STEP; }\n");
    project.write("b.c", "#include \"common.h\"\nint b(int x) { return x - STEP; }\n");
    project.write("c.c", "int Twice(int);\nint c(int x) { return Twice(x); }\n");
    project.write("b.options", "--period 8\n");
    project.write(
        "Makefile",
        """
        all: a.v b.v c.v
        a.v: FLAGS = --require-area dsps=0,luts=500
        b.v: FLAGS = @b.options
        c.v: FLAGS = twice.lid
        %.v: %.c
        \t@echo $@
        \t@$(LIDC) compile $< $(FLAGS) -o $@ -MD -MP
        -include $(wildcard *.d)
        """);

    assertThat(project.make("-j3").succeeded().out().lines()).containsOnly("a.v", "b.v", "c.v");
    assertThat(project.make("-q").exitCode()).isZero();
    assertThat(staleAfter("scale.h")).containsOnly("a.v");
    assertThat(staleAfter("b.options")).containsOnly("b.v");
    assertThat(staleAfter("twice.v")).containsOnly("c.v");
    assertThat(staleAfter("twice.lid")).containsOnly("c.v");
    project.touch(Path.of("common.h"));
    assertThat(project.make("-j3").succeeded().out().lines()).containsOnly("a.v", "b.v");

    project.age();
    Files.delete(folder.resolve("scale.h"));
    project.write("a.c", "int a(int x) { return x * x; }\n");
    Run failed = project.make();
    assertThat(failed.err()).contains("--require-area allows 0", "Error 3");
    assertThat(project.make("-q", "a.v").exitCode()).as("a.v is still to be made").isEqualTo(1);
  }

  @Test
  void theRuleNamesEveryInputAndEveryProduct() throws IOException {
    Path data = project.write("data.txt", "7");
    Path source =
        project.write(
            "k.c",
            """
            #include <stdio.h>
            int k(int x) { return x + 1; }
            int main(int argc, char **argv) {
              fclose(fopen(argv[2], "w"));
              fclose(fopen(argv[2], "r"));
              return k(fgetc(fopen(argv[1], "r"))) != '8';
            }
            """);
    Path target = folder.resolve("own.target");
    try (var builtIn = Target.class.getResourceAsStream("xc7.target")) {
      Files.copy(builtIn, target);
    }
    Path profile = folder.resolve("k.profile");
    Path scratch = folder.resolve("scratch");
    Run.of("compile -o /dev/null", source, "--profile-save", profile, "--", data, scratch)
        .succeeded();

    Run run =
        Run.of(
            "compile -MF -",
            source,
            "--target",
            target,
            "--profile-use",
            profile,
            "-o",
            folder.resolve("k.v"),
            "--testbench",
            folder.resolve("tb.v"),
            "--xdc",
            folder.resolve("k.xdc"),
            "--",
            data,
            scratch);

    assertThat(run.succeeded().out().replace(folder + "/", "").replace("\\\n ", ""))
        .isEqualTo("k.v tb.v tb.vec k.xdc: k.c own.target k.profile data.txt\n");
    assertThat(Run.of("compile", source, "--target", target, "-o", target).err())
        .contains("it is an input");
  }

  @Test
  void targetsAreGivenAsInGcc() {
    Run run = Run.of("compile -E -o /dev/null -MF - -MT $(A) -MTb -MQ $c", Run.example("gcd"));

    assertThat(run.succeeded().out()).startsWith("$(A) b $$c: ");
  }

  @Test
  void severalBuildsThatShareUnitsAndBlocksFitInOneDesign() throws Exception {
    Path source =
        project.write(
            "k.c",
            """
            #include <stdio.h>
            int Twice(int);
            int k(const int a[4]) {
              int sum = 0;
              for (int i = 0; i < 4; i++) sum += Twice(a[i]) * GAIN;
              printf("sum %d\\n", sum);
              return sum;
            }
            """);
    List<String> names = List.of("quiet", "loud");
    for (String name : names) {
      Run.of(
              "compile --arg a=1,2,3,4 -DGAIN=" + name.length(),
              "--module-name",
              name,
              source,
              folder.resolve("twice.lid"),
              "-o",
              folder.resolve(name + ".v"),
              "--testbench",
              folder.resolve(name + "_tb.v"))
          .succeeded();
    }

    for (String name : names) {
      project
          .run("iverilog", "-g2005", name + "_tb.v", "quiet.v", "loud.v", "-s", name + "_tb")
          .succeeded();
      assertThat(project.run("vvp", "a.out").succeeded().out())
          .contains("sum " + 20 * name.length(), "PASS: " + name);
    }
    project.run("verilator", "--lint-only", "-Wno-MULTITOP", "quiet.v", "loud.v").succeeded();
    project.run("yosys", "-q", "-p", "read_verilog quiet.v loud.v; hierarchy -check").succeeded();
  }

  /** What make would build again. */
  private List<String> staleAfter(String changed) throws Exception {
    project.touch(Path.of(changed));
    return project
        .make("-n")
        .succeeded()
        .out()
        .lines()
        .filter(line -> line.startsWith("echo "))
        .map(line -> line.substring("echo ".length()))
        .toList();
  }
}
