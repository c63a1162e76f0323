package dev.allot.importer.file;

import static dev.allot.problem.Text.show;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.constraints.GridFormat;
import dev.allot.document.constraints.OutagesFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Fields;
import dev.allot.problem.Faults;
import dev.allot.transmission.Outages;
import java.util.List;
import java.util.stream.Stream;

/** The parameters of an import that make a grid's dispatch survive the loss of any line. */
public final class OutageOptions {
    private static final Parameter OUTAGES = Parameter.of(
                    "outages", Parameter.Kind.SWITCH, "Grids: keep the line limits after the loss of any one line too")
            .orElse("false");
    private static final Parameter FACTOR = Parameter.number(
                    "outageFactor", "With outages: a line may then carry this many times its rating")
            .orElse(1);
    private static final Parameter EXCEPT = Parameter.text(
            "exceptOutages", "With outages: the lines whose loss is not guarded against, with commas between them");

    public static final List<Parameter> PARAMETERS = List.of(OUTAGES, FACTOR, EXCEPT);

    private OutageOptions() {}

    public static boolean areAskedFor(ImportOptions options) {
        return options.isOn(OUTAGES.name());
    }

    public static void addTo(JobDraft draft, ImportOptions options, Faults faults) {
        Double factor = options.number(FACTOR.name());
        String except = options.text(EXCEPT.name());
        Fields grid = draft.get(GridFormat.GRID);
        if (!areAskedFor(options)) {
            if (factor != null || except != null) {
                faults.add("/outages", "outageFactor and exceptOutages need outages=true; add it");
            }
        } else if (grid == null) {
            faults.add("/outages", "outages need a grid, and this file has none; remove the parameter");
        } else if (factor != null && !(factor > 0)) {
            faults.add("/outageFactor", "outageFactor is " + show(factor) + "; it must be above 0");
        } else {
            List<String> ids = except == null
                    ? List.of()
                    : Stream.of(except.split(",", -1))
                            .map(String::strip)
                            .filter(id -> !id.isEmpty())
                            .toList();
            draft.set(GridFormat.GRID, grid.with(OutagesFormat.OUTAGES, new Outages(factor == null ? 1 : factor, ids)));
        }
    }
}
