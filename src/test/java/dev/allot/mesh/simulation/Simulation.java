package dev.allot.mesh.simulation;

import dev.allot.mesh.MeshRules;
import dev.allot.mesh.MeshView;
import dev.allot.mesh.Site;
import dev.allot.mesh.SiteJob;
import dev.allot.mesh.Step;
import dev.allot.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Sites, disks and a network in one thread, all decided by a seed. Time is counted in message delays. */
public final class Simulation {
    public static final int BEAT = 10;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Flight(String from, byte[] bytes, int due) {}

    public final List<SimulatedSite> sites = new ArrayList<>();
    public final Supply supply = new Supply(sites);
    public final SplittableRandom random;

    /** Chances for each message, or for a crash at each point of a step. */
    public double loss;

    public double duplicates;
    public double crashes;
    public int longestDelay = 1;

    /** Whom a site sends to, and between whom messages get through just now. */
    public BiPredicate<SimulatedSite, SimulatedSite> links = (from, to) -> true;

    public BiPredicate<SimulatedSite, SimulatedSite> connected = (from, to) -> true;

    /** The broken rule that the simulation must catch. */
    public boolean sendsBeforeStoring;

    public Consumer<byte[]> eavesdropper = bytes -> {};
    public Consumer<MeshView> watcher = view -> {};
    public int now;
    public long writes;
    public long messages;
    public long bytes;

    public Simulation(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Deals a problem's agents out in turn, with equal demands, so that many sites begin with some unplaced. */
    public static List<SiteJob> deal(Problem problem, int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> new SiteJob(
                        problem.total() / count,
                        IntStream.range(0, problem.size())
                                .filter(i -> i % count == k)
                                .mapToObj(problem.agents()::get)
                                .toList()))
                .toList();
    }

    /** Adds a site that is down. */
    public SimulatedSite add(String name, MeshRules rules, SiteJob job) {
        SimulatedSite site = new SimulatedSite(name, rules, job);
        site.phase = random.nextInt(BEAT);
        sites.add(site);
        return site;
    }

    public Simulation startAll(MeshRules rules, List<SiteJob> jobs) {
        jobs.stream().map(job -> add("s" + sites.size(), rules, job)).toList().forEach(this::start);
        return this;
    }

    public void linkInRing() {
        links = (from, to) -> List.of(1, sites.size() - 1).contains(Math.abs(sites.indexOf(from) - sites.indexOf(to)));
    }

    /** A ring with shortcuts, on which any two sites are only a few links apart. */
    public void linkInChordalRing() {
        int chord = (int) Math.sqrt(sites.size());
        links = (from, to) -> List.of(1, chord, sites.size() - chord, sites.size() - 1)
                .contains(Math.abs(sites.indexOf(from) - sites.indexOf(to)));
    }

    public void linkInChain() {
        links = (from, to) -> Math.abs(sites.indexOf(from) - sites.indexOf(to)) == 1;
    }

    public void linkToHub() {
        links = (from, to) -> sites.indexOf(from) == 0 || sites.indexOf(to) == 0;
    }

    /** Lets messages through one link of a chain at a time, each for so many delays. */
    public void connectInTurns(int delays) {
        connected = (from, to) -> Math.abs(sites.indexOf(from) - sites.indexOf(to)) == 1
                && Math.min(sites.indexOf(from), sites.indexOf(to)) == now / delays % (sites.size() - 1);
    }

    public void start(SimulatedSite site) {
        site.job = site.disk.job();
        site.machine = new Site(site.name, site.rules, site.disk.state(), site.job, random.split());
        step(site);
    }

    public void change(SimulatedSite site, SiteJob job) {
        site.machine.change(job);
        site.job = job;
        step(site);
    }

    public Site.Removal remove(SimulatedSite at, String name) {
        Site.Removal outcome = at.machine.remove(name);
        step(at);
        return outcome;
    }

    public void freeze(SimulatedSite site, int delays) {
        site.frozenUntil = now + delays;
    }

    public void inject(SimulatedSite to, byte[] message) {
        to.inbox.add(new Flight("stranger", message, now + 1));
    }

    public List<SimulatedSite> up() {
        return sites.stream().filter(SimulatedSite::isUp).toList();
    }

    public boolean isConverged() {
        List<SimulatedSite> up = up();
        return up.stream()
                .map(SimulatedSite::view)
                .allMatch(view -> view.converged() && view.sites().size() == up.size());
    }

    /** The delays that it took, or {@code most} + 1. */
    public int runUntil(BooleanSupplier done, int most) {
        int from = now;
        do {
            run(1);
        } while (!done.getAsBoolean() && now - from <= most);
        return now - from;
    }

    public void run(int delays) {
        for (int k = 0; k < delays; k++) {
            now++;
            for (SimulatedSite site : sites) {
                if (site.isUp() && now >= site.frozenUntil) {
                    wake(site);
                }
            }
        }
    }

    private void wake(SimulatedSite site) {
        List<Flight> due =
                site.inbox.stream().filter(flight -> flight.due <= now).toList();
        site.inbox.removeIf(flight -> flight.due <= now);
        for (Flight flight : due) {
            site.machine.receive(flight.from, flight.bytes);
            if (longestDelay > 1 && random.nextInt(4) == 0 && !step(site)) {
                return;
            }
        }
        boolean beats = now % BEAT == site.phase;
        if (beats) {
            site.machine.beat();
        }
        if (beats || !due.isEmpty()) {
            step(site);
        }
    }

    /** False if the site has crashed in it. */
    private boolean step(SimulatedSite site) {
        site.machine.link(sites.stream()
                .filter(other -> !other.equals(site) && links.test(site, other))
                .map(this::label)
                .toList());
        Step step = site.machine.step();
        if (sendsBeforeStoring) {
            step.messages().forEach(message -> send(site, message));
        }
        if (crashes(site)) {
            return false;
        }
        site.store(step);
        writes += step.state() == null ? 0 : 1;
        MeshView view = site.view();
        MeshPromise.check(site, view, step, sites);
        supply.check(site, view);
        watcher.accept(view);
        for (Step.Message message : sendsBeforeStoring ? List.<Step.Message>of() : step.messages()) {
            if (crashes(site)) {
                return false;
            }
            send(site, message);
        }
        return true;
    }

    private boolean crashes(SimulatedSite site) {
        if (random.nextDouble() < crashes) {
            site.crash();
        }
        return !site.isUp();
    }

    private String label(SimulatedSite site) {
        return String.valueOf(sites.indexOf(site));
    }

    private void send(SimulatedSite from, Step.Message message) {
        SimulatedSite to = sites.get(Integer.parseInt(message.link()));
        messages++;
        bytes += message.bytes().length;
        eavesdropper.accept(message.bytes());
        for (int copies = random.nextDouble() < duplicates ? 2 : 1; copies > 0; copies--) {
            if (to.isUp() && connected.test(from, to) && random.nextDouble() >= loss) {
                to.inbox.add(new Flight(label(from), message.bytes(), now + 1 + random.nextInt(longestDelay)));
            }
        }
    }
}
