package dev.allot.importer;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.document.request.JobChecks;
import dev.allot.document.request.JobRequest;
import dev.allot.document.request.SiteRequest;
import dev.allot.importer.cluster.KubernetesFormat;
import dev.allot.importer.cluster.SlurmJsonFormat;
import dev.allot.importer.cluster.SlurmSharesFormat;
import dev.allot.importer.cluster.SlurmTextFormat;
import dev.allot.importer.file.CommitmentOptions;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.OutageOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.matpower.MatpowerFormat;
import dev.allot.importer.periods.ScheduleParts;
import dev.allot.importer.pglib.PglibFormat;
import dev.allot.importer.pypsa.PypsaFormat;
import dev.allot.importer.table.TableFormat;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads a job from a file as its owner has it. The formats are told apart by content. */
public final class JobImporter {
    /** Those that look only at a file's start come first. */
    private static final List<FileFormat> FORMATS = List.of(
            new KubernetesFormat(),
            new SlurmJsonFormat(),
            new PglibFormat(),
            new JsonFormat(),
            TableFormat.JSON_ARRAY,
            new PypsaFormat(),
            TableFormat.WORKBOOK,
            new SlurmSharesFormat(),
            new SlurmTextFormat(),
            new MatpowerFormat(),
            TableFormat.TEXT);

    private static final List<Parameter> FOR_ALL = Stream.of(
                    ImportOptions.GENERAL,
                    ScheduleParts.PARAMETERS,
                    List.of(CommitmentOptions.RESERVE),
                    OutageOptions.PARAMETERS)
            .flatMap(List::stream)
            .toList();

    public static final List<Parameter> PARAMETERS = Stream.concat(
                    FOR_ALL.stream(),
                    FORMATS.stream()
                            .flatMap(format -> format.parameters().stream())
                            .distinct())
            .toList();

    private JobImporter() {}

    /** {@code given} has the import's parameters by name, and {@code parts} the tables of a schedule. */
    public static JobRequest read(
            InputStream file, Map<String, String> given, Map<String, InputStream> parts, InputLimits limits) {
        return read(file, given, parts, limits, (draft, faults) -> JobChecks.complete(draft, limits, faults));
    }

    /** The same for a site of a mesh, whose agents need not be able to meet its total. */
    public static SiteRequest readSite(
            InputStream file, Map<String, String> given, Map<String, InputStream> parts, InputLimits limits) {
        return read(file, given, parts, limits, SiteRequest::of);
    }

    private static <T> T read(
            InputStream file,
            Map<String, String> given,
            Map<String, InputStream> parts,
            InputLimits limits,
            BiFunction<JobDraft, Faults, T> completion) {
        ImportOptions options = new ImportOptions(given, PARAMETERS, parts.containsKey(ScheduleParts.TOTALS));
        Faults faults = new Faults();
        try {
            return completion.apply(draft(file, options, parts, limits, faults), faults);
        } catch (InvalidInputException refusal) {
            options.reading().map(RefusedFile::new).ifPresent(refusal::addSuppressed);
            throw refusal;
        }
    }

    private static JobDraft draft(
            InputStream file,
            ImportOptions options,
            Map<String, InputStream> parts,
            InputLimits limits,
            Faults faults) {
        JobDraft draft;
        try {
            Upload upload = new Upload(file, options.text("encoding"), limits);
            UnsupportedFormats.refuse(upload);
            ScheduleParts schedule = new ScheduleParts(parts, options, limits);
            FileFormat format = formatOf(upload);
            draft = format.read(upload, options, limits, faults);
            refuseOtherParameters(
                    format, draft.fields().require(JobDraft.READING).kind(), options);
            draft.set(JobDraft.READING, draft.fields().require(JobDraft.READING).withFormat(format.name()));
            options.note(draft.fields().require(JobDraft.READING));
            schedule.addTo(draft);
        } catch (IOException e) {
            throw InvalidInputException.unreadable(1, "the file could not be read: " + e.getMessage());
        }
        options.applyTo(draft, limits, faults);
        CommitmentOptions.addReserve(draft, options);
        OutageOptions.addTo(draft, options, faults);
        if (!draft.hasTotal() && faults.count() == 0) {
            faults.add(
                    "/total", "this file does not say how much to divide; add the parameter total, as in ?total=500");
        }
        return draft;
    }

    private static FileFormat formatOf(Upload file) throws IOException {
        for (FileFormat format : FORMATS) {
            if (format.recognizes(file)) {
                return format;
            }
        }
        throw new IllegalStateException("The last format takes any file");
    }

    /** They would otherwise be ignored in silence. */
    private static void refuseOtherParameters(FileFormat format, String kind, ImportOptions options) {
        List<String> allowed = Parameter.names(
                Stream.concat(FOR_ALL.stream(), format.parameters().stream()).toList());
        for (String name : Parameter.names(PARAMETERS)) {
            if (options.text(name) != null
                    && !allowed.contains(name)
                    && !(name.equals("decimal") && options.isSchedule())
                    && !(name.equals("kind") && kind.equals(options.text(name)))) {
                throw InvalidInputException.wrong(
                        "/" + name, "the parameter " + name + " is not for " + format.name() + "; remove it");
            }
        }
    }
}
