package org.gridless.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gridless.spi.Plugin;
import org.junit.jupiter.api.Test;

/** The rules between the modules, checked on everything that the command line ships. */
class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("org.gridless");

    /** From the bottom up. Every other module is a solver or an extra, and stands on numerics. */
    private static final List<String> LAYERS = List.of("api", "spi", "numerics", "runtime", "cli");

    private static String module(String packageName) {
        return packageName.split("\\.", -1)[2];
    }

    private static Set<String> modules() {
        return ALL.stream().map(type -> module(type.getPackageName())).collect(Collectors.toSet());
    }

    @Test
    void modulesDependOnlyOnTheLayersBelowThem() {
        assertThat(modules()).containsAll(LAYERS).contains("levin", "simd");
        for (String module : modules()) {
            List<String> below = LAYERS.subList(0, LAYERS.contains(module) ? LAYERS.indexOf(module) : 3);
            String[] forbidden = modules().stream()
                    .filter(other -> !other.equals(module) && !below.contains(other))
                    .map(other -> "org.gridless." + other + "..")
                    .toArray(String[]::new);
            if (forbidden.length > 0) {
                noClasses()
                        .that()
                        .resideInAPackage("org.gridless." + module + "..")
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .check(ALL);
            }
        }
    }

    /** The public packages api, spi and runtime were released with their cycles, so those stay. */
    @Test
    void packagesFormNoCycle() {
        slices().matching("org.gridless.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        DescribedPredicate.alwaysTrue(),
                        JavaClass.Predicates.resideInAnyPackage(
                                "org.gridless.api", "org.gridless.spi", "org.gridless.runtime"))
                .check(ALL);
    }

    @Test
    void theApiNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage("org.gridless.api..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("org.gridless.api..", "java..", "org.jspecify..")
                .check(ALL);
    }

    @Test
    void aSolverShowsNothingButItsPlugin() {
        ALL.stream()
                .filter(type -> type.isAssignableTo(Plugin.class) && !LAYERS.contains(module(type.getPackageName())))
                .forEach(plugin -> classes()
                        .that()
                        .resideInAPackage(plugin.getPackageName() + "..")
                        .and()
                        .resideOutsideOfPackage("..internal..")
                        .and()
                        .arePublic()
                        .should()
                        .beAssignableTo(Plugin.class)
                        .check(ALL));
    }

    @Test
    void theLibraryIsAQuietGuest() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.gridless.cli..")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .orShould()
                .callMethod(Throwable.class, "printStackTrace")
                .check(ALL);
        noClasses()
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "it runs on the common pool",
                        call -> call.getTargetOwner().getPackageName().startsWith("java.")
                                && call.getName().startsWith("parallel")))
                .check(ALL);
        fields().that().areStatic().should().beFinal().check(ALL);
    }

    /** Its complex LU drops imaginary parts for one right-hand side, as does its FFT; its erfc is wrong in the tail. */
    @Test
    void thePartsOfOjAlgoThatGiveWrongAnswersStayOut() {
        DescribedPredicate<JavaFieldAccess> complexLu = DescribedPredicate.describe(
                "the complex LU",
                access -> access.getTargetOwner().getName().equals("org.ojalgo.matrix.decomposition.LU")
                        && access.getName().equals("C128"));
        noClasses()
                .should()
                .accessFieldWhere(complexLu)
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.ojalgo\\..*\\.(MatrixC128|DiscreteFourierTransform|ErrorFunction|SolverTask).*")
                .check(ALL);
    }
}
