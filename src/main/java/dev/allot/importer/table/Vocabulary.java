package dev.allot.importer.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.document.field.Lookalikes;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The meanings of columns, from columns.txt. */
final class Vocabulary {
    /** One line of that file. */
    record Entry(String kinds, Role field, int rank, int evidence, String needs, Pattern pattern) {
        static Entry of(String line) {
            String[] parts = line.split(" +", 6);
            return new Entry(
                    parts[0],
                    Role.valueOf(parts[1].toUpperCase(Locale.ROOT).replace('-', '_')),
                    Integer.parseInt(parts[2]),
                    Integer.parseInt(parts[3]),
                    parts[4],
                    Pattern.compile(parts[5]));
        }

        boolean fits(Kind kind, Dialect dialect, String key, Column column) {
            return (kinds.indexOf(Text.label(kind).charAt(0)) >= 0
                            || (kind == Kind.GENERATORS && kinds.indexOf(dialect.letter) >= 0))
                    && pattern.matcher(key).matches()
                    && switch (needs) {
                        case "-" -> true;
                        case "flags" -> column.isAllFlags() && column.unit().is(Unit.Dimension.NONE);
                        case "states" -> column.hasState();
                        case "per-heat" -> column.unit().isPerHeat();
                        default -> Text.label(column.unit().dimension()).equals(needs);
                    };
        }
    }

    private static final List<Entry> ENTRIES = load();
    static final Entry UNKNOWN = Entry.of("gst harmless 0 0 - .*");

    private Vocabulary() {}

    private static List<Entry> load() {
        try (InputStream in = Vocabulary.class.getResourceAsStream("columns.txt")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(Entry::of)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Entry meaning(Kind kind, Dialect dialect, Column column) {
        Entry stated = lookUp(kind, dialect, column.heading.key(), column);
        if (kind != Kind.GENERATORS || !(stated.equals(UNKNOWN) || stated.field == Role.DOUBT)) {
            return stated;
        }
        return JoinedWords.spellings(column.heading.key()).stream()
                .map(key -> lookUp(kind, dialect, key, column))
                .filter(entry -> entry.field.isUsed())
                .findFirst()
                .orElse(stated);
    }

    /** What a column means where units can be off, if that is something else. */
    static Optional<Entry> withCommitment(Column column) {
        return ENTRIES.stream()
                .filter(entry -> entry.kinds.equals("c")
                        && entry.pattern.matcher(column.heading.key()).matches()
                        && (entry.needs.equals("-") || column.isAllFlags()))
                .findFirst();
    }

    private static Entry lookUp(Kind kind, Dialect dialect, String key, Column column) {
        return ENTRIES.stream()
                .filter(entry -> entry.fits(kind, dialect, key, column))
                .findFirst()
                .orElse(UNKNOWN);
    }

    /** How many fields a row's cells name, which is what marks the header among titles and data. */
    static int score(List<String> row, ImportOptions options) {
        Set<String> named = Role.NAMED.stream()
                .flatMap(field -> Stream.ofNullable(options.text(field.columnOption())))
                .map(Lookalikes::plain)
                .collect(Collectors.toSet());
        return (int) row.stream()
                .filter(cell -> cell.chars().anyMatch(Character::isLetter))
                .distinct()
                .filter(cell -> {
                    Column column = new Column(0, cell);
                    return named.contains(column.heading.key())
                            || named.contains(Lookalikes.plain(cell))
                            || Stream.of(Kind.values())
                                    .anyMatch(kind -> meaning(kind, Dialect.GENX, column)
                                            .field()
                                            .isUsed());
                })
                .count();
    }
}
