package org.chronomatch.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.chronomatch");

    @Test
    void dependenciesBetweenPackagesPointOneWay() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void onlyTheCoreReachesIntoTheEngine() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.chronomatch", "org.chronomatch.internal..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.chronomatch\\.internal\\.(?!spelling|grid).*")
                .check(PRODUCT);
    }
}
