package lidc.cli.check;

import java.util.List;
import java.util.Optional;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.ir.source.Diagnostic;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * A limit, and the figure that a design has against it.
 *
 * @param kind {@code ii}, {@code cycles}, or the key of a {@link Resource}
 * @param subject the loop or call that has the figure, or empty for the whole design
 * @param basis how the figure was found: {@code measured}, {@code exact}, {@code estimate} or a
 *     bound
 * @param finding states the figure at the line that answers for it; its notes say why
 */
public record Requirement(
    String kind,
    String subject,
    BigFraction limit,
    BigFraction value,
    String basis,
    Diagnostic finding) {
  public static final String II = "ii";
  public static final String CYCLES = "cycles";

  public boolean isMet() {
    return value.compareTo(limit) <= 0;
  }

  public Optional<Diagnostic> failure() {
    String message = finding.message() + ", but " + option() + " allows " + Json.fraction(limit);
    return isMet()
        ? Optional.empty()
        : Optional.of(
            new Diagnostic(
                Diagnostic.Severity.ERROR, finding.location(), message, finding.notes()));
  }

  /** The name has no figure in it, so a CI system follows one case from build to build. */
  public Check check() {
    return Check.of(
        "requirements",
        subject.isEmpty() ? kind : kind + " of " + subject,
        finding.message() + "; the limit is " + Json.fraction(limit),
        failure().map(List::of).orElse(List.of()));
  }

  public Json json() {
    return new Json()
        .with("kind", kind)
        .with("ok", isMet())
        .with("limit", Json.fraction(limit))
        .with("value", Json.fraction(value))
        .with("basis", basis)
        .withAll(LoopReport.located(finding.location()));
  }

  private String option() {
    return "--require-" + (kind.equals(II) || kind.equals(CYCLES) ? kind : "area");
  }
}
