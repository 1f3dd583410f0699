package org.chronomatch.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each module, and the others whose classes it may use. The benchmarks may use any. */
    private static final Map<String, List<String>> USES = Map.ofEntries(
            Map.entry("core", List.of()),
            Map.entry("language", List.of("core")),
            Map.entry("runtime", List.of("core", "language")),
            Map.entry("io", List.of("core")),
            Map.entry("generate", List.of("core", "io")),
            Map.entry("report", List.of("core", "io")),
            Map.entry("frontend", List.of("core", "language", "runtime", "io")),
            Map.entry("batch", List.of("core", "language", "runtime", "io", "frontend")),
            Map.entry("server", List.of("core", "language", "runtime", "io", "frontend", "report")),
            Map.entry("flink", List.of("core", "language", "runtime", "io", "frontend")),
            Map.entry(
                    "cli",
                    List.of("core", "language", "runtime", "io", "generate", "report", "frontend", "batch", "server")));

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPaths(USES.keySet().stream()
                    .map(module -> Checkout.ROOT.resolve(module + "/target/classes"))
                    .toList());

    /** Every module but the core has a package of its own name. */
    private static String moduleOf(JavaClass type) {
        String part = (type.getPackageName() + ".").split("\\.", -1)[2];
        return USES.containsKey(part) ? part : "core";
    }

    @Test
    void dependenciesBetweenPackagesPointOneWay() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void aModuleUsesOnlyThoseBelowIt() {
        for (JavaClass type : PRODUCT) {
            assertThat(type.getDirectDependenciesFromSelf())
                    .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                    .filteredOn(target -> target.getPackageName().startsWith("org.chronomatch"))
                    .as(type.getName())
                    .allMatch(target -> moduleOf(target).equals(moduleOf(type))
                            || USES.get(moduleOf(type)).contains(moduleOf(target)));
        }
    }

    /** By their sources, which takes in the tests and the benchmarks. */
    @Test
    void noModuleReachesIntoTheInternalsOfTheCore() throws IOException {
        String internal = "org.chronomatch" + ".internal.";
        try (Stream<Path> files = Files.walk(Checkout.ROOT)) {
            for (Path file : files.filter(file ->
                            file.toString().endsWith(".java") && !file.startsWith(Checkout.ROOT.resolve("core")))
                    .toList()) {
                assertThat(Files.readString(file)).as(file.toString()).doesNotContain(internal);
            }
        }
    }

    @Test
    void aReaderKnowsNoRule() {
        noClasses()
                .that()
                .resideInAPackage("org.chronomatch.io..")
                .and()
                .resideOutsideOfPackage("org.chronomatch.io.write")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.chronomatch.pattern", "org.chronomatch.analysis")
                .check(PRODUCT);
    }

    @Test
    void onlyTheRuntimeRunsAMatcher() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.chronomatch", "org.chronomatch.runtime..")
                .should()
                .dependOnClassesThat()
                .haveFullyQualifiedName("org.chronomatch.StreamMatcher")
                .because("a front end may tune a matcher's builder, but keeps only transport and storage")
                .check(PRODUCT);
    }

    @Test
    void eachModuleHasTestsOfItsOwn() {
        assertThat(USES.keySet())
                .allSatisfy(module -> assertThat(Checkout.ROOT.resolve(module + "/src/test/java"))
                        .isNotEmptyDirectory());
    }
}
