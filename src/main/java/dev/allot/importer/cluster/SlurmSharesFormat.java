package dev.allot.importer.cluster;

import static dev.allot.problem.Text.quote;

import dev.allot.document.constraints.GroupsFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.Table;
import dev.allot.problem.Agent;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Share;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code sshare} prints: accounts and users as a tree of tenants. RawShares is the weight, and the indent the tree. */
public final class SlurmSharesFormat implements FileFormat {
    private static final Pattern HEADER = Pattern.compile("(?m)^ *+Account[ |].*\\bRawShares\\b");
    private static final Pattern RULE = Pattern.compile("-++");
    private static final String MEND = "run sshare -a -P";

    private record Level(int indent, String id) {}

    @Override
    public String name() {
        return "a Slurm listing";
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        return HEADER.matcher(file.plainStart()).find();
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        List<String> lines = file.text().content().lines().toList();
        int top = IntStream.range(0, lines.size())
                .filter(k -> HEADER.matcher(lines.get(k)).find())
                .findFirst()
                .orElse(0);
        boolean hasBars = lines.get(top).contains("|");
        List<MatchResult> rule = hasBars || top + 1 == lines.size()
                ? List.of()
                : RULE.matcher(lines.get(top + 1))
                        .results()
                        .limit(Table.MOST_COLUMNS)
                        .toList();
        Function<String, List<String>> cut = line -> hasBars
                ? List.of(line.split("\\|", Table.MOST_COLUMNS))
                : rule.stream()
                        .map(dashes -> line.substring(
                                Math.min(dashes.start(), line.length()), Math.min(dashes.end(), line.length())))
                        .toList();
        List<String> header =
                cut.apply(lines.get(top)).stream().map(String::strip).toList();
        if (!header.containsAll(List.of("Account", "RawShares"))) {
            throw InvalidInputException.wrongOnLine(
                    top + 1, "the columns of this listing cannot be told apart; " + MEND);
        }
        JobDraft draft = new JobDraft();
        AgentCollector agents = new AgentCollector(limits);
        Deque<Level> path = new ArrayDeque<>();
        for (int k = top + (hasBars ? 1 : 2); k < lines.size(); k++) {
            Table.Row row = new Table.Row(cut.apply(lines.get(k)), k + 1);
            if (!lines.get(k).isBlank()) {
                faults.attemptOnLine(
                        k + 1,
                        () -> add(name -> header.contains(name) ? row.cell(header.indexOf(name)) : "", path, agents));
            }
        }
        faults.throwIfAny();
        if (agents.size() == 0) {
            throw InvalidInputException.wrongOnLine(top + 1, "this lists no accounts below root; " + MEND);
        }
        draft.notices()
                .add(Notice.Code.DATA_IGNORED.of(
                        "Only RawShares was read. Slurm also weighs past usage, which does not count here."));
        draft.setAgents(agents);
        draft.set(JobDraft.READING, Reading.of("tenants"));
        return draft;
    }

    private static void add(UnaryOperator<String> cell, Deque<Level> path, AgentCollector agents) {
        String account = cell.apply("Account").strip();
        String user = cell.apply("User").strip();
        String shares = cell.apply("RawShares").strip();
        int indent = cell.apply("Account").indexOf(account);
        if (account.isEmpty() || account.endsWith("+") || user.endsWith("+")) {
            throw InvalidInputException.wrong("", "a name in this row is cut short; " + MEND);
        }
        while (!path.isEmpty() && path.element().indent >= indent) {
            path.pop();
        }
        if (user.isEmpty() && account.equals("root")) {
            return;
        }
        if (!shares.matches("\\d{1,10}")) {
            throw InvalidInputException.wrong(
                    "",
                    "RawShares is " + quote(shares) + ", which is no weight of its own; " + Inventory.QUEUES_AS_TABLE);
        }
        // A user may be in several accounts.
        String id = Stream.of(account, user, cell.apply("Partition").strip())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("/"));
        String parent =
                !user.isEmpty() ? (account.equals("root") ? "" : account) : path.isEmpty() ? "" : path.element().id;
        Share cost = new Share(Double.parseDouble(shares), Double.POSITIVE_INFINITY, 0);
        agents.add(
                new Agent(id, cost.defaultMin(), Double.POSITIVE_INFINITY, cost),
                Fields.of(GroupsFormat.PARENT, parent));
        if (user.isEmpty()) {
            path.push(new Level(indent, id));
        }
    }
}
