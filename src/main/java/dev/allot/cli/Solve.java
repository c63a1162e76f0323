package dev.allot.cli;

import static dev.allot.problem.Text.quote;

import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.document.request.JobRequest;
import dev.allot.document.result.JobStatus;
import dev.allot.document.result.Preview;
import dev.allot.document.result.ResultCsv;
import dev.allot.document.result.ResultTable;
import dev.allot.document.result.ResultView;
import dev.allot.importer.JobImporter;
import dev.allot.problem.Fault;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.CloseShieldOutputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** Reads a file, solves it and prints the answer. */
final class Solve {
    private static final double PROGRESS_SECONDS = 2;
    private static final double USABLE_HEAP = 0.9;

    private final SolveOptions options;
    private final InputStream in;

    /** Standard output: as bytes for CSV and JSON, which are always UTF-8, and as text for people. */
    private final OutputStream out;

    private final Writer text;
    private final PrintWriter messages;
    private long reserved;
    private double reportedAt;

    Solve(SolveOptions options, InputStream in, OutputStream out, Writer text, PrintWriter messages) {
        this.text = text;
        this.options = options;
        this.in = in;
        this.out = new BufferedOutputStream(out);
        this.messages = messages;
    }

    Exit run() {
        try {
            SolveOptions.Format format = options.format();
            JobRequest request = read();
            warn(request.notices());
            if (options.isDryRun()) {
                writeJson(Preview.of(request));
                return Exit.SOLVED;
            }
            return solve(request.task(), format);
        } catch (InvalidInputException refusal) {
            refusal.faults().forEach(fault -> say("error", describe(fault)));
            return Exit.REFUSED;
        } catch (IOException | JacksonException e) {
            say("error", "the answer could not be written: " + e.getMessage());
            return Exit.FAILED;
        }
    }

    private JobRequest read() {
        Map<String, InputStream> parts = new HashMap<>();
        if (Stream.concat(Stream.of(options.file()), options.parts().values().stream())
                        .filter("-"::equals)
                        .count()
                > 1) {
            throw InvalidInputException.wrong("", "only one file can be read from standard input");
        }
        try (InputStream file = open(options.file())) {
            options.parts().forEach((part, name) -> parts.put(part, open(name)));
            return JobImporter.read(file, options.parameters(), parts, InputLimits.NONE.withMemory(this::reserve));
        } catch (IOException e) {
            throw InvalidInputException.wrong("", "the file could not be read: " + e.getMessage());
        } finally {
            parts.values().forEach(IOUtils::closeQuietly);
        }
    }

    /** Not by Files, whose streams cannot read a pipe such as a shell's {@code <(…)}. */
    private InputStream open(String name) {
        try {
            return name.equals("-")
                    ? in
                    : new File(name, "buses.csv").isFile() ? zipped(Path.of(name)) : new FileInputStream(name);
        } catch (IOException e) {
            throw InvalidInputException.wrong("", "cannot read " + e.getMessage());
        }
    }

    private void reserve(long bytes) {
        reserved += bytes;
        long heap = Runtime.getRuntime().maxMemory();
        if ((double) reserved > USABLE_HEAP * (double) heap) {
            throw InvalidInputException.tooLarge(
                    "",
                    "this needs at least " + (reserved >> 20) + " MB of memory, and Java has " + (heap >> 20)
                            + " MB; give it more with -Xmx");
        }
    }

    private Exit solve(Task task, SolveOptions.Format format) throws IOException {

        reserved = 0;
        reserve(Footprint.toSolve(task));
        Run run = new Run(task, Resources.DEFAULT.withThreads(Runtime.getRuntime()::availableProcessors));
        Outcome outcome = run.proceed(snapshot -> {}, () -> report(run)).orElseThrow();
        warn(outcome.notices());
        if (outcome.hasSnapshot()) {
            write(task, outcome, format);
        }
        if (outcome.reason() == StopReason.CONVERGED) {
            return Exit.SOLVED;
        }
        if (outcome.reason() == StopReason.INFEASIBLE) {
            say("error", "no allocation keeps every limit");
            return Exit.REFUSED;
        }
        say("not converged", outcome.reason() + " after " + run.iteration() + " iterations, " + standing(run));
        return Exit.NOT_CONVERGED;
    }

    private Run.Signal report(Run run) {
        if (run.seconds() >= reportedAt + PROGRESS_SECONDS) {
            reportedAt = run.seconds();
            say("solving", (long) reportedAt + " s, iteration " + run.iteration() + ", " + standing(run));
        }
        return Run.Signal.GO;
    }

    private static String standing(Run run) {
        return run.latestIfAny()
                .map(latest -> "gap " + Text.roughly(latest.gap()))
                .orElse("no safe point found");
    }

    /** A folder's CSV files, as the service would get them. */
    private static InputStream zipped(Path folder) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes);
                DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.csv")) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Path file : files) {
                zip.putNextEntry(new ZipEntry("network/" + file.getFileName()));
                Files.copy(file, zip);
            }
        }
        return new ByteArrayInputStream(bytes.toByteArray());
    }

    private void write(Task task, Outcome outcome, SolveOptions.Format format) throws IOException {
        Model model = task.model();
        if (format == SolveOptions.Format.CSV) {
            ResultTable whole = ResultTable.of(model, outcome.last(), bytes -> {});
            ResultTable rows = whole.table(options.table())
                    .orElseThrow(() -> InvalidInputException.wrong(
                            "",
                            "this job has no table of " + quote(options.table())
                                    + "; a case has no grid without --lines"));
            String series = options.series().orElse(null);
            if (series == null) {
                ResultCsv.write(rows, out);
            } else if (ResultCsv.seriesOf(rows).contains(series)) {
                ResultCsv.writeByPeriod(rows, series, whole.value("times"), out);
            } else {
                throw InvalidInputException.wrong(
                        "",
                        "--series is " + quote(series) + "; this table has "
                                + String.join(", ", ResultCsv.seriesOf(rows)));
            }
            return;
        }
        ResultView result = ResultView.of(
                new ResultView.Origin(
                        UUID.randomUUID(),
                        JobStatus.after(outcome.reason()),
                        outcome.reason(),
                        task.algorithm().method()),
                model,
                outcome.last(),
                bytes -> {});
        if (format == SolveOptions.Format.JSON) {
            writeJson(result);
        } else {
            new AnswerText(model, result, ResultTable.of(model, outcome.last(), bytes -> {})).write(text);
        }
    }

    private void writeJson(Object value) throws IOException {
        JsonMapper.builder()
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build()
                .writeValue(CloseShieldOutputStream.wrap(out), value);
        out.write('\n');
        out.flush();
    }

    private static String describe(Fault fault) {
        String pointer = Objects.requireNonNullElse(fault.pointer(), "");
        String place = fault.line() != null
                ? "line " + fault.line() + ": "
                : pointer.lastIndexOf('/') > 0 ? pointer + ": " : "";
        return place + fault.detail();
    }

    private void warn(List<Notice> notices) {
        notices.forEach(notice -> say("warning", notice.text()));
    }

    private void say(String kind, String text) {
        messages.println(kind + ": " + Terminal.plain(SolveOptions.inOwnWords(text)));
    }
}
