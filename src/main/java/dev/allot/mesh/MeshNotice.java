package dev.allot.mesh;

import java.util.List;

/**
 * Something about a mesh that an operator should know.
 *
 * @param sites the names of those concerned
 */
public record MeshNotice(Code code, String text, List<String> sites) {
    /** What a notice is about. docs/mesh.md explains each. */
    public enum Code {
        JOINED,
        REACHABLE,
        REMOVED,
        UNREACHABLE,
        ALONE,
        DEMAND_OUT_OF_RANGE,
        ROOM_RESERVED,
        UNBOUNDED,
        GAP_OPEN,
        STAYING_OUT,
        MESSAGE_DROPPED,
        CUT_OFF,
        IN_FLIGHT_STUCK,
        RELEASED;

        public MeshNotice of(String text, String... sites) {
            return new MeshNotice(this, text, List.of(sites));
        }
    }
}
