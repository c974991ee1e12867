package lidc.cli.output;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import org.apache.commons.math3.fraction.BigFraction;

/** A loop's rate, for people and for programs. */
public final class LoopReport {
  private LoopReport() {}

  public static Diagnostic remark(LoopRate rate) {
    String pace =
        rate.interval().equals(BigFraction.ONE)
            ? "every cycle"
            : "every " + Json.fraction(rate.interval()) + " cycles";
    String trust =
        switch (rate.accuracy()) {
          case EXACT -> "(exact)";
          case UPPER_BOUND -> "or sooner, if it takes a faster arm (bound)";
          case LOWER_BOUND -> "at best (bound)";
          case ESTIMATE ->
              rate.limit() == LoopRate.Limit.MEMORY_PORT
                  ? "or sooner, if it skips an access (estimate)"
                  : "(estimate)";
        };
    Diagnostic remark =
        Diagnostic.remark(rate.loop().location(), "loop starts an iteration " + pace + " " + trust);
    for (LoopRate.Cause cause : rate.causes()) {
      remark = remark.withNote(cause.location(), cause.text());
    }
    return remark;
  }

  public static Json json(LoopRate rate) {
    List<Json> causes =
        rate.causes().stream()
            .map(cause -> located(cause.location()).with("text", cause.text()))
            .toList();
    return located(rate.loop().location())
        .with("ii", Json.fraction(rate.interval()))
        .with("accuracy", words(rate.accuracy()))
        .with("limited_by", words(rate.limit()))
        .with("causes", causes)
        .with("control", words(rate.loop().control()));
  }

  /** The head of the document of {@code analyze}, whose rate is that of the slowest loop. */
  public static Json analysis(String top, List<LoopRate> rates) {
    Optional<LoopRate> slowest = LoopRates.slowest(rates);
    BigFraction period = slowest.map(LoopRate::interval).orElse(BigFraction.ONE);
    return Json.document()
        .with("top", top)
        .with("deadlock", false)
        .with("throughput", Json.fraction(period.reciprocal()))
        .with("period", Json.fraction(period))
        .with("accuracy", words(slowest.map(LoopRate::accuracy).orElse(LoopRate.Accuracy.EXACT)))
        .with(
            "critical_cycle",
            slowest.stream()
                .flatMap(rate -> rate.causes().stream())
                .map(cause -> cause.location() + ": " + cause.text())
                .toList())
        .with("limited_by", words(slowest.map(LoopRate::limit).orElse(LoopRate.Limit.NONE)));
  }

  public static Json located(Location location) {
    return new Json().with("file", location.file()).with("line", location.line());
  }

  public static String words(Enum<?> constant) {
    char joint = constant.equals(LoopRate.Limit.BACK_PRESSURE) ? '-' : ' ';
    return constant.name().toLowerCase(Locale.ROOT).replace('_', joint);
  }
}
