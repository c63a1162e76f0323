package dev.allot.mesh.simulation;

import dev.allot.mesh.MeshRules;
import dev.allot.mesh.MeshView;
import dev.allot.mesh.SetPoints;
import dev.allot.mesh.Site;
import dev.allot.mesh.SiteJob;
import dev.allot.mesh.Step;
import dev.allot.mesh.board.Account;
import dev.allot.mesh.board.Gossip;
import dev.allot.mesh.board.SiteRecord;
import dev.allot.mesh.board.Wire;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A site's process and disk. */
public final class SimulatedSite {
    /** What survives a crash. {@code own} and {@code removed} are read from {@code state}. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Disk(byte[] state, SiteRecord own, Set<Long> removed, SiteJob job, SetPoints setPoints) {}

    public final String name;
    final MeshRules rules;
    Disk disk;
    SiteJob job;

    /** Null while it is down. */
    Site machine;

    int frozenUntil;
    int phase;
    final List<Simulation.Flight> inbox = new ArrayList<>();

    /** Every demand and share that it has stored. */
    final Set<List<Double>> stored = new HashSet<>();

    /** The ids under which it ran from an old backup, which may have forgotten what it gave. */
    final Set<Long> rolledBack = new HashSet<>();

    /** By taker: the part of the last gift that was unplaced before, so that giving it lowered no set-point. */
    final Map<Long, Long> unservedGifts = new HashMap<>();

    SimulatedSite(String name, MeshRules rules, SiteJob job) {
        this.name = name;
        this.rules = rules;
        this.job = job;
        disk = new Disk(null, null, Set.of(), job, null);
    }

    public MeshView view() {
        return machine.view();
    }

    public SetPoints setPoints() {
        return disk.setPoints();
    }

    public SiteJob job() {
        return disk.job();
    }

    public boolean isUp() {
        return machine != null;
    }

    public void crash() {
        machine = null;
        inbox.clear();
    }

    public void loseDisk() {
        crash();
        disk = new Disk(null, null, Set.of(), disk.job(), null);
    }

    /** Gives what puts the disk back as it is now. */
    public Runnable backUp() {
        Disk backup = disk;
        return () -> {
            crash();
            disk = backup;
            Stream.ofNullable(backup.own()).forEach(own -> rolledBack.add(own.id()));
        };
    }

    void store(Step step) {
        if (step.state() != null) {
            try {
                Gossip board = Wire.read(step.state());
                SiteRecord own = board.records().stream()
                        .filter(site -> site.id() == board.from())
                        .findAny()
                        .orElseThrow();
                noteGifts(own);
                disk = new Disk(
                        step.state(),
                        own,
                        Set.copyOf(board.removed()),
                        job,
                        step.setPoints() == null ? disk.setPoints() : step.setPoints());
                stored.add(List.of(disk.setPoints().demand(), disk.setPoints().share()));
            } catch (Wire.Unreadable e) {
                throw new AssertionError(e);
            }
        }
    }

    private void noteGifts(SiteRecord own) {
        Map<Long, Long> gifts = new HashMap<>();
        own.accounts().forEach((taker, account) -> {
            Account before = disk.own() == null ? Account.NONE : disk.own().account(taker);
            gifts.put(taker, account.given() - (before.releases() == account.releases() ? before.given() : 0));
        });
        gifts.values().removeIf(ticks -> ticks <= 0);
        long given = gifts.values().stream().mapToLong(Long::longValue).sum();
        long unserved =
                Math.min(given, Math.max(0, own.position() + given - own.quote().max()));
        gifts.forEach((taker, ticks) -> unservedGifts.put(taker, Math.min(ticks, unserved)));
    }
}
