package dev.allot;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.allot.document.draft.JobDraft;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> LAYERS = List.of(
            "problem",
            "network",
            "grid",
            "dispatch",
            "commitment",
            "transmission",
            "sharing",
            "fairness",
            "solver",
            "mesh",
            "document",
            "importer",
            "job",
            "site",
            "api",
            "cli");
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
    void noPackagesFormACycle() {
        slices().matching("dev.allot.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void noFolderHasMoreThan24Files() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src"))) {
            assertThat(files.filter(Files::isRegularFile)
                            .collect(Collectors.groupingBy(Path::getParent, Collectors.counting())))
                    .allSatisfy((folder, count) ->
                            assertThat(count).as(folder.toString()).isLessThanOrEqualTo(24));
        }
    }

    @Test
    void onlyJobAndApiKnowSpringOrJpa() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, LAYERS.indexOf("job")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework..", "jakarta..", "org.hibernate..")
                .check(SOURCE);
    }

    @Test
    void theSolverNeedsNothingButTheJdk() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, LAYERS.indexOf("document")))
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages("dev.allot..", "java..", "jdk.incubator.vector..", "org.jspecify..", "")
                .check(SOURCE);
    }

    @Test
    void theCommandLineDoesNotUseTheService() {
        noClasses()
                .that()
                .resideInAPackage("dev.allot.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(LAYERS.indexOf("job"), LAYERS.indexOf("cli")))
                .check(SOURCE);
    }

    @Test
    void aDraftHasNoPublicFieldsButConstants() {
        assertThat(JobDraft.class.getFields())
                .allMatch(field -> Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers()));
    }

    /** Code that does would have to change for each new kind of limit, and would compile if it were forgotten. */
    @Test
    void onlyEnginesAndModelsAskWhatKindAModelIs() throws IOException {
        Pattern test = Pattern.compile(
                "instanceof (Problem|Dispatch|Division|SiteJob)\\b|\\((Problem|Dispatch|Division|SiteJob)\\) |\\b(Problem|Dispatch|Division)\\.class");
        Pattern allowed = Pattern.compile(
                ".*allot.((problem|dispatch|commitment|transmission|sharing|fairness)\\W.*|solver\\W\\w+Engine\\.java)");
        List<Path> asking = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (test.matcher(Files.readString(file)).find()) {
                    asking.add(file);
                }
            }
        }
        assertThat(asking)
                .isNotEmpty()
                .allMatch(file -> allowed.matcher(file.toString()).matches());
    }

    private static String[] packages(int from, int to) {
        return LAYERS.subList(from, to).stream()
                .map(name -> "dev.allot." + name + "..")
                .toArray(String[]::new);
    }
}
