package lidc.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as editors and spreadsheets save them give the result of a clean one, or say why not. */
class SavedFilesTest {
  private static final String DIGITS =
      "// Größe\r\n#define TEN \\\r\n  10\r\nint k(int a[3]) { return (a[0] * TEN + a[1]) * TEN + a[2]; }";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void sourcesAndOptionFilesMayHaveAnyEncoding(String encoding) throws IOException {
    Charset charset = Charset.forName(encoding);
    Path source = write("my kernel.c", DIGITS + "\u001a", charset);
    Path options =
        write(
            "my options",
            "# café\r\n--arg \\\r\n a=1,2,3\r\n\"" + source + "\"\r\n\u001a",
            charset);
    assertThat(Run.of("sim", Path.of("@" + options)).succeeded().out()).isEqualTo("result = 123\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2\r\n0x3",
        "\ufeffa\n1\n2\n3\n\n",
        "1,2,\n3,\n",
        "1;2;3",
        "# note\nt,a\nx;y,1\nz,2\nz,3",
        "\"1\"\t\"2\"\t\"3\"",
        "sep=;\nRun 7;;\n\nfull name;A ;w\nx y;1;0,5\n;;\nz;2;1,5\nz;3;2\n",
        ",b,a\n0,9,1\n1,9,2\n2,9,3\n3,9,\n"
      })
  void dataMayBeAListOrATable(String data) throws IOException {
    assertThat(runOn(data, UTF_8).succeeded().out()).isEqualTo("result = 123\n");
    assertThat(runOn(data, UTF_16).succeeded().out()).isEqualTo("result = 123\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1,200;2;3      | :1:1: | decimal comma
      a,b/1,2/,3/4,5 | :3:1: | a value is missing
      a,b/1,5,2      | :2:1: | the header names 2 columns
      1,2/#REF!,3    | :2:1: | is not a number
      a,b,a/1,2,3    | :1:5: | two columns
      """)
  void ambiguousDataIsRejectedWithItsCause(String rows, String place, String cause)
      throws IOException {
    Run run = runOn(rows.replace('/', '\n'), UTF_8);
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("my data.csv" + place, cause);
  }

  @Test
  void anOptionFileThatNamesItselfIsRejected() throws IOException {
    Path options = write("options", "'@" + folder.resolve("options") + "'", UTF_8);
    Run run = Run.of("sim", Path.of("@" + options));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("without end");
  }

  private Run runOn(String data, Charset charset) throws IOException {
    return Run.of(
        "sim",
        write("k.c", DIGITS, ISO_8859_1),
        "--arg",
        Path.of("a=@" + write("my data.csv", data, charset)));
  }

  private Path write(String name, String text, Charset charset) throws IOException {
    return Files.writeString(folder.resolve(name), text, charset);
  }
}
