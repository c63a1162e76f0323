package dev.allot.importer.table;

import dev.allot.importer.cluster.States;
import dev.allot.importer.rows.Heading;
import dev.allot.importer.rows.Table;
import dev.allot.importer.rows.TableNumbers;
import dev.allot.importer.rows.Unit;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One column of a table: its header, and what its cells are like. */
final class Column {
    private static final Set<String> BLANK = Set.of("", "<none>");
    private static final Set<String> ABSENT = Set.of("na", "n/a", "nan", "null", "none", "-", "inf", "-inf");
    private static final Pattern FLAG = Pattern.compile("true|false|yes|no|y|n|[01](?:\\.0++)?");
    private static final Pattern ZERO = Pattern.compile("-?0++(?:[.,]0*+)?|(?i:false)");
    private static final Pattern WITH_UNIT = Pattern.compile("(.*\\d) ?([%\\p{L}][\\p{L}./]{0,10})");

    /** States that are unlikely to mean anything else in a column of another name. */
    private static final Pattern STOPPING =
            Pattern.compile("(?i)(?!false$|unknown$|reserved$|future$|block$|error$)[\\p{L} _,+-]{4,}");

    private static final Pattern COST_WORD = Pattern.compile("cost(?!cent|code)|price|tariff|srmc|lcoe|heatrate");

    final int index;
    final Heading heading;

    /** The units that its cells state. */
    final Set<Unit> cellUnits = new HashSet<>();

    private boolean isEmpty = true;
    private boolean allZero = true;
    private boolean allFlags = true;
    private boolean hasState;
    private boolean hasNumber;
    private boolean hasGap;
    private @Nullable String stoppingWord;

    /** A cell's number, and its unit if it states a known one. */
    record Quantity(String number, Unit unit) {
        static Quantity of(String cell) {
            Matcher parts = cell.isEmpty() || Character.isDigit(cell.charAt(cell.length() - 1))
                    ? null
                    : WITH_UNIT.matcher(cell);
            // Only Kubernetes' own m is a thousandth; M is not.
            Unit unit = parts != null && parts.matches() && !parts.group(2).matches("[MN]")
                    ? Unit.of(parts.group(2))
                    : Unit.NONE;
            return parts == null || unit.is(Unit.Dimension.NONE) || unit.is(Unit.Dimension.UNKNOWN)
                    ? new Quantity(cell, Unit.NONE)
                    : new Quantity(parts.group(1), unit);
        }
    }

    Column(int index, String header) {
        this.index = index;
        heading = Heading.of(header);
    }

    static boolean isBlank(String cell) {
        return BLANK.contains(cell);
    }

    /** Also the words that programs write for a missing value. */
    static boolean isAbsent(String cell) {
        return isBlank(cell) || ABSENT.contains(cell.toLowerCase(Locale.ROOT));
    }

    void observe(String cell) {
        if (isAbsent(cell)) {
            hasGap = true;
            return;
        }
        isEmpty = false;
        hasNumber = hasNumber
                || cell.equals(Table.UNCALCULATED)
                || TableNumbers.isNumber(Quantity.of(cell).number());
        allZero = allZero && ZERO.matcher(cell).matches();
        allFlags = allFlags && FLAG.matcher(cell.toLowerCase(Locale.ROOT)).matches();
        if (Character.isLetter(cell.charAt(0))) {
            Optional<Boolean> state = cell.length() < 40 && cell.chars().noneMatch(Character::isDigit)
                    ? States.takesWork(cell)
                    : Optional.empty();
            hasState |= state.isPresent() && cell.length() > 2;
            stoppingWord =
                    state.equals(Optional.of(false)) && STOPPING.matcher(cell).matches() ? cell : stoppingWord;
        } else if (cellUnits.size() < 10) {
            cellUnits.add(Quantity.of(cell).unit());
            cellUnits.remove(Unit.NONE);
        }
    }

    boolean isEmpty() {
        return isEmpty;
    }

    boolean hasNumber() {
        return hasNumber;
    }

    /** Whether any cell has no value. */
    boolean hasGap() {
        return hasGap;
    }

    /** Whether it is the first and has no name, as pandas writes its index. */
    boolean isIndex() {
        return index == 0 && Set.of("", "unnamed0").contains(heading.key());
    }

    boolean isCostLike() {
        return hasNumber
                && (COST_WORD.matcher(heading.key()).find()
                        || (unit().is(Unit.Dimension.MONEY) && unit().symbol().matches("\\p{Sc}")));
    }

    boolean isAllZero() {
        return allZero;
    }

    boolean isAllFlags() {
        return allFlags;
    }

    boolean hasState() {
        return hasState || (allFlags && !isEmpty);
    }

    /** A cell such as "offline", if it has one. */
    @Nullable
    String stoppingWord() {
        return stoppingWord;
    }

    /** Its header's, or else the one that all its cells with a unit share. */
    Unit unit() {
        return heading.unit().is(Unit.Dimension.NONE) && cellUnits.size() == 1
                ? cellUnits.iterator().next()
                : heading.unit();
    }

    @Override
    public String toString() {
        return heading.quoted();
    }
}
