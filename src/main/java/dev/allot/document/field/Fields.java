package dev.allot.document.field;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of some fields, in the order in which they were set. It never changes. */
public final class Fields {
    public static final Fields NONE = new Fields(new Object[0]);

    /** Fields and values in turn. A million agents may each have one of these, so it is no map. */
    private final Object[] entries;

    private Fields(Object[] entries) {
        this.entries = entries;
    }

    public static <T> Fields of(Field<T> field, @Nullable T value) {
        return NONE.with(field, value);
    }

    private int placeOf(Field<?> field) {
        int at = 0;
        while (at < entries.length && !entries[at].equals(field)) {
            at += 2;
        }
        return at;
    }

    public boolean has(Field<?> field) {
        return placeOf(field) < entries.length;
    }

    @SuppressWarnings("unchecked") // Only with() sets it.
    public <T> @Nullable T get(Field<T> field) {
        return has(field) ? (T) entries[placeOf(field) + 1] : null;
    }

    public <T> T get(Field<T> field, T otherwise) {
        return Objects.requireNonNullElse(get(field), otherwise);
    }

    /** For a field that is required. */
    public <T> T require(Field<T> field) {
        return Objects.requireNonNull(get(field), field.name());
    }

    /** A null value removes the field. */
    public <T> Fields with(Field<T> field, @Nullable T value) {
        int at = placeOf(field);
        if (value == null) {
            return at == entries.length
                    ? this
                    : new Fields(IntStream.range(0, entries.length)
                            .filter(k -> k / 2 != at / 2)
                            .mapToObj(k -> entries[k])
                            .toArray());
        }
        Object[] changed = Arrays.copyOf(entries, Math.max(entries.length, at + 2));
        changed[at] = field;
        changed[at + 1] = value;
        return new Fields(changed);
    }

    /** These over some earlier values. An object that both have is merged in the same way. */
    public Fields over(Fields earlier) {
        Fields merged = earlier;
        for (Field<?> field : fields()) {
            merged = mergeInto(merged, field);
        }
        return merged;
    }

    @SuppressWarnings("unchecked") // Both values are of the field's type.
    private <T> Fields mergeInto(Fields earlier, Field<T> field) {
        T value = get(field);
        return earlier.with(
                field,
                value instanceof Fields parts && earlier.get(field) instanceof Fields old
                        ? (T) parts.over(old)
                        : value);
    }

    public List<Field<?>> fields() {
        return LazyList.of(entries.length / 2, k -> (Field<?>) entries[2 * k]);
    }

    public boolean isEmpty() {
        return entries.length == 0;
    }
}
