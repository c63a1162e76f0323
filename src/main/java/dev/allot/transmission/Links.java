package dev.allot.transmission;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.LineLimits;
import dev.allot.dispatch.Periods;
import dev.allot.dispatch.Series;
import dev.allot.dispatch.Transfers;
import dev.allot.grid.Grid;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The grid has links, and each one's flow stays within its bounds. */
public record Links(List<Link> links) implements Transfers {
    /** The array of an answer that has the flows, by period and link. */
    public static final String FLOWS = "linkFlows";

    public Links {
        links = List.copyOf(links);
    }

    @Override
    public String name() {
        return "links";
    }

    @Override
    public String pointer() {
        return "/grid/links";
    }

    @Override
    public void validate(Model job, Faults faults) {
        Dispatch dispatch = (Dispatch) job;
        Grid grid = dispatch.grid();
        Set<String> ids = new HashSet<>();
        for (int k = 0; k < links.size(); k++) {
            Link link = links.get(k);
            String place = pointer() + "/" + k;
            Series series = link.series();
            if (!ids.add(link.id())) {
                faults.add(place + "/id", "the id " + quote(link.id()) + " is used twice; give each link its own");
            }
            for (String bus : List.of(link.from(), link.to())) {
                if (grid == null || grid.position(bus) < 0) {
                    faults.add(
                            place + (bus.equals(link.from()) ? "/from" : "/to"),
                            quote(bus) + " is not a bus of the grid; correct the id, or add the bus");
                }
            }
            if (series.inflow().length > 0
                    || Stream.of(series.min(), series.max(), series.a(), series.b())
                            .anyMatch(list -> (list.length > 0 && list.length != dispatch.periods())
                                    || !Arrays.stream(list).allMatch(Faults::isUsable))) {
                faults.add(
                        place + "/series",
                        "the lists of " + quote(link.id())
                                + " may be min, max, a and b, each with a number for each of the " + dispatch.periods()
                                + " periods");
            } else if (Arrays.stream(series.a()).anyMatch(a -> a < 0)
                    || IntStream.range(0, dispatch.periods()).anyMatch(t -> link.min(t) > link.max(t))) {
                faults.add(
                        place + "/series",
                        quote(link.id()) + " has a min above its max, or an a below 0, in some period; correct it");
            }
        }
    }

    /** An answer without flows has none. */
    private static double flow(Answer answer, int period, int link) {
        return answer.arrays().containsKey(FLOWS) ? answer.array(FLOWS)[period][link] : 0;
    }

    @Override
    public void inject(Grid grid, Answer answer, int period, double[] injections) {
        for (int k = 0; k < links.size(); k++) {
            injections[grid.position(links.get(k).from())] -= flow(answer, period, k);
            injections[grid.position(links.get(k).to())] += flow(answer, period, k);
        }
    }

    @Override
    public double cost(Dispatch job, Answer answer) {
        return IntStream.range(0, links.size())
                .mapToDouble(k -> cost(job, answer, k))
                .sum();
    }

    private double cost(Dispatch job, Answer answer, int k) {
        return IntStream.range(0, job.periods())
                .mapToDouble(t -> job.horizon().hours(t) * links.get(k).cost(t).value(flow(answer, t, k)))
                .sum();
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return !answer.arrays().containsKey(FLOWS)
                || !IntStream.range(0, answer.shares().length)
                        .allMatch(t -> answer.array(FLOWS)[t].length == links.size()
                                && IntStream.range(0, links.size())
                                        .allMatch(k -> flow(answer, t, k)
                                                        >= links.get(k).min(t)
                                                && flow(answer, t, k)
                                                        <= links.get(k).max(t)));
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        out.table("links", links.size(), table -> {
            table.column("id", k -> links.get(k).id());
            table.column("flow", k -> flow(answer, 0, k));
            table.column("cost", k -> cost((Dispatch) job, answer, k));
            if (Periods.areListedIn(job)) {
                table.column(
                        "flows",
                        k -> IntStream.range(0, answer.shares().length)
                                .mapToDouble(t -> flow(answer, t, k))
                                .toArray());
            }
        });
    }

    @Override
    public long bytes(Model job) {
        return links.size() * (LineLimits.ELEMENT_BYTES + 500L * ((Dispatch) job).periods());
    }
}
