package dev.allot.importer.cluster;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.JsonInput;
import dev.allot.problem.Faults;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** What {@code sinfo --json} and {@code scontrol show nodes --json} print, or the same with {@code --yaml}. */
public final class SlurmJsonFormat implements FileFormat {
    private static final Set<String> FIRST_FIELDS =
            Set.of("sinfo", "nodes", "meta", "errors", "warnings", "last_update");
    private static final Pattern FIRST_YAML_FIELD =
            Pattern.compile("(?:\\s*+(?:[#%]|---).*+\\R)*+\\s*+(?:!!str )?\"?(\\w++)\"?:\\s");
    private static final Set<String> FIELDS = Set.of(
            "name",
            "node",
            "nodes",
            "state",
            "state_flags",
            "cpus",
            "effective_cpus",
            "alloc_cpus",
            "allocated",
            "idle",
            "minimum",
            "maximum",
            "partition",
            "partitions",
            "number");

    @Override
    public String name() {
        return "a Slurm listing";
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        Matcher yaml = FIRST_YAML_FIELD.matcher(file.plainStart());
        return FIRST_FIELDS.contains(yaml.lookingAt() ? yaml.group(1) : file.firstField());
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        SlurmNodes nodes = new SlurmNodes(limits);
        JsonInput.read(
                file,
                input -> input.forEachField(name -> {
                    if (input.isAtArray() && (name.equals("sinfo") || name.equals("nodes"))) {
                        input.forEachElement(() -> {
                            int line = input.line();
                            JsonNode record = input.take(FIELDS::contains);
                            nodes.add(line, () -> name.equals("sinfo") ? group(record) : node(record));
                        });
                    } else {
                        input.skip();
                    }
                }));
        return nodes.draft();
    }

    private static SlurmNodes.Group group(JsonNode record) {
        JsonNode cpus = record.path("cpus");
        String partition = words(record.at("/partition/partition/state"));
        return new SlurmNodes.Group(
                record.at("/nodes/nodes")
                        .valueStream()
                        .map(name -> name.asString(""))
                        .toList(),
                count(cpus.path("allocated")) + count(cpus.path("idle")),
                count(cpus.path("allocated")),
                count(cpus.path("minimum")) == count(cpus.path("maximum")),
                words(record.at("/node/state")),
                partition.isEmpty() || partition.equalsIgnoreCase("up"));
    }

    private static SlurmNodes.Group node(JsonNode record) {
        String flags = words(record.path("state_flags"));
        return new SlurmNodes.Group(
                List.of(record.path("name").asString("")),
                count(record.has("effective_cpus") ? record.path("effective_cpus") : record.path("cpus")),
                count(record.path("alloc_cpus")),
                true,
                words(record.path("state")) + (flags.isEmpty() ? "" : "+" + flags),
                !record.has("partitions") || !record.path("partitions").isEmpty());
    }

    private static double count(JsonNode value) {
        return SlurmNodes.count((value.isObject() ? value.path("number") : value).asString(""));
    }

    private static String words(JsonNode state) {
        return state.isArray()
                ? state.valueStream().map(word -> word.asString("")).collect(Collectors.joining("+"))
                : state.asString("");
    }
}
