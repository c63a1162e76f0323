package dev.allot.cli;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.importer.JobImporter;
import dev.allot.importer.periods.ScheduleParts;
import dev.allot.problem.InvalidInputException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The options of {@code solve}: its own, and one for each parameter of the import. */
final class SolveOptions {
    private static final List<String> PARTS = List.of(ScheduleParts.TOTALS, ScheduleParts.AVAILABILITY);

    enum Format {
        TABLE,
        CSV,
        JSON
    }

    final CommandSpec spec = CommandSpec.create();

    SolveOptions() {
        Map<String, String> codes = new LinkedHashMap<>();
        Stream.of(Exit.values()).forEach(exit -> codes.put(String.valueOf(exit.code), exit.meaning));
        spec.usageMessage()
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .width(110)
                .longOptionsMaxWidth(28)
                .description("Solves a file and prints the answer. Warnings and progress go to standard error.")
                .exitCodeListHeading("%nExit codes:%n")
                .exitCodeList(codes);
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel("FILE")
                .index("0")
                .arity("1")
                .required(true)
                .type(String.class)
                .description(
                        "A JSON job, a MATPOWER case, a PyPSA network as a zip or folder, a table or a cluster's listing; - for standard input.")
                .build());
        add("format", Format.class, "FORMAT", "table, csv, or json, which is the API's result. Default: table.");
        add(
                "table",
                String.class,
                "ROWS",
                "What the CSV lists: " + String.join(", ", ConstraintFormats.tables()) + ". Default: agents.");
        add(
                "series",
                String.class,
                "COLUMN",
                "Gives only this column of the CSV, such as schedule, prices or flows, with a row for each period.");
        add(
                "dryRun",
                boolean.class,
                "",
                "Prints how the file is read and the job that it makes, as JSON, without solving.");
        add(
                ScheduleParts.TOTALS,
                String.class,
                "FILE",
                "A table with the total of each period, which makes the job a schedule.");
        add(
                ScheduleParts.AVAILABILITY,
                String.class,
                "FILE",
                "A table with a row for each period, and a column for each unit's max.");
        for (String name : Parameter.names(JobImporter.PARAMETERS)) {
            Parameter parameter = Catalogue.find(JobImporter.PARAMETERS, name);
            String choices =
                    parameter.choices().isEmpty() ? "" : " One of " + String.join(", ", parameter.choices()) + ".";
            add(
                    name,
                    parameter.kind() == Parameter.Kind.SWITCH ? boolean.class : String.class,
                    parameter.kind() == Parameter.Kind.TEXT ? "TEXT" : "NUMBER",
                    parameter.describe() + choices);
        }
    }

    /** Also as --line-model for --lineModel, which the help does not repeat. */
    private void add(String name, Class<?> type, String label, String description) {
        for (String spelling : spellings(name)) {
            spec.addOption(OptionSpec.builder(spelling)
                    .type(type)
                    .paramLabel(label)
                    .description(description.replace("%", "%%"))
                    .hidden(!spelling.equals("--" + name))
                    .build());
        }
    }

    private static List<String> spellings(String name) {
        return Stream.of("--" + name, "--" + name.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
    }

    private Optional<Object> given(String name) {
        List<Object> values = spellings(name).stream()
                .map(spec::findOption)
                .filter(option -> !option.originalStringValues().isEmpty())
                .map(OptionSpec::<Object>getValue)
                .toList();
        if (values.size() > 1) {
            throw InvalidInputException.wrong("", "--" + name + " is given twice; keep one");
        }
        return values.stream().findAny();
    }

    private Map<String, String> given(List<String> names) {
        Map<String, String> values = new HashMap<>();
        names.forEach(name -> given(name).ifPresent(value -> values.put(name, value.toString())));
        return values;
    }

    /** The readers' advice, such as "add lines=true", speaks of a query. */
    static String inOwnWords(String advice) {
        String names = String.join("|", Parameter.names(JobImporter.PARAMETERS));
        return advice.replaceAll("(?<= )\\??(" + names + ")=", "--$1=")
                .replaceAll("(?<= |^)the parameter (" + names + ")\\b", "the option --$1");
    }

    String file() {
        return spec.positionalParameters().get(0).getValue();
    }

    Map<String, String> parameters() {
        return given(Parameter.names(JobImporter.PARAMETERS));
    }

    /** The files of a schedule's tables. */
    Map<String, String> parts() {
        return given(PARTS);
    }

    Format format() {
        Format format = given("format")
                .map(Format.class::cast)
                .orElse(given("table").or(() -> given("series")).isPresent() ? Format.CSV : Format.TABLE);
        if (format != Format.CSV && given("table").or(() -> given("series")).isPresent()) {
            throw InvalidInputException.wrong("", "--table and --series are for --format csv; remove one");
        }
        return format;
    }

    Optional<String> series() {
        return given("series").map(Object::toString);
    }

    String table() {
        return given("table").orElse("agents").toString().toLowerCase(Locale.ROOT);
    }

    boolean isDryRun() {
        return given("dryRun").filter(Boolean.TRUE::equals).isPresent();
    }
}
