package lidc.cli.profile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lidc.cli.output.Json;
import lidc.cli.pipeline.Optimised;
import lidc.cli.pipeline.ProfileSource;
import lidc.frontend.text.TextFile;
import lidc.ir.profile.Collisions;
import lidc.ir.profile.KernelSites;
import lidc.ir.profile.Outcomes;
import lidc.ir.profile.Profile;
import lidc.ir.profile.Runs;
import lidc.ir.profile.Site;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** A profile as a JSON document. Keys that this version does not know are passed over. */
public final class ProfileFile {
  private static final int FORMAT = 1;
  private static final int LARGEST_FILE = 64 << 20;
  private static final long LARGEST_COUNT = 1L << 52;

  /** Reads the value at the parser's current token. */
  private interface Reader {
    void read(String key) throws IOException;
  }

  /** The keys of one site, as far as they have been read. */
  private static final class Entry {
    String file = "";
    String array = "";
    final Map<String, Long> numbers = new HashMap<>();
    Runs ifTrue = Runs.NONE;
    Runs ifFalse = Runs.NONE;
    List<Long> collisions = List.of();

    Site site(Site.Kind kind) {
      return new Site(
          kind, file, (int) number("line"), (int) number("column"), (int) number("copy"));
    }

    long number(String key) {
      return numbers.getOrDefault(key, 0L);
    }
  }

  private final JsonParser parser;
  private final Map<Site, Outcomes> outcomes = new LinkedHashMap<>();
  private final Map<Site, Collisions> collisions = new LinkedHashMap<>();
  private long format;
  private long calls;
  private String top = "";

  private ProfileFile(JsonParser parser) {
    this.parser = parser;
  }

  /** {@code counts} are of the kernel before tuning, and then of the tuned one if that differs. */
  public static String print(String top, List<Profile> counts) {
    Json document =
        new Json().with("format", FORMAT).with("top", top).with("calls", counts.get(0).calls());
    addLists(document, counts.get(0));
    return (counts.size() > 1
            ? document.with("tuned", addLists(new Json(), counts.get(1)))
            : document)
        .print();
  }

  private static Json addLists(Json json, Profile profile) {
    var loops = new ArrayList<Json>();
    var branches = new ArrayList<Json>();
    var tests = new ArrayList<Json>();
    profile
        .outcomes()
        .forEach(
            (site, counts) -> {
              if (site.kind() == Site.Kind.LOOP) {
                loops.add(json(site).with("trips", json(counts.ifTrue())));
              } else {
                (site.kind() == Site.Kind.TEST ? tests : branches)
                    .add(
                        json(site)
                            .with("true_runs", json(counts.ifTrue()))
                            .with("false_runs", json(counts.ifFalse())));
              }
            });
    var reads = new ArrayList<Json>();
    profile
        .collisions()
        .forEach(
            (site, met) ->
                reads.add(
                    json(site)
                        .with("array", met.array())
                        .with("count", met.reads())
                        .with("collisions", met.byDistance())));
    return json.with("loops", loops)
        .with("branches", branches)
        .with("tests", tests)
        .with("reads", reads);
  }

  private static Json json(Site site) {
    return new Json()
        .with("file", site.file())
        .with("line", site.line())
        .with("column", site.column())
        .with("copy", site.copy());
  }

  private static List<Json> json(Runs runs) {
    return runs.buckets().stream()
        .map(bucket -> new Json().with("count", bucket.count()).with("total", bucket.total()))
        .toList();
  }

  /** The counts in a file, with a warning if they seem to be of other source. */
  public static ProfileSource source(Path path, Diagnostics diagnostics) {
    return new ProfileSource() {
      private Profile tuned = Profile.NONE;

      @Override
      public Profile of(Optimised kernel, KernelSites sites) {
        List<Profile> counts = read(path, kernel.top().name(), sites, diagnostics);
        tuned = counts.get(counts.size() - 1);
        return counts.get(0);
      }

      @Override
      public Profile ofTuned(Optimised kernel, KernelSites sites) {
        return tuned;
      }
    };
  }

  private static List<Profile> read(
      Path path, String top, KernelSites sites, Diagnostics diagnostics) {
    Location whole = Location.ofFile(path.toString());
    String text = TextFile.read(path, whole, LARGEST_FILE, diagnostics).text();
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      var file = new ProfileFile(parser);
      List<Profile> counts = file.document();
      Set<Site> known = counts.get(0).outcomes().keySet();
      long unknown =
          sites.branches().keySet().stream()
              .filter(site -> !known.contains(site.firstCopy()))
              .count();
      if (!file.top.equals(top)) {
        diagnostics.warning(whole, "this profile is of '" + file.top + "', not of '" + top + "'");
      } else if (unknown > 0) {
        diagnostics.warning(
            whole,
            "this profile lacks "
                + unknown
                + " of the "
                + sites.branches().size()
                + " loops and conditionals; it is of other source or other options, so save it again");
      }
      return counts;
    } catch (JsonProcessingException e) {
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr());
      int column = e.getLocation() == null ? 1 : e.getLocation().getColumnNr();
      throw diagnostics.fatal(
          new Location(
              path.toString(), line, column, text.lines().skip(line - 1L).findFirst().orElse("")),
          "this is no profile: "
              + e.getOriginalMessage()
                  .replaceFirst("(?s)(: expected|: was expecting| \\(start marker).*", ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Profile> document() throws IOException {
    var tuned = new ArrayList<ProfileFile>();
    parser.nextToken();
    object(
        key -> {
          switch (key) {
            case "format" -> {
              format = number();
              require(
                  format == FORMAT,
                  "this version of lidc reads format " + FORMAT + ", not " + format);
            }
            case "top" -> top = text();
            case "calls" -> calls = number();
            case "tuned" -> {
              tuned.add(new ProfileFile(parser));
              object(tuned.get(tuned.size() - 1)::list);
            }
            default -> list(key);
          }
        });
    require(format != 0 && calls > 0, "it needs the keys 'format' and 'calls'");
    require(parser.nextToken() == null, "there is more after its end");
    return Stream.concat(Stream.of(this), tuned.stream())
        .map(part -> new Profile(calls, part.outcomes, part.collisions))
        .toList();
  }

  private void list(String key) throws IOException {
    switch (key) {
      case "loops" -> array(none -> addOutcomes(Site.Kind.LOOP));
      case "branches" -> array(none -> addOutcomes(Site.Kind.BRANCH));
      case "tests" -> array(none -> addOutcomes(Site.Kind.TEST));
      case "reads" -> array(none -> addCollisions());
      default -> parser.skipChildren();
    }
  }

  private void addOutcomes(Site.Kind kind) throws IOException {
    Entry entry = entry();
    outcomes.put(entry.site(kind), new Outcomes(entry.ifTrue, entry.ifFalse));
  }

  private void addCollisions() throws IOException {
    Entry entry = entry();
    collisions.put(
        entry.site(Site.Kind.READ),
        new Collisions(entry.array, entry.number("count"), entry.collisions));
  }

  private Entry entry() throws IOException {
    var entry = new Entry();
    object(
        key -> {
          switch (key) {
            case "file" -> entry.file = text();
            case "array" -> entry.array = text();
            case "line", "column", "copy", "count" -> entry.numbers.put(key, number());
            case "trips", "true_runs" -> entry.ifTrue = runs();
            case "false_runs" -> entry.ifFalse = runs();
            case "collisions" -> {
              var counts = new ArrayList<Long>();
              array(none -> counts.add(number()));
              entry.collisions = counts;
            }
            default -> parser.skipChildren();
          }
        });
    return entry;
  }

  private Runs runs() throws IOException {
    var buckets = new ArrayList<Runs.Bucket>();
    array(
        none -> {
          var numbers = new HashMap<String, Long>();
          object(key -> numbers.put(key, number()));
          var bucket =
              new Runs.Bucket(numbers.getOrDefault("count", 0L), numbers.getOrDefault("total", 0L));
          require(
              bucket.count() > 0 && bucket.total() >= bucket.count(),
              "runs need a 'count' above 0, and a 'total' that is no less");
          buckets.add(bucket);
        });
    return new Runs(buckets);
  }

  private void object(Reader member) throws IOException {
    require(parser.currentToken() == JsonToken.START_OBJECT, "a '{' should stand here");
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      parser.nextToken();
      member.read(key);
    }
  }

  private void array(Reader element) throws IOException {
    require(parser.currentToken() == JsonToken.START_ARRAY, "a '[' should stand here");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      element.read("");
    }
  }

  private long number() throws IOException {
    require(
        parser.currentToken() == JsonToken.VALUE_NUMBER_INT
            && parser.getLongValue() >= 0
            && parser.getLongValue() <= LARGEST_COUNT,
        "a count should stand here");
    return parser.getLongValue();
  }

  private String text() throws IOException {
    require(parser.currentToken() == JsonToken.VALUE_STRING, "a string should stand here");
    return parser.getText();
  }

  private void require(boolean holds, String otherwise) throws JsonParseException {
    if (!holds) {
      throw new JsonParseException(parser, otherwise, parser.currentTokenLocation());
    }
  }
}
