package lidc.cli.template;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text among the resources, whose holes are written {@code @{name}}. */
public final class Template {
  private static final Pattern HOLE = Pattern.compile("@\\{(\\w+)}");

  private Template() {}

  /** Fills a resource that lies beside {@code owner}. A hole that has no part is left empty. */
  public static String fill(Class<?> owner, String resource, Map<String, ?> parts)
      throws IOException {
    try (InputStream template = requireNonNull(owner.getResourceAsStream(resource))) {
      return HOLE.matcher(new String(template.readAllBytes(), UTF_8))
          .replaceAll(
              hole -> Matcher.quoteReplacement(Objects.toString(parts.get(hole.group(1)), "")));
    }
  }
}
