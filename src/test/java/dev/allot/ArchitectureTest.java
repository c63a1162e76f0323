package dev.allot;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> LAYERS = List.of("problem", "network", "solver", "formats", "job", "api");
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath("target/classes");

    @Test
    void eachPackageUsesOnlyThoseBeforeIt() {
        for (int k = 1; k < LAYERS.size(); k++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(0, k))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(k, LAYERS.size()))
                    .check(SOURCE);
        }
    }

    @Test
    void onlyJobAndApiKnowSpringOrJpa() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, 4))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework..", "jakarta..", "org.hibernate..")
                .check(SOURCE);
    }

    @Test
    void theSolverNeedsNothingButTheJdk() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, 3))
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages("dev.allot..", "java..", "jdk.incubator.vector..", "org.jspecify..", "")
                .check(SOURCE);
    }

    private static String[] packages(int from, int to) {
        return LAYERS.subList(from, to).stream()
                .map(name -> "dev.allot." + name + "..")
                .toArray(String[]::new);
    }
}
