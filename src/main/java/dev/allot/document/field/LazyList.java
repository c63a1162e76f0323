package dev.allot.document.field;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Lists whose entries are made when they are asked for, so that a million are written one by one and never exist together. */
public final class LazyList {
    private LazyList() {}

    public static <T> List<T> of(int size, IntFunction<T> entry) {
        return new AbstractList<>() {
            @Override
            public T get(int i) {
                return entry.apply(Objects.checkIndex(i, size));
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    public static <S, T> List<T> map(List<S> list, Function<S, T> entry) {
        return of(list.size(), i -> entry.apply(list.get(i)));
    }
}
