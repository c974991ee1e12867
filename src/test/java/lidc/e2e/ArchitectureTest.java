package lidc.e2e;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPackages(
              "lidc.ir", "lidc.frontend", "lidc.analysis", "lidc.verilog", "lidc.sim", "lidc.cli");

  @Test
  void modulesMeetOnlyInTheIrAndTheCommandLine() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("ir")
        .definedBy("lidc.ir..")
        .layer("frontend")
        .definedBy("lidc.frontend..")
        .layer("analysis")
        .definedBy("lidc.analysis..")
        .layer("backend")
        .definedBy("lidc.verilog..")
        .layer("sim")
        .definedBy("lidc.sim..")
        .layer("cli")
        .definedBy("lidc.cli..")
        .whereLayer("frontend")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("analysis")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("backend")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("sim")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("lidc.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void classesAreNamedForTheirJob() {
    noClasses().should().haveNameMatching(".*(Utils?|Helper|Manager)").check(PRODUCT);
  }
}
