package lidc.verilog.unit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Fold;
import lidc.ir.handshake.IslandStep;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Location;
import lidc.ir.target.Target;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.proof.Proof;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Proves each kind of unit at small sizes. */
class UnitProofsTest {
  private static final Target TARGET = Target.builtIn("ice40").orElseThrow();
  private static final int PERIOD = 25_000;
  private static final Type I2 = Type.integer(2);
  private static final Computation XOR = Computation.of(Opcode.XOR, Type.I1, Type.I1, Type.I1);
  private static final Computation NOT = XOR.withConstant(1, 1);
  private static final Computation QUOTIENT =
      Computation.of(Opcode.UDIV, I2, I2, I2).withConstant(0, 2);

  /** These are wires, or registers of a static loop, and have no handshakes. */
  private static final List<Class<?>> WITHOUT_MODULE =
      List.of(Unit.Source.class, Unit.Sink.class, Unit.Line.class);

  @ParameterizedTest
  @MethodSource("units")
  void aUnitKeepsItsSpecification(Unit unit) {
    new Proof(unit.toString(), library().schematic(unit), UnitSpecifications.of(unit)).check();
  }

  @ParameterizedTest
  @MethodSource("assemblies")
  void unitsThatWorkTogetherKeepTheirSpecification(Proof proof) {
    proof.check();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHoldOfALastingValueHasTheSameHandshakes(boolean repeatsOn) {
    var hold = new Unit.Hold(0, repeatsOn);
    new Proof("lasting " + hold, library().lastingHold(hold), UnitSpecifications.of(hold)).check();
  }

  @Test
  void everyKindOfUnitHasAProof() {
    var proven = new HashSet<>(WITHOUT_MODULE);
    var assemblies = new UnitAssemblies(library());
    assertThat(assemblies.proofs()).isNotEmpty();
    Stream.concat(units().stream(), assemblies.units().stream())
        .forEach(unit -> proven.add(unit.getClass()));

    assertThat(proven).containsAll(kindsOf(Unit.class).toList());
  }

  static List<Proof> assemblies() {
    return new UnitAssemblies(library()).proofs();
  }

  static List<Unit> units() {
    var units = new ArrayList<Unit>();
    for (int size = 1; size <= 5; size++) {
      for (Unit.Cut cut : Unit.Cut.values()) {
        if (size == 1 || cut != Unit.Cut.FORWARD) {
          units.add(new Unit.Buffer(1, cut, size));
        }
      }
      units.add(new Unit.Delay(0, size));
      units.add(new Unit.Window(size));
    }
    for (int size = 1; size <= 3; size++) {
      units.add(new Unit.Delay(1, size));
      units.add(new Unit.Fork(1, size + 1));
      units.add(new Unit.Join(List.of(2, 0, 1, 0).subList(0, size + 1), size - 1));
      for (Unit.Intake intake : Unit.Intake.values()) {
        units.add(new Unit.Operator(XOR, size, intake));
      }
      for (Fold fold : new Datapaths(TARGET, PERIOD).folded().folds(QUOTIENT)) {
        units.add(Unit.Folded.of(QUOTIENT, fold, size));
      }
    }
    for (boolean truth : List.of(false, true)) {
      units.add(new Unit.Gate(1, truth));
      units.add(new Unit.Leave(1, truth));
      units.add(new Unit.Carry(1, truth, false));
      units.add(new Unit.Carry(1, truth, true));
      units.add(new Unit.Hold(1, truth));
      units.add(new Unit.Prime(truth));
    }
    units.add(Unit.Folded.of(QUOTIENT, new Fold(1, 1, 2), 2));
    units.add(new Unit.Merge(1));
    units.add(new Unit.State(2, 2));
    units.add(new Unit.Stall(1, 3));
    units.add(new Unit.Operator(XOR, 0, Unit.Intake.EVERY_CYCLE));
    units.add(new Unit.Operator(NOT, 4, Unit.Intake.EVERY_CYCLE));
    units.addAll(islands());
    return units;
  }

  private static List<Unit.Island> islands() {
    List<IslandStep> chain = List.of(step(NOT, 0, 0, 0), step(XOR, 1, 1, 2, 1));
    List<IslandStep> shared = List.of(step(NOT, 0, 0, 0), step(XOR, 1, 0, 2, 1));
    List<Integer> bits = List.of(1, 1);
    return List.of(
        new Unit.Island(bits, List.of(0, 0), chain, List.of(3), 2, 1),
        new Unit.Island(bits, List.of(0, 1), chain, List.of(3), 2, 1),
        new Unit.Island(bits, List.of(0, 0), chain, List.of(2, 3), 2, 1),
        new Unit.Island(bits, List.of(0, 0), shared, List.of(3), 3, 2),
        new Unit.Island(bits, List.of(0, 1), shared, List.of(2, 3), 3, 2),
        new Unit.Island(bits, List.of(0, 1), shared, List.of(3), 4, 3));
  }

  private static IslandStep step(Computation what, int cycle, int operator, Integer... operands) {
    return new IslandStep(what, List.of(operands), cycle, 1, operator, false);
  }

  private static Stream<Class<?>> kindsOf(Class<?> type) {
    return type.isSealed()
        ? Arrays.stream(type.getPermittedSubclasses()).flatMap(UnitProofsTest::kindsOf)
        : Stream.of(type);
  }

  private static UnitLibrary library() {
    var signature =
        new Signature("f", List.of(), List.of(), List.of(), Signature.Calls.ONE_AT_A_TIME);
    var circuit = new Circuit(signature, List.of(), Location.NONE);
    return new UnitLibrary(circuit, TARGET, PERIOD, new Datapaths(TARGET, PERIOD));
  }
}
