package lidc.frontend.sdf;

import java.io.StringReader;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * The start tag of an XML element, with its place in the file.
 *
 * @param attributes names and values in turn; a large graph keeps a million tags, too many for maps
 */
record Element(String name, List<String> attributes, Location location) {
  Optional<String> attribute(String key) {
    for (int i = 0; i < attributes.size(); i += 2) {
      if (attributes.get(i).equals(key)) {
        return Optional.of(attributes.get(i + 1));
      }
    }
    return Optional.empty();
  }

  /** Hands over each start tag in order. No schema is fetched, and no entity is resolved. */
  static void readAll(TextFile file, Diagnostics diagnostics, Consumer<Element> listener) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    List<String> lines = file.lines();
    try {
      XMLStreamReader reader =
          factory.createXMLStreamReader(new StringReader(String.join("\n", lines)));
      while (reader.hasNext()) {
        if (reader.next() == XMLStreamConstants.START_ELEMENT) {
          listener.accept(
              new Element(
                  reader.getLocalName(),
                  attributes(reader),
                  locate(file, lines, reader.getLocation())));
        }
      }
    } catch (XMLStreamException e) {
      String reason = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw diagnostics.fatal(
          locate(file, lines, e.getLocation()), "this is not well-formed XML: " + reason);
    }
  }

  private static List<String> attributes(XMLStreamReader reader) {
    String[] pairs = new String[2 * reader.getAttributeCount()];
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      pairs[2 * i] = reader.getAttributeLocalName(i);
      pairs[2 * i + 1] = reader.getAttributeValue(i);
    }
    return Arrays.asList(pairs);
  }

  /** The parser reports the end of a tag; the caret goes to its start if that is on the line. */
  private static Location locate(
      TextFile file, List<String> lines, javax.xml.stream.@Nullable Location end) {
    if (end == null || end.getLineNumber() < 1 || end.getLineNumber() > lines.size()) {
      return Location.ofFile(file.name());
    }
    String text = lines.get(end.getLineNumber() - 1);
    return new Location(
        file.name(),
        end.getLineNumber(),
        text.lastIndexOf('<', end.getColumnNumber() - 2) + 1,
        text);
  }
}
