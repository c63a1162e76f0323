package dev.allot.document.field;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.PeriodValues;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * Reads JSON values from a stream, strictly. A value of the wrong kind is noted as a fault with its pointer and
 * skipped, so that reading goes on and one answer can name every fault. A null field counts as a missing one.
 */
public final class JsonCursor {
    private final JsonParser parser;
    private final Faults faults;

    public JsonCursor(JsonParser parser, Faults faults) {
        this.parser = parser;
        this.faults = faults;
    }

    /**
     * Reads an object, calling {@code field} with the cursor on the value of each known field.
     *
     * @return the known fields that were null, as a bit for each position in {@code known}
     */
    public long object(List<String> known, List<String> required, Consumer<String> field) {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            mismatch("an object");
            return 0;
        }
        long seen = 0;
        long given = 0;
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            JsonToken value = parser.nextToken();
            int index = known.indexOf(name);
            if (index < 0) {
                skip("the field " + quote(name) + " is unknown; the fields here are " + String.join(", ", known));
            } else if ((seen & 1L << index) != 0) {
                skip("the field " + quote(name) + " is given twice; keep one");
            } else if (value != JsonToken.VALUE_NULL) {
                given |= 1L << index;
                field.accept(name);
            }
            seen |= index < 0 ? 0 : 1L << index;
        }
        for (String name : required) {
            if ((given & 1L << known.indexOf(name)) == 0) {
                fault("/" + name, name + " is missing; it is required");
            }
        }
        return seen & ~given;
    }

    /** Reads an array, calling {@code element} with the cursor on each of its values. */
    public void array(Runnable element) {
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            mismatch("an array");
            return;
        }
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            element.run();
        }
    }

    /** NaN after a fault. */
    public double number() {
        if (!parser.currentToken().isNumeric()) {
            mismatch("a number");
            return Double.NaN;
        }
        double value = parser.getDoubleValue();
        if (!Faults.isUsable(value)) {
            skip(subject() + " is " + quote(parser.getString())
                    + "; use a finite number no larger than 1e50 in size (for no limit, leave a bound out)");
            return Double.NaN;
        }
        return value;
    }

    /** A whole number, also when written as 10.0 or 1e5; 0 after a fault. */
    public long count() {
        if (parser.currentToken() == JsonToken.VALUE_NUMBER_INT
                && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
            return parser.getLongValue();
        }
        double value = number();
        if (value == Math.rint(value) && Math.abs(value) <= 0x1p53) {
            return (long) value;
        }
        if (!Double.isNaN(value)) {
            mismatch("a whole number that fits 64 bits");
        }
        return 0;
    }

    /** False after a fault. */
    public boolean flag() {
        if (!parser.currentToken().isBoolean()) {
            mismatch("true or false");
            return false;
        }
        return parser.getBooleanValue();
    }

    /** Empty after a fault. */
    public String text() {
        if (parser.currentToken() != JsonToken.VALUE_STRING) {
            mismatch("a string");
            return "";
        }
        return parser.getString();
    }

    /** An id that may be written as a whole number, as those of buses often are. */
    public String label() {
        return parser.currentToken() == JsonToken.VALUE_NUMBER_INT ? parser.getString() : text();
    }

    /** A number for each period. */
    /** An object whose names are the user's own, each with a number. */
    public Map<String, Double> amounts(InputLimits limits) {
        Map<String, Double> amounts = new LinkedHashMap<>(4);
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            mismatch("an object");
            return amounts;
        }
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            limits.memory().accept(Footprint.ofName(name));
            JsonToken value = parser.nextToken();
            if (amounts.containsKey(name)) {
                skip("the field " + quote(name) + " is given twice; keep one");
            } else if (value != JsonToken.VALUE_NULL) {
                amounts.put(name, number());
            }
        }
        return amounts;
    }

    public boolean isAtArray() {
        return parser.currentToken() == JsonToken.START_ARRAY;
    }

    public double[] series(InputLimits limits) {
        DoubleStream.Builder values = DoubleStream.builder();
        String place = pointer();
        int[] count = {0};
        array(() -> {
            Horizon.checkSize(++count[0], place);
            limits.memory().accept(PeriodValues.VALUE_BYTES);
            values.add(number());
        });
        return values.build().toArray();
    }

    /** One of some constants, by its label; the first after a fault. */
    public <E extends Enum<E>> E choice(E[] options) {
        String given = parser.currentToken() == JsonToken.VALUE_STRING ? parser.getString() : "";
        for (E option : options) {
            if (Text.label(option).equals(given)) {
                return option;
            }
        }
        mismatch("one of " + Text.labels(options));
        return options[0];
    }

    /** A mark for {@link #build}, taken before a value is read. */
    public int mark() {
        return faults.count();
    }

    /** Makes a part from the value just read, unless that had faults; the part's own are noted under its pointer. */
    public <T> @Nullable T build(int mark, Supplier<T> part) {
        if (faults.count() > mark) {
            return null;
        }
        try {
            return part.get();
        } catch (InvalidInputException refusal) {
            faults.adopt(refusal, fault -> fault.under(pointer()));
            return null;
        }
    }

    /** Puts an id before those faults since the mark that are in a part of its object, where it may not have been read yet. */
    public void nameFaults(int mark, String part, String id) {
        if (faults.count() > mark && !id.isEmpty()) {
            faults.rewriteFrom(
                    mark,
                    fault -> String.valueOf(fault.pointer()).contains(part)
                            ? new Fault(fault.pointer(), null, quote(id) + ": " + fault.detail())
                            : fault);
        }
    }

    /** Notes a fault below the value just read. */
    public void fault(String below, String detail) {
        faults.add(pointer() + below, detail);
    }

    private void mismatch(String expected) {
        String found = switch (parser.currentToken()) {
            case START_OBJECT -> "an object";
            case START_ARRAY -> "an array";
            case VALUE_STRING -> "the string " + quote(parser.getString());
            default -> parser.getString();
        };
        parser.skipChildren();
        fault("", subject() + " is " + found + "; it must be " + expected);
    }

    private void skip(String detail) {
        parser.skipChildren();
        fault("", detail);
    }

    private String subject() {
        String name = parser.streamReadContext().currentName();
        return name != null ? name : parser.streamReadContext().inRoot() ? "the job" : "this entry";
    }

    private String pointer() {
        return parser.streamReadContext().pathAsPointer().toString();
    }
}
