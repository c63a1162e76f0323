package dev.allot.network;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * An order of a large graph's links that lets threads share them and still add up in one fixed order.
 *
 * <p>The agents are cut into blocks, and a tile holds the links between two blocks. Tiles are played in rounds, like
 * a round-robin tournament: no two tiles of a round touch the same agent. A tile's agents also fit in the cache.
 */
final class Tiling {
    /** With fewer links a round is over before another thread has woken. */
    static final int FEWEST_LINKS = 200_000;

    static final int BLOCKS = 16;
    static final int TILES_PER_ROUND = BLOCKS / 2;
    static final int TILES = BLOCKS * TILES_PER_ROUND;

    private static final int[] TILE_OF_BLOCKS = tournament();

    /** An agent times this, shifted down by 32 bits, is its block. */
    private final long blockFactor;

    Tiling(int agents) {
        blockFactor = ((long) BLOCKS << 32) / agents;
    }

    private static int[] tournament() {
        int[] tiles = new int[BLOCKS * BLOCKS];
        int circle = BLOCKS - 1;
        for (int round = 0; round < circle; round++) {
            for (int seat = 0; seat < TILES_PER_ROUND; seat++) {
                int one = (round + seat) % circle;
                int other = seat == 0 ? circle : (round + circle - seat) % circle;
                tiles[one * BLOCKS + other] = round * TILES_PER_ROUND + seat;
                tiles[other * BLOCKS + one] = round * TILES_PER_ROUND + seat;
            }
        }
        // The last round has the links within blocks, two blocks to a tile.
        for (int block = 0; block < BLOCKS; block++) {
            tiles[block * BLOCKS + block] = circle * TILES_PER_ROUND + block / 2;
        }
        return tiles;
    }

    int tileOf(int one, int other) {
        return TILE_OF_BLOCKS[(int) ((one * blockFactor) >>> 32) * BLOCKS + (int) ((other * blockFactor) >>> 32)];
    }

    /** Where each tile starts among some links once they are in tile order, and lastly their count. */
    int[] tileStarts(int links, IntUnaryOperator tileOfLink) {
        int[] starts = new int[TILES + 1];
        for (int e = 0; e < links; e++) {
            starts[tileOfLink.applyAsInt(e) + 1]++;
        }
        for (int tile = 0; tile < TILES; tile++) {
            starts[tile + 1] += starts[tile];
        }
        return starts;
    }

    /** Each link's place in tile order, which within a tile keeps the given order. A small graph keeps it whole. */
    int[] places(long[] links) {
        int[] places = new int[links.length];
        if (links.length < FEWEST_LINKS) {
            Arrays.setAll(places, e -> e);
        } else {
            Arrays.setAll(places, e -> tileOf(Pairs.low(links[e]), Pairs.high(links[e])));
            int[] next = tileStarts(links.length, e -> places[e]);
            Arrays.setAll(places, e -> next[places[e]]++);
        }
        return places;
    }

    static long[] moved(long[] links, int[] places) {
        long[] moved = new long[links.length];
        for (int e = 0; e < links.length; e++) {
            moved[places[e]] = links[e];
        }
        return moved;
    }
}
