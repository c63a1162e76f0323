package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;

import dev.allot.document.draft.Reading;
import dev.allot.importer.file.CommitmentOptions;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.rows.Heading;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which column of a table becomes which field. A column that could change the answer is used, or the table is refused. */
final class Layout {
    private static final Set<Role> SIZES = Set.of(Role.ID, Role.CAPACITY, Role.NOMINAL);

    private static final Pattern LIMIT_WORD = Pattern.compile("max|min|limit|cap");

    final Kind kind;
    final Dialect dialect;
    final int line;
    private final List<Column> all;
    private final ImportOptions options;
    private final Map<Column, Role> fields = new LinkedHashMap<>();
    private final Set<Column> overruled = new HashSet<>();
    private final Set<Column> named = new HashSet<>();
    private final List<Notice> notices = new ArrayList<>();

    /** {@code canBeIds} says whether a column has a different text in each row. */
    Layout(List<Column> all, int line, ImportOptions options, Predicate<Column> canBeIds) {
        this.all = all;
        this.line = line;
        this.options = options;
        overrule(Objects.requireNonNullElse(options.text("ignoreColumns"), ""));
        Role.NAMED.forEach(this::takeNamed);
        List<Column> open = all.stream()
                .filter(column -> !overruled.contains(column)
                        && !named.contains(column)
                        && !column.heading.key().isEmpty()
                        && !column.isIndex())
                .toList();
        Optional<Kind> told = KindChoice.told(options);
        dialect = told.orElse(Kind.GENERATORS) == Kind.GENERATORS ? Dialect.of(all, line) : Dialect.NONE;
        kind = told.orElseGet(() -> dialect != Dialect.NONE ? Kind.GENERATORS : KindChoice.of(open, line));
        if (kind == Kind.SERVERS && options.text("kind") == null) {
            open.stream().filter(Column::isCostLike).findFirst().ifPresent(cost -> {
                throw wrong(
                        "the column " + cost
                                + " looks like a cost, and servers are levelled without one. Add kind=generators to divide by cost, or kind=servers to level their load");
            });
        }
        Map<Column, Vocabulary.Entry> meanings = new LinkedHashMap<>();
        boolean asked = options.isOn(CommitmentOptions.COMMITMENT.name());
        if (asked && kind != Kind.GENERATORS) {
            throw wrong("only generators can be switched, and these rows are " + Text.label(kind)
                    + "; remove the parameter commitment");
        }
        boolean commits = asked
                || (kind == Kind.GENERATORS
                        && open.stream()
                                .anyMatch(column -> column.heading.key().equals("committable") && !column.isAllZero()));
        open.forEach(column -> meanings.put(
                column,
                Vocabulary.withCommitment(column)
                        .filter(entry -> commits)
                        .orElseGet(() -> Vocabulary.meaning(kind, dialect, column))));
        meanings.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getValue().rank()))
                .forEach(entry -> take(entry.getKey(), meanings, canBeIds));
        all.stream()
                .filter(column -> column.isIndex()
                        && !column.hasNumber()
                        && !overruled.contains(column)
                        && !has(Role.ID)
                        && canBeIds.test(column))
                .forEach(names -> fields.put(names, Role.ID));
        all.stream()
                .filter(column -> column.heading.key().isEmpty()
                        && !column.isIndex()
                        && !column.heading.text().equals("#")
                        && !overruled.contains(column))
                .forEach(unnamed -> meanings.put(unnamed, Vocabulary.UNKNOWN));
        Faults faults = new Faults();
        meanings.forEach(
                (column, meaning) -> faults.attemptOnLine(line, () -> checkUnused(column, meaning, told.isPresent())));
        faults.throwIfAny();
    }

    private void overrule(String list) {
        // A header may hold a comma itself.
        for (String name : list.isEmpty()
                ? List.<String>of()
                : matching(list).isEmpty() ? List.of(list.split(",", -1)) : List.of(list)) {
            if (matching(name).isEmpty()) {
                throw wrong("ignoreColumns has " + quote(name) + ", but no column has that name; the columns are "
                        + shown());
            }
            overruled.addAll(matching(name));
        }
    }

    private List<Column> matching(String name) {
        List<Column> exact = all.stream()
                .filter(column -> column.heading.text().equals(name.strip()))
                .toList();
        String key = Heading.of(name.strip()).key();
        return !exact.isEmpty() || key.isEmpty()
                ? exact
                : all.stream()
                        .filter(column -> column.heading.key().equals(key))
                        .toList();
    }

    private void takeNamed(Role field) {
        String name = options.text(field.columnOption());
        if (name != null) {
            List<Column> found = matching(name).stream()
                    .filter(column -> !named.contains(column))
                    .toList();
            if (found.size() != 1) {
                throw wrong(field.columnOption() + " is " + quote(name) + ", but "
                        + (found.isEmpty() ? "no column that is still free has" : "several columns have")
                        + " that name; the columns are " + shown());
            }
            named.add(found.get(0));
            fields.put(found.get(0), field);
        }
    }

    private void take(Column column, Map<Column, Vocabulary.Entry> meanings, Predicate<Column> canBeIds) {
        Vocabulary.Entry meaning = Objects.requireNonNull(meanings.get(column));
        Role field = byUnit(column, meaning.field(), meanings);
        Column rival = column(field);
        if (!field.isUsed()
                || isNamed(field)
                || (field == Role.ID && meaning.rank() > 1 && (rival != null || !canBeIds.test(column)))) {
            return;
        }
        if (rival == null || field.takesSeveralColumns()) {
            fields.put(column, field);
            if (meaning.rank() > 0 && field == Role.B && column.unit().is(Unit.Dimension.NONE)) {
                notices.add(Notice.Code.COLUMN_ASSUMED.of("The column " + column + " was taken as the marginal cost."));
            }
        } else if (!SIZES.contains(field)
                || Objects.requireNonNull(meanings.get(rival)).rank() == meaning.rank()) {
            throw wrong("the columns " + rival + " and " + column + " could both be " + Text.label(field) + "; "
                    + (Role.NAMED.contains(field.stem())
                            ? "choose with " + field.stem().columnOption() + ", or "
                            : "") + "name one in ignoreColumns");
        }
    }

    /** A term's unit overrules its letter: some write a + bP + cP². */
    private Role byUnit(Column column, Role field, Map<Column, Vocabulary.Entry> meanings) {
        if (!Role.TERMS.contains(field) && field != Role.TERM) {
            return field;
        }
        int degree = degree(column, field);
        if (degree >= 0 && degree < Role.TERMS.size()) {
            return Role.TERMS.get(degree);
        }
        boolean isMirrored = meanings.entrySet().stream()
                .anyMatch(other -> other.getKey().heading.key().length() == 1
                        && switch (other.getValue().field()) {
                            case A -> degree(other.getKey(), Role.A) == 0;
                            case C -> degree(other.getKey(), Role.C) == 2;
                            default -> false;
                        });
        boolean isLetter = column.heading.key().length() == 1;
        return field == Role.TERM
                ? Role.DOUBT
                : !isMirrored || !isLetter ? field : field == Role.A ? Role.C : field == Role.C ? Role.A : field;
    }

    /** −1 if its unit does not tell. A bare currency is a constant, except on what is plainly a price. */
    private static int degree(Column column, Role field) {
        Unit unit = column.unit();
        return unit.degree() < 0 && unit.is(Unit.Dimension.MONEY) && !unit.isPerHeat() && field != Role.B
                ? 0
                : unit.degree();
    }

    private boolean isNamed(Role field) {
        return named.stream().anyMatch(column -> fields.get(column) == field.stem());
    }

    private void checkUnused(Column column, Vocabulary.Entry meaning, boolean isKindTold) {
        if (fields.containsKey(column) || column.isEmpty() || meaning.field() == Role.ID) {
            return;
        }
        if (meaning.field() == Role.UNSUPPORTED
                || (meaning.field() == Role.UNSUPPORTED_UNLESS_0 && !column.isAllZero())) {
            throw wrong(
                    "the column " + column
                            + " sets a rule that a table cannot state here, and it would change the answer; leave out the units that have it");
        }
        if (meaning.equals(Vocabulary.UNKNOWN) && column.hasNumber() && options.isOn(ImportOptions.STRICT_COLUMNS)) {
            throw column.heading.text().isEmpty()
                    ? wrong("column " + (column.index + 1)
                            + " holds numbers and has no header; give it one, or remove it")
                    : unusable(column, "holds numbers, and its meaning is not known");
        }
        boolean isDoubtful = switch (meaning.field()) {
            case DOUBT, TERM -> true;
            case DOUBT_UNLESS_0 -> !column.isAllZero();
            case DOUBT_IN_SCHEDULE -> options.isSchedule() && !column.isAllZero();
            default -> false;
        };
        // Telling the kind settles what the columns of the others are worth.
        boolean isForeign = Stream.of(Kind.values())
                .anyMatch(other -> other != kind
                        && Vocabulary.meaning(other, dialect, column).field().isUsed()
                        && Vocabulary.meaning(other, dialect, column).evidence() > 0);
        if (isDoubtful && !(isKindTold && options.text("kind") != null && isForeign)) {
            throw unusable(column, "could change the answer, but its meaning is not known");
        }
        String word = column.stoppingWord();
        if (word != null && !meaning.field().isUsed()) {
            throw unusable(column, "has " + quote(word) + ", so it may say what is out of service; call it status");
        }
    }

    /** The advice never is to ignore a limit, since the answer would then break it. */
    InvalidInputException unusable(Column column, String reason) {
        String header = quote(column.heading.text()).replace("'", "");
        String key = column.heading.key();
        String advice;
        if (LIMIT_WORD.matcher(key).find() && !column.isCostLike()) {
            Role bound = key.contains("min") ? Role.MIN : Role.MAX;
            advice = (has(bound)
                            ? "Work"
                            : "If it is the " + Text.label(bound) + ", say so with " + bound.columnOption() + "="
                                    + header + ". Otherwise work")
                    + " it into the other columns, and remove it";
        } else {
            boolean lacksCost = kind == Kind.GENERATORS && column.isCostLike() && !has(Role.B) && !has(Role.FUEL_PRICE);
            advice = (lacksCost
                            ? "If it is the marginal cost, say so with bColumn=" + header
                            : "Work it into the other columns")
                    + ". If it does not matter here, add ignoreColumns=" + header;
        }
        return wrong("the column " + column + " " + reason + ". " + advice);
    }

    InvalidInputException wrong(String detail) {
        return InvalidInputException.wrongOnLine(line, detail);
    }

    /** Gives a column up that turns out not to matter, or gives it another field. */
    void reassign(Role field, Role other) {
        columns(field).forEach(column -> fields.compute(column, (same, old) -> other.isUsed() ? other : null));
    }

    boolean has(Role field) {
        return fields.containsValue(field);
    }

    @Nullable
    Column column(Role field) {
        for (Map.Entry<Column, Role> entry : fields.entrySet()) {
            if (entry.getValue() == field) {
                return entry.getKey();
            }
        }
        return null;
    }

    List<Column> columns(Role field) {
        return fields.keySet().stream()
                .filter(column -> fields.get(column) == field)
                .toList();
    }

    Map<Column, Role> fields() {
        return fields;
    }

    /** Whether the vocabulary knows every column of numbers. */
    boolean knowsAll() {
        return all.stream()
                .noneMatch(column -> column.hasNumber()
                        && !column.isIndex()
                        && Vocabulary.meaning(kind, dialect, column).equals(Vocabulary.UNKNOWN));
    }

    boolean hasHeader(String header) {
        return !matching(header).isEmpty();
    }

    boolean wasNamed(Column column) {
        return named.contains(column);
    }

    String shown() {
        return Text.someOf(all.stream().map(Column::toString).toList(), 30);
    }

    Reading reading() {
        return new Reading(
                "",
                Text.label(kind),
                all.stream()
                        .filter(column -> !column.heading.text().isEmpty())
                        .map(column -> new Reading.Column(
                                column.heading.text(),
                                fields.containsKey(column) ? Text.label(fields.get(column)) : null))
                        .toList());
    }

    List<Notice> notices() {
        List<String> ignored = all.stream()
                .filter(column -> !fields.containsKey(column)
                        && !overruled.contains(column)
                        && !column.heading.text().isEmpty())
                .map(Column::toString)
                .toList();
        return Stream.concat(
                        notices.stream(),
                        ignored.isEmpty()
                                ? Stream.of()
                                : Stream.of(Notice.Code.COLUMNS_IGNORED.of(
                                        "These columns were ignored: " + Text.someOf(ignored, 30) + ".")))
                .toList();
    }
}
