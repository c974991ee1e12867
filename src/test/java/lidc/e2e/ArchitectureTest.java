package lidc.e2e;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPackages(
              "lidc.ir",
              "lidc.frontend",
              "lidc.analysis",
              "lidc.verilog",
              "lidc.sim",
              "lidc.cli",
              "lidc.api");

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
        .layer("api")
        .definedBy("lidc.api..")
        .whereLayer("frontend")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("analysis")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("backend")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("sim")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayOnlyBeAccessedByLayers("api")
        .whereLayer("api")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void theApiShowsNoInternalType() {
    assertThat(PRODUCT.getPackage("lidc.api").getClasses())
        .filteredOn(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
        .flatMap(JavaClass::getMembers)
        .filteredOn(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
        .flatMap(JavaMember::getAllInvolvedRawTypes)
        .map(JavaClass::getPackageName)
        .isNotEmpty()
        .allMatch(name -> name.equals("lidc.api") || name.startsWith("java."));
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
