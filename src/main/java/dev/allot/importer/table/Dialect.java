package dev.allot.importer.table;

import dev.allot.problem.InvalidInputException;
import java.util.List;
import java.util.regex.Pattern;

/** A program's own layout of generators, which has its own columns and defaults. */
enum Dialect {
    NONE('-'),
    PYPSA('p'),
    PYPSA_STORAGE('p'),
    GENX('x');

    private static final Pattern PYPSA_SIGN = Pattern.compile("p_nom|p_nom_(?:extendable|opt|min|max)");
    private static final Pattern STORAGE_SIGN = Pattern.compile(
            "max_hours|efficiency_(?:store|dispatch)|(?:cyclic_)?state_of_charge.*|standing_loss|inflow|spill_cost|marginal_cost_storage|p_(?:store|dispatch)_set");

    /** Marks its lines in columns.txt. */
    final char letter;

    Dialect(char letter) {
        this.letter = letter;
    }

    static Dialect of(List<Column> columns, int line) {
        List<String> headers =
                columns.stream().map(column -> column.heading.text()).toList();
        if (headers.stream().anyMatch("Existing_Cap_MW"::equalsIgnoreCase)) {
            return GENX;
        }
        boolean isPypsa = headers.stream().anyMatch(PYPSA_SIGN.asMatchPredicate());
        if (headers.containsAll(List.of("bus0", "bus1"))
                || (!isPypsa && headers.containsAll(List.of("bus", "e_nom")))) {
            throw InvalidInputException.wrongOnLine(
                    line,
                    "this is PyPSA's table of lines, links or stores; send its generators.csv or storage_units.csv");
        }
        // A table that states its stores' sizes itself only borrows PyPSA's words.
        boolean hasOwnStores = columns.stream()
                .anyMatch(column ->
                        Vocabulary.meaning(Kind.GENERATORS, NONE, column).field() == Role.STORAGE);
        return !isPypsa
                ? NONE
                : !hasOwnStores && headers.stream().anyMatch(STORAGE_SIGN.asMatchPredicate()) ? PYPSA_STORAGE : PYPSA;
    }

    boolean isPypsa() {
        return this == PYPSA || this == PYPSA_STORAGE;
    }
}
