package dev.allot.network;

/** The links of a graph sequence, listed or generated. */
public sealed interface Topology permits Listed, Generated {
    /** About how many links all the graphs have together, known before any is built. */
    double expectedLinks(int agents);
}
