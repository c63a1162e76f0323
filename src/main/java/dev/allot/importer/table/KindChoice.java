package dev.allot.importer.table;

import dev.allot.importer.file.ImportOptions;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides what the rows of a table are, from all its columns and their units. */
final class KindChoice {
    /** What a unit of power, or a column that a parameter names, counts as. */
    private static final int UNIT_EVIDENCE = 2;

    private static final Map<Role, Kind> NAMED_FIELDS = Map.of(
            Role.A,
            Kind.GENERATORS,
            Role.B,
            Kind.GENERATORS,
            Role.C,
            Kind.GENERATORS,
            Role.CAPACITY,
            Kind.SERVERS,
            Role.LOAD,
            Kind.SERVERS,
            Role.WEIGHT,
            Kind.TENANTS,
            Role.GUARANTEE,
            Kind.TENANTS,
            Role.DEMAND,
            Kind.TENANTS,
            Role.PARENT,
            Kind.TENANTS);

    private KindChoice() {}

    /** The kind that the parameters give, if they do. */
    static Optional<Kind> told(ImportOptions options) {
        if (options.text("kind") != null) {
            return Optional.of(options.choice("kind", Kind.values(), Kind.GENERATORS));
        }
        List<Kind> kinds = Role.NAMED.stream()
                .filter(field -> options.text(field.columnOption()) != null)
                .flatMap(field -> Stream.ofNullable(NAMED_FIELDS.get(field)))
                .distinct()
                .toList();
        return kinds.size() == 1 ? Optional.of(kinds.get(0)) : Optional.empty();
    }

    static Kind of(List<Column> columns, int line) {
        Map<Kind, Integer> evidence = new EnumMap<>(Kind.class);
        for (Kind kind : Kind.values()) {
            evidence.put(
                    kind,
                    columns.stream()
                            .mapToInt(column -> Vocabulary.meaning(kind, Dialect.NONE, column)
                                    .evidence())
                            .sum());
        }
        if (columns.stream()
                .anyMatch(column -> column.unit().watts() > 0
                        && Vocabulary.meaning(Kind.GENERATORS, Dialect.NONE, column)
                                .field()
                                .isUsed())) {
            evidence.merge(Kind.GENERATORS, UNIT_EVIDENCE, Integer::sum);
        }

        List<Map.Entry<Kind, Integer>> ranked = evidence.entrySet().stream()
                .sorted(Map.Entry.<Kind, Integer>comparingByValue().reversed())
                .toList();
        int best = ranked.get(0).getValue();
        int second = ranked.get(1).getValue();
        String shown = Text.someOf(columns.stream().map(Column::toString).toList(), 30);
        if (best == 0) {
            throw InvalidInputException.wrongOnLine(
                    line,
                    "the table has neither costs (a, b, c, or marginal cost), nor a capacity, nor weights; its columns are "
                            + shown
                            + ". Name the right one with a parameter such as bColumn, capacityColumn or weightColumn");
        }
        if (second > 0 && (best < 2 * second || best - second < 2)) {
            throw InvalidInputException.wrongOnLine(
                    line,
                    "it is not clear whether the table holds "
                            + Text.label(ranked.get(0).getKey()) + " or "
                            + Text.label(ranked.get(1).getKey()) + "; its columns are " + shown
                            + ". Say which with the parameter kind");
        }
        return ranked.get(0).getKey();
    }
}
