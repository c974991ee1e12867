package lidc.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lidc.ir.target.Target;

/** The inputs that are mutated, and the mutant that each seed stands for. */
final class MutationCorpus {
  private static final int LARGEST_FILE = 8192;
  private static final int MOST_SOURCES_OF_IR = 8;
  private static final Duration LIMIT = Duration.ofMinutes(2);
  private static final Pattern COMPANION = Pattern.compile("\"(\\w+\\.[chv]|\\w+\\.lid)\"");
  private static final List<String> ANALYSES =
      List.of("", "--slack", "--schedule", "--size-buffers");

  /** It has a memory, a multiplier and a shifter, and so asks a target for much at little cost. */
  private static final Map<String, String> TARGET_KERNEL =
      Map.of("k.c", "short t[16];\nshort k(short x, int i) { return t[i & 15] += x * x >> i; }\n");

  private final Map<InputKind, List<Mutant>> inputs = new EnumMap<>(InputKind.class);
  private final List<InputKind> lots = new ArrayList<>();

  /** Takes the folders' small, valid files; {@code lidc} adds profiles and IR text of their C. */
  MutationCorpus(List<Path> folders, Set<InputKind> kinds, Lidc lidc)
      throws IOException, InterruptedException {
    for (InputKind kind : InputKind.values()) {
      inputs.put(kind, new ArrayList<>());
    }
    for (String name : Target.BUILT_IN.stream().sorted().toList()) {
      add(InputKind.TARGET, name + ".target", Target.builtInText(name), TARGET_KERNEL);
    }
    for (Path folder : folders) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          read(file);
        }
      }
    }
    var check = new MutantCheck(lidc, LIMIT);
    for (Mutant input : inputs.values().stream().flatMap(List::stream).toList()) {
      if (check.run(input).verdict() == MutantCheck.Verdict.REFUSED) {
        of(input.kind()).remove(input);
      }
    }
    if (!Collections.disjoint(
        kinds, Set.of(InputKind.PROFILE, InputKind.CDFG, InputKind.CIRCUIT))) {
      derive(lidc);
    }
    for (InputKind kind : InputKind.values()) {
      if (kinds.contains(kind) && !of(kind).isEmpty()) {
        lots.addAll(Collections.nCopies(kind.share, kind));
      }
    }
    if (lots.isEmpty()) {
      throw new IOException("there is no input of these kinds to mutate");
    }
  }

  /** Changes with the inputs, and so with the meaning of a seed. */
  String fingerprint() {
    return Integer.toHexString(
        lots.stream()
            .distinct()
            .flatMap(kind -> of(kind).stream())
            .map(input -> input.text() + input.companions())
            .toList()
            .hashCode());
  }

  /** If it is {@code thorough}, every mutant that its reader takes goes on through a command. */
  Mutant mutant(long seed, boolean thorough) {
    var dice = new Dice(seed);
    InputKind kind = dice.pick(lots);
    Mutant first = dice.pick(of(kind));
    Mutant second = dice.pick(of(kind));
    // A shorter input costs less, so it is likelier.
    boolean keepsOrder = first.text().length() <= second.text().length();
    Mutant input = keepsOrder ? first : second;
    String text = Mutator.mutate(dice, kind, input.text(), (keepsOrder ? second : first).text());
    boolean goesOn = dice.percent(kind.goOn) || thorough;
    return input.with(text).with(goesOn ? command(input, dice) : List.of());
  }

  private static List<String> command(Mutant input, Dice dice) {
    String source = String.join(" ", input.companions().keySet());
    String line =
        switch (input.kind()) {
          case C ->
              "compile FILE -o - --verify-passes "
                  + (dice.percent(70) ? "--stop-after restructure" : dice.word("-O0 -O2 -O2 -Os"));
          case LID ->
              dice.percent(40)
                  ? "compile FILE -o - " + dice.pick(List.of("", "", "--control static"))
                  : "analyze FILE --json - " + dice.pick(ANALYSES);
          case SDF3 -> "analyze FILE --json - " + dice.pick(ANALYSES);
          case TARGET -> "compile " + source + " -o - --target FILE";
          case PROFILE -> "compile " + source + " -o - --profile-use FILE";
          case CDFG, CIRCUIT -> "";
        };
    return Stream.of(line.split(" "))
        .filter(word -> !word.isEmpty())
        .map(word -> word.equals("FILE") ? input.name() : word)
        .toList();
  }

  private List<Mutant> of(InputKind kind) {
    return inputs.getOrDefault(kind, List.of());
  }

  private void add(InputKind kind, String name, String text, Map<String, String> companions) {
    if (text.length() <= LARGEST_FILE) {
      of(kind).add(new Mutant(kind, name, text, companions, List.of()));
    }
  }

  /** A stored profile is passed over, as it does not say which source it needs. */
  private void read(Path file) throws IOException {
    String name = file.getFileName().toString();
    for (InputKind kind : InputKind.values()) {
      if (name.endsWith(kind.ending)
          && kind != InputKind.PROFILE
          && Files.size(file) <= LARGEST_FILE) {
        String text = Files.readString(file, ISO_8859_1);
        if (kind != InputKind.SDF3 || text.contains("<sdf3")) {
          add(kind, name, text, kind == InputKind.TARGET ? TARGET_KERNEL : companions(file, text));
        }
      }
    }
  }

  private static Map<String, String> companions(Path file, String text) throws IOException {
    var companions = new TreeMap<String, String>();
    for (Matcher named = COMPANION.matcher(text); named.find(); ) {
      Path companion = file.resolveSibling(named.group(1));
      if (Files.isRegularFile(companion)) {
        companions.put(named.group(1), Files.readString(companion, ISO_8859_1));
      }
    }
    return companions;
  }

  /** Takes programs of every size for IR text, and the two shortest for profiles. */
  private void derive(Lidc lidc) throws IOException, InterruptedException {
    List<Mutant> programs =
        of(InputKind.C).stream()
            .filter(input -> input.text().contains(" main(") && input.companions().isEmpty())
            .sorted(Comparator.comparingInt(input -> input.text().length()))
            .toList();
    try (Scratch scratch = Scratch.create()) {
      for (int i = 0; i < programs.size(); i += 1 + programs.size() / MOST_SOURCES_OF_IR) {
        Mutant program = programs.get(i);
        make(InputKind.CDFG, program, "--stop-after parse -o", lidc, scratch);
        make(InputKind.CDFG, program, "--stop-after convert-ifs -o", lidc, scratch);
        make(InputKind.CIRCUIT, program, "--stop-after lower -o", lidc, scratch);
      }
      for (Mutant program : programs) {
        if (of(InputKind.PROFILE).size() < 2 && program.text().matches("(?s).*(for|while).*")) {
          make(InputKind.CIRCUIT, program, "--stop-after insert-forks -o", lidc, scratch);
          make(InputKind.PROFILE, program, "-o - --profile-save", lidc, scratch);
        }
      }
    }
  }

  private void make(InputKind kind, Mutant program, String options, Lidc lidc, Scratch scratch)
      throws IOException, InterruptedException {
    String name = "made" + kind.ending;
    var command =
        new ArrayList<>(program.with(List.of("compile", program.name())).writeTo(scratch.folder()));
    command.addAll(List.of(options.split(" ")));
    command.add(scratch.file(name).toString());
    if (Outcome.of(lidc, command, LIMIT).succeeded()) {
      String text = Files.readString(scratch.file(name), ISO_8859_1);
      add(
          kind,
          name,
          text.replace(scratch.folder() + "/", ""),
          kind == InputKind.PROFILE ? Map.of(program.name(), program.text()) : Map.of());
    }
  }
}
