package dev.allot.importer.cluster;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.problem.Faults;
import java.io.IOException;
import java.util.Set;
import java.util.regex.Pattern;

/** What {@code kubectl get nodes} prints as JSON or YAML, with or without pods. */
public final class KubernetesFormat implements FileFormat {
    private static final Set<String> FIRST_FIELDS = Set.of("apiVersion", "kind", "items", "metadata");
    private static final Pattern YAML = Pattern.compile("(?:\\s*+(?:#.*+|---)\\R)*+\\s*+(?:apiVersion|kind|items):");

    @Override
    public String name() {
        return "a Kubernetes list";
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        return FIRST_FIELDS.contains(file.firstField())
                || YAML.matcher(file.plainStart()).lookingAt();
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        return KubernetesNodes.read(file, limits);
    }
}
