package lidc.frontend.sdf;

import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** The start tag of an XML element, with its place in the file. */
record Element(String name, Map<String, String> attributes, Location location) {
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
          var attributes = new HashMap<String, String>();
          for (int i = 0; i < reader.getAttributeCount(); i++) {
            attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
          }
          listener.accept(
              new Element(
                  reader.getLocalName(), attributes, locate(file, lines, reader.getLocation())));
        }
      }
    } catch (XMLStreamException e) {
      String reason = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw diagnostics.fatal(
          locate(file, lines, e.getLocation()), "this is not well-formed XML: " + reason);
    }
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
