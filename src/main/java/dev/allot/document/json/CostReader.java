package dev.allot.document.json;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.catalogue.CostType;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.JsonCursor;
import dev.allot.problem.Cost;
import dev.allot.problem.Faults;
import dev.allot.problem.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one agent's {@code cost}. Its type may come after its other fields, so all are read before any is judged. */
final class CostReader {
    private static final List<String> FIELDS = Catalogue.fields(Catalogue.COST);

    /** For each type, where its parameters are in {@link #FIELDS}. */
    private static final int[][] PLACES = Stream.of(CostType.values())
            .map(type -> Parameter.names(type.parameters()).stream()
                    .mapToInt(FIELDS::indexOf)
                    .toArray())
            .toArray(int[][]::new);

    private static final List<String> POINT_FIELDS = List.of("x", "cost");

    private final JsonCursor json;
    private final InputLimits limits;
    private final double[] numbers = new double[FIELDS.size()];
    private final boolean[] given = new boolean[FIELDS.size()];
    private CostType type = CostType.QUADRATIC;
    private boolean typed;

    private boolean hadNull;
    private double[] xs = {};
    private double[] ys = {};

    CostReader(JsonCursor json, InputLimits limits) {
        this.json = json;
        this.limits = limits;
    }

    @Nullable
    Cost read() {
        int mark = json.mark();
        readFields();
        return json.build(mark, this::cost);
    }

    void readFields() {

        Arrays.fill(given, false);
        type = CostType.QUADRATIC;
        typed = false;
        long nulls = json.object(FIELDS, List.of(), this::field);
        hadNull = nulls != 0 && Arrays.stream(places()).anyMatch(place -> (nulls & (1 << place)) != 0);
    }

    /** The cost of the fields last read, over those of a {@code base} of the same type. */
    Cost over(Cost base) {
        CostType baseType = CostType.of(base);
        type = typed ? type : baseType;
        if (type == baseType) {
            double[] old = type.numbersOf(base);
            for (int k = 0; k < old.length; k++) {
                int index = places()[k];
                numbers[index] = given[index] ? numbers[index] : old[k];
                given[index] = true;
            }
        }
        return cost();
    }

    boolean gives(String field) {
        return FIELDS.contains(field) && given[FIELDS.indexOf(field)];
    }

    /** Whether the last cost had a null where its type takes a number. JavaScript writes NaN that way. */
    boolean hadNull() {
        return hadNull;
    }

    private void field(String name) {
        int index = FIELDS.indexOf(name);
        switch (name) {
            case "type" -> {
                type = json.choice(CostType.values());
                typed = true;
            }
            // Generated clients send an empty list for each that they do not use.
            case "points" -> given[index] = readPoints();
            case "coefficients" -> given[index] = readCoefficients();
            default -> {
                numbers[index] = json.number();
                given[index] = true;
            }
        }
    }

    private boolean readPoints() {
        DoubleStream.Builder x = DoubleStream.builder();
        DoubleStream.Builder cost = DoubleStream.builder();
        json.array(() -> {
            limits.memory().accept(Footprint.POINT_BYTES);
            json.object(POINT_FIELDS, POINT_FIELDS, name -> (name.equals("x") ? x : cost).add(json.number()));
        });
        double[] read = x.build().toArray();
        if (read.length > 0) {
            xs = read;
            ys = cost.build().toArray();
        }
        return read.length > 0;
    }

    private boolean readCoefficients() {
        DoubleStream.Builder coefficients = DoubleStream.builder();
        json.array(() -> {
            limits.memory().accept(Footprint.POINT_BYTES);
            coefficients.add(json.number());
        });
        double[] read = coefficients.build().toArray();
        if (read.length > 0) {
            ys = read;
        }
        return read.length > 0;
    }

    @SuppressWarnings("EnumOrdinal") // This runs for each of a million agents.
    private int[] places() {
        return PLACES[type.ordinal()];
    }

    private Cost cost() {
        Faults faults = new Faults();
        int[] places = places();
        double[] values = new double[places.length];
        int own = 0;
        for (int place : places) {
            own |= 1 << place;
        }
        for (int k = 0; k < given.length; k++) {
            if (given[k] && (own & 1 << k) == 0) {
                faults.add(
                        "/" + FIELDS.get(k),
                        "a cost of type " + Text.label(type) + " takes "
                                + String.join(", ", Parameter.names(type.parameters())) + ", not " + FIELDS.get(k)
                                + "; remove it or set the type");
            }
        }
        for (int k = 0; k < places.length; k++) {
            values[k] = given[places[k]] ? numbers[places[k]] : type.fallback(k);
            if (!given[places[k]] && Double.isNaN(values[k])) {
                String name = FIELDS.get(places[k]);
                faults.add("/" + name, name + " is missing or empty; a cost of type " + Text.label(type) + " needs it");
            }
        }
        faults.throwIfAny();
        return type.make(new CostType.Values(values, xs, ys));
    }
}
