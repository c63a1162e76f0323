package dev.allot.document.field;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.catalogue.Parameter.Kind;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** A field of a job or a result: its meaning, and how its JSON is read and written. Each is declared once, as a constant. */
public final class Field<T> {
    /** An entry in a list of objects, while it is read. */
    private static final long ENTRY_BYTES = 200;

    /** Gives null for a value that counts as missing, or that had a fault. */
    public interface Reader<T> {
        @Nullable
        T read(JsonCursor json, InputLimits limits);
    }

    /** What sets a field apart. */
    public enum Trait {
        REQUIRED,
        /** A result has it even where it is null. */
        NULLABLE,
        /** It can be large, so it is written after the agents. */
        BULKY,
        /** It says how much to divide, in place of {@code total}. */
        GIVES_TOTAL,
        /** Only a redispatch may have it. */
        CHANGE_ONLY,
        /** A table with a value for each period and agent. */
        BY_AGENT
    }

    private final Parameter about;
    private final Reader<T> reader;
    private final BiConsumer<JsonGenerator, T> writer;
    private final String schema;
    private final List<Field<?>> parts;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

    private Field(
            Parameter about,
            Reader<T> reader,
            BiConsumer<JsonGenerator, T> writer,
            String schema,
            List<Field<?>> parts) {
        this.about = about;
        this.reader = reader;
        this.writer = writer;
        this.schema = schema;
        this.parts = parts;
    }

    private static <T> Field<T> simple(Parameter about, Reader<T> reader, BiConsumer<JsonGenerator, T> writer) {
        return new Field<>(about, reader, writer, "", List.of());
    }

    /** A value that is kept beside the fields, and is not read or written as one. */
    public static <T> Field<T> key(String name) {
        return simple(Parameter.text(name, ""), (json, limits) -> null, (json, value) -> json.writeNull());
    }

    public static Field<Double> number(String name, String meaning) {
        return number(Parameter.number(name, meaning));
    }

    public static Field<Double> number(Parameter about) {
        return simple(about, (json, limits) -> json.number(), Field::writeNumber);
    }

    public static void writeNumber(JsonGenerator json, double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            json.writeNumber((long) value);
        } else {
            json.writeNumber(value);
        }
    }

    public static Field<Long> count(String name, String meaning) {
        return simple(
                Parameter.of(name, Kind.COUNT, meaning), (json, limits) -> json.count(), JsonGenerator::writeNumber);
    }

    public static Field<Boolean> flag(String name, String meaning) {
        return simple(
                Parameter.of(name, Kind.SWITCH, meaning), (json, limits) -> json.flag(), JsonGenerator::writeBoolean);
    }

    /** An id, which may be written as a whole number. */
    public static Field<String> label(String name, String meaning) {
        return simple(Parameter.text(name, meaning), Field::readLabel, JsonGenerator::writeString);
    }

    private static String readLabel(JsonCursor json, InputLimits limits) {
        String label = json.label();
        limits.memory().accept(Footprint.ofName(label));
        return label;
    }

    public static <E extends Enum<E>> Field<E> choice(Parameter about, E[] options) {
        return simple(
                about, (json, limits) -> json.choice(options), (json, value) -> json.writeString(Text.label(value)));
    }

    /** A number for each period. Generated clients send an empty list for each that they do not use. */
    public static Field<double[]> numbers(String name, String meaning) {
        return simple(
                Parameter.of(name, Kind.NUMBERS, meaning),
                (json, limits) -> unlessEmpty(json.series(limits)),
                (json, values) -> json.writeArray(values, 0, values.length));
    }

    /** One number for all periods, or a list with one for each. */
    public static Field<double[]> numberOrList(Parameter about) {
        return simple(
                about,
                (json, limits) -> json.isAtArray() ? unlessEmpty(json.series(limits)) : new double[] {json.number()},
                (json, values) -> {
                    if (values.length == 1) {
                        writeNumber(json, values[0]);
                    } else {
                        json.writeArray(values, 0, values.length);
                    }
                });
    }

    public static double @Nullable [] unlessEmpty(double[] values) {
        return values.length == 0 ? null : values;
    }

    /** Null for an infinite value, which JSON cannot hold. */
    public static @Nullable Double unlessEndless(double value) {
        return Double.isFinite(value) ? value : null;
    }

    public static Field<List<String>> labels(String name, String meaning) {
        return list(Parameter.of(name, Kind.TEXTS, meaning), label(name, meaning));
    }

    /** An amount for each of some resources, by their names. Generated clients send an empty object for each that they do not use. */
    public static Field<Map<String, Double>> amounts(String name, String meaning) {
        return simple(
                Parameter.of(name, Kind.AMOUNTS, meaning),
                (json, limits) -> Optional.of(json.amounts(limits))
                        .filter(amounts -> !amounts.isEmpty())
                        .orElse(null),
                (json, amounts) -> {
                    json.writeStartObject();
                    amounts.forEach((resource, amount) -> writeNumber(json.writeName(resource), amount));
                    json.writeEndObject();
                });
    }

    /** A field that only answers have. */
    public static Field<Object> output(String name, Kind kind, String meaning) {
        return simple(Parameter.of(name, kind, meaning), (json, limits) -> null, JsonGenerator::writePOJO);
    }

    /** {@code schema} is its name in the OpenAPI document. */
    public static Field<Fields> object(String name, String schema, String meaning, List<Field<?>> parts) {
        List<String> names = namesOf(parts);
        List<String> required =
                namesOf(parts.stream().filter(part -> part.is(Trait.REQUIRED)).toList());
        Reader<Fields> reader = (json, limits) -> {
            Fields[] read = {Fields.NONE};
            json.object(
                    names,
                    required,
                    part -> read[0] = parts.get(names.indexOf(part)).readInto(read[0], json, limits));
            return read[0];
        };
        return new Field<>(
                Parameter.of(name, Kind.OBJECT, meaning),
                reader,
                (json, values) -> {
                    json.writeStartObject();
                    parts.forEach(part -> part.write(json, values));
                    json.writeEndObject();
                },
                schema,
                parts);
    }

    /** A list of such values, under this field's name. */
    public Field<List<T>> repeated() {
        return list(Parameter.of(name(), Kind.OBJECTS, about.meaning()), this);
    }

    private static <T> Field<List<T>> list(Parameter about, Field<T> entry) {
        Reader<List<T>> reader = (json, limits) -> {
            List<T> entries = new ArrayList<>();
            json.array(() -> {
                limits.memory().accept(ENTRY_BYTES);
                Optional.ofNullable(entry.read(json, limits)).ifPresent(entries::add);
            });
            return entries;
        };
        return new Field<>(
                about,
                reader,
                (json, values) -> {
                    json.writeStartArray();
                    values.forEach(value -> entry.writer.accept(json, value));
                    json.writeEndArray();
                },
                entry.schema,
                entry.parts);
    }

    /** The same field with values of another type. A refusal by {@code build} is a fault under the field's pointer. */
    public <U> Field<U> as(BiFunction<T, InputLimits, U> build, Function<U, T> takeApart) {
        return new Field<>(
                about,
                (json, limits) -> {
                    int mark = json.mark();
                    T value = read(json, limits);
                    return value == null ? null : json.build(mark, () -> build.apply(value, limits));
                },
                (json, value) -> writer.accept(json, takeApart.apply(value)),
                schema,
                parts);
    }

    /** Only for use in the field's declaration. */
    public Field<T> with(Trait... more) {
        traits.addAll(List.of(more));
        return this;
    }

    private @Nullable T read(JsonCursor json, InputLimits limits) {
        int mark = json.mark();
        T value = reader.read(json, limits);
        return json.mark() > mark ? null : value;
    }

    /** Adds the value under the cursor. */
    public Fields readInto(Fields values, JsonCursor json, InputLimits limits) {
        return values.with(this, read(json, limits));
    }

    /** Writes its name and value, if it has one. */
    public void write(JsonGenerator json, Fields values) {
        T value = values.get(this);
        if (value != null) {
            writer.accept(json.writeName(name()), value);
        }
    }

    public static List<String> namesOf(List<Field<?>> fields) {
        return fields.stream().map(Field::name).toList();
    }

    public String name() {
        return about.name();
    }

    public Parameter about() {
        return about;
    }

    /** Empty unless it is an object, or a list of them. */
    public String schema() {
        return schema;
    }

    public List<Field<?>> parts() {
        return parts;
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }
}
