package dev.allot.importer.pypsa;

import dev.allot.document.constraints.GridFormat;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.workbook.Archive;
import dev.allot.importer.workbook.Workbook;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** A zip of the folder that PyPSA's {@code export_to_csv_folder} writes. */
public final class PypsaFormat implements FileFormat {
    /** The names that the first entries of a workbook have. */
    private static final Pattern WORKBOOK =
            Pattern.compile("(?i)\\[Content_Types]|_rels[/\\\\]|docProps[/\\\\]|xl[/\\\\]");

    private static final Pattern EXPORTED = Pattern.compile("\\.csv|(crs|meta)\\.json");

    @Override
    public String name() {
        return "a PyPSA network";
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        return Workbook.isIn(file)
                && EXPORTED.matcher(file.start()).find()
                && !WORKBOOK.matcher(file.start()
                                .substring(0, Math.min(60, file.start().length())))
                        .find();
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        if (options.isSchedule() || options.text("total") != null || options.text("periodMinutes") != null) {
            throw InvalidInputException.wrong(
                    "", "a PyPSA network has its own loads and periods; remove total, totals and periodMinutes");
        }
        Export export;
        try (Archive archive = new Archive(file.stream(), limits)) {
            export = new Export(archive, limits);
        }
        PypsaGrid grid = new PypsaGrid(export, limits, faults);
        PypsaUnits units = new PypsaUnits(export, limits, faults);
        faults.throwIfAny();
        JobDraft draft = new JobDraft();
        draft.set(JobDraft.READING, Reading.of("generators"));
        draft.set(FileFormat.WATTS, 1e6);
        draft.set(GridFormat.GRID, grid.fields());
        draft.setAgents(units.agents());
        if (Objects.requireNonNull(GridFormat.gridOf(draft)).loadPeriods() == 0) {
            draft.set(PeriodsFormat.TOTALS, new double[export.periods]);
        }
        addPeriods(export, draft);
        return draft;
    }

    private static void addPeriods(Export export, JobDraft draft) {
        Sheet snapshots = export.sheet("snapshots");
        boolean hasStores = !export.components("storage_units").isEmpty();
        double[] minutes = new double[snapshots.rows().size()];
        List<String> times = new ArrayList<>();
        for (int t = 0; t < minutes.length; t++) {
            double weighting = snapshots.number(t, "weightings", 1);
            minutes[t] = 60 * snapshots.number(t, "objective", weighting);
            if (hasStores && 60 * snapshots.number(t, "stores", weighting) != minutes[t]) {
                throw Export.refusal("snapshots.csv has objective weightings that differ from those of the stores");
            }
            times.add(
                    snapshots.columns().containsKey("snapshot")
                            ? snapshots.text(t, "snapshot")
                            : snapshots.rows().get(t).get(0));
        }
        if (minutes.length > 0) {
            draft.set(
                    PeriodsFormat.MINUTES,
                    Arrays.stream(minutes).allMatch(length -> length == minutes[0])
                            ? new double[] {minutes[0]}
                            : minutes);
            draft.set(PeriodsFormat.TIMES, times);
        }
    }
}
