package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** A report of {@code --junit}, as a CI system reads it. */
record JUnitFile(Element suite) {
  static JUnitFile read(Path file) throws Exception {
    return new JUnitFile(
        (Element)
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getElementsByTagName("testsuite")
                .item(0));
  }

  /** For each case: passed, failure, error or skipped. The suite's totals must agree. */
  Map<String, String> verdicts() {
    var verdicts = new LinkedHashMap<String, String>();
    NodeList cases = suite.getElementsByTagName("testcase");
    for (int i = 0; i < cases.getLength(); i++) {
      var one = (Element) cases.item(i);
      verdicts.put(
          one.getAttribute("name"),
          List.of("failure", "error", "skipped").stream()
              .filter(tag -> one.getElementsByTagName(tag).getLength() > 0)
              .findFirst()
              .orElse("passed"));
    }
    assertThat(total("tests")).isEqualTo(verdicts.size());
    assertThat(total("failures")).isEqualTo(Collections.frequency(verdicts.values(), "failure"));
    assertThat(total("errors")).isEqualTo(Collections.frequency(verdicts.values(), "error"));
    assertThat(total("skipped")).isEqualTo(Collections.frequency(verdicts.values(), "skipped"));
    return verdicts;
  }

  String text() {
    return suite.getTextContent();
  }

  private int total(String attribute) {
    return Integer.parseInt(suite.getAttribute(attribute));
  }
}
