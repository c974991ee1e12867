package lidc.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.commons.math3.fraction.BigFraction;

/** A JSON object whose keys keep their order. */
public final class Json {
  private static final int FORMAT = 1;

  private final Map<String, Object> members = new LinkedHashMap<>();

  /** Starts a whole document, which names its format. */
  public static Json document() {
    return new Json().with("format", FORMAT);
  }

  /** An exact rational, as documents and messages spell it. */
  public static String fraction(BigFraction value) {
    return value.toString().replace(" ", "");
  }

  /** A list whose elements are made as it is printed, so that a long one takes no memory. */
  public static List<Object> listOf(int size, IntFunction<Object> element) {
    return new AbstractList<>() {
      @Override
      public Object get(int index) {
        return element.apply(index);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  /** The value is a string, a boolean, a number, a {@link Json}, or a list of those. */
  public Json with(String key, Object value) {
    members.put(key, value);
    return this;
  }

  public boolean has(String key) {
    return members.containsKey(key);
  }

  public Json withAll(Json other) {
    members.putAll(other.members);
    return this;
  }

  public String print() {
    var text = new StringWriter();
    try {
      printTo(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Leaves {@code out} open. */
  void printTo(PrintStream out) {
    try {
      printTo(
          new OutputStreamWriter(out, UTF_8) {
            @Override
            public void close() throws IOException {
              flush();
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Closes {@code text}. */
  void printTo(Writer text) throws IOException {
    var indenter = new DefaultIndenter("  ", "\n");
    var layout =
        new DefaultPrettyPrinter(
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator(""));
    try (JsonGenerator generator = new JsonFactory().createGenerator(text)) {
      generator.setPrettyPrinter(layout.withObjectIndenter(indenter).withArrayIndenter(indenter));
      write(generator, this);
      generator.writeRaw('\n');
    }
  }

  private static void write(JsonGenerator generator, Object value) throws IOException {
    if (value instanceof Json object) {
      generator.writeStartObject();
      for (Map.Entry<String, Object> member : object.members.entrySet()) {
        generator.writeFieldName(member.getKey());
        write(generator, member.getValue());
      }
      generator.writeEndObject();
    } else if (value instanceof List<?> list) {
      generator.writeStartArray();
      for (Object element : list) {
        write(generator, element);
      }
      generator.writeEndArray();
    } else {
      generator.writeObject(value);
    }
  }
}
