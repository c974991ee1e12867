package lidc.cli.check;

import static java.util.stream.Collectors.joining;

import java.io.StringWriter;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import lidc.ir.source.Diagnostic;

/** Checks as JUnit XML. It holds no date and no duration, so equal runs give equal files. */
public final class JUnitReport {
  /** XML 1.0 has no way to write these. */
  private static final Pattern UNWRITABLE =
      Pattern.compile("[^\\t\\n\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

  private final XMLStreamWriter xml;

  private JUnitReport(XMLStreamWriter xml) {
    this.xml = xml;
  }

  /** One suite, whose name is also the start of each case's class. */
  public static String print(String suite, List<Check> checks) {
    var text = new StringWriter();
    try {
      new JUnitReport(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text))
          .document(suite, checks);
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private void document(String suite, List<Check> checks) throws XMLStreamException {
    xml.writeStartDocument("UTF-8", "1.0");
    open(0, "testsuites");
    totals("lidc", checks);
    open(1, "testsuite");
    totals(suite, checks);
    attribute("skipped", count(checks, Check.Verdict.SKIPPED));
    for (Check check : checks) {
      testCase(suite, check);
    }
    close(1);
    close(0);
    xml.close();
  }

  private void totals(String name, List<Check> checks) throws XMLStreamException {
    attribute("name", name);
    attribute("tests", checks.size());
    attribute("failures", count(checks, Check.Verdict.FAILED));
    attribute("errors", count(checks, Check.Verdict.BROKEN));
    attribute("time", 0);
  }

  private void testCase(String suite, Check check) throws XMLStreamException {
    open(2, "testcase");
    attribute("classname", suite + "." + check.group());
    attribute("name", check.name());
    attribute("time", 0);
    if (!check.faults().isEmpty()) {
      faults(check);
    }
    if (check.verdict() == Check.Verdict.SKIPPED) {
      open(3, "skipped");
      attribute("message", check.detail());
      xml.writeEndElement();
    } else if (!check.detail().isEmpty()) {
      open(3, "system-out");
      endWith(check.detail());
    }
    close(2);
  }

  private void faults(Check check) throws XMLStreamException {
    Diagnostic first = check.faults().get(0);
    if (first.location().isKnown()) {
      attribute("file", first.location().file());
      attribute("line", first.location().line());
    }
    open(3, check.verdict() == Check.Verdict.FAILED ? "failure" : "error");
    attribute("message", first.message());
    attribute("type", check.group());
    endWith(check.faults().stream().map(Diagnostic::render).collect(joining()));
  }

  private static long count(List<Check> checks, Check.Verdict verdict) {
    return checks.stream().filter(check -> check.verdict() == verdict).count();
  }

  private void open(int depth, String element) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeStartElement(element);
  }

  private void close(int depth) throws XMLStreamException {
    endWith("\n" + "  ".repeat(depth));
  }

  private void endWith(String text) throws XMLStreamException {
    xml.writeCharacters(writable(text));
    xml.writeEndElement();
  }

  private void attribute(String name, Object value) throws XMLStreamException {
    xml.writeAttribute(name, writable(value.toString()));
  }

  private static String writable(String text) {
    return UNWRITABLE.matcher(text).replaceAll("?");
  }
}
