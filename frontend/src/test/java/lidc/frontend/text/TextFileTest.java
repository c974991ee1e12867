package lidc.frontend.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aByteOrderMarkSelectsTheEncodingAndVanishes(String encoding) {
    byte[] saved = "\uFEFFint é;\r\nint b;".getBytes(Charset.forName(encoding));
    assertThat(TextFile.of("f", saved).text()).isEqualTo("int é;\nint b;\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16NeedsNoMark(String encoding) {
    byte[] saved = "int a;\n".getBytes(Charset.forName(encoding));
    assertThat(TextFile.of("f", saved).text()).isEqualTo("int a;\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\nb", "a\r\nb\r\n", "a\rb\r", "a\r\nb\r\n\032", "a\nb\032\032\n"})
  void everyLineEndsInOneLineFeed(String saved) {
    assertThat(TextFile.of("f", saved).bytes()).isEqualTo("a\nb\n");
  }

  @Test
  void aLegacyCodePageKeepsItsBytesAndSpoilsNoOtherLine() {
    var file = TextFile.of("f", "caf\351\ncaf\303\251\n".getBytes(ISO_8859_1));
    assertThat(file.bytes()).isEqualTo("caf\351\ncaf\303\251\n");
    assertThat(file.lines()).containsExactly("café", "café");
  }

  @Test
  void anUnreadableFileIsRejectedWithItsCause(@TempDir Path folder) throws IOException {
    Path large = Files.write(folder.resolve("large.c"), new byte[TextFile.LARGEST + 1]);
    assertThat(refusal(folder.resolve("none.c"))).contains("no such file");
    assertThat(refusal(folder)).contains("it is a directory");
    assertThat(refusal(large)).contains("limit of 16 MiB");
  }

  private static String refusal(Path path) {
    var diagnostics = new Diagnostics();
    assertThatThrownBy(() -> TextFile.read(path, diagnostics))
        .isInstanceOf(InputRejectedException.class);
    return diagnostics.all().get(0).message();
  }
}
