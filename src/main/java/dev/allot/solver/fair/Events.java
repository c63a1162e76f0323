package dev.allot.solver.fair;

import java.util.Arrays;

/** A group's children by the level of their next event, lowest first. Levels are kept beside them, for the cache's sake. */
final class Events {
    private double[] levels = {};
    private RealFill[] children = {};
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    int size() {
        return size;
    }

    /** In no order. */
    RealFill get(int k) {
        return children[k];
    }

    double firstLevel() {
        return levels[0];
    }

    void clear() {
        size = 0;
    }

    void add(RealFill child, double level) {
        if (size == levels.length) {
            levels = Arrays.copyOf(levels, 2 * size + 8);
            children = Arrays.copyOf(children, levels.length);
        }
        int at = size++;
        for (; at > 0 && level < levels[(at - 1) / 2]; at = (at - 1) / 2) {
            move((at - 1) / 2, at);
        }
        levels[at] = level;
        children[at] = child;
    }

    RealFill removeFirst() {
        RealFill first = children[0];
        size--;
        int at = 0;
        for (int next = 1; next < size; next = 2 * at + 1) {
            next += next + 1 < size && levels[next + 1] < levels[next] ? 1 : 0;
            if (levels[next] >= levels[size]) {
                break;
            }
            move(next, at);
            at = next;
        }
        move(size, at);
        return first;
    }

    private void move(int from, int to) {
        levels[to] = levels[from];
        children[to] = children[from];
    }
}
