package dev.allot.mesh.board;

/**
 * One site's side of its dealings with another, in ticks since they met or were last released. The sums may wrap
 * around, so only their differences mean anything.
 *
 * @param releases how often the pair's trades were undone. An account with a lower count than the other side's is void
 * @param answered the number of the other's last bid that has been answered
 */
public record Account(long releases, long given, long taken, long answered) {
    public static final Account NONE = empty(0);

    public static Account empty(long releases) {
        return new Account(releases, 0, 0, 0);
    }

    /** Whether this can have come after the other. */
    boolean follows(Account earlier) {
        return releases != earlier.releases
                ? releases > earlier.releases
                : given - earlier.given >= 0 && taken - earlier.taken >= 0 && answered >= earlier.answered;
    }
}
