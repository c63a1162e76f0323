package dev.allot.solver.vertex;

import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Doubles;
import dev.allot.problem.Quadratic;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import dev.allot.transmission.Link;
import dev.allot.transmission.Links;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The variables that hold the links' flows. */
final class LinkFlows {
    private final SparseProgram program;
    private final int[][] variables;

    // The buses at each link's ends.
    final int[] from;
    final int[] to;

    LinkFlows(Dispatch dispatch, SparseProgram program, Aim aim) {
        this.program = program;
        List<Link> links = dispatch.constraint(Links.class).map(Links::links).orElse(List.of());
        from = links.stream()
                .mapToInt(link -> Objects.requireNonNull(dispatch.grid()).position(link.from()))
                .toArray();
        to = links.stream()
                .mapToInt(link -> Objects.requireNonNull(dispatch.grid()).position(link.to()))
                .toArray();
        variables = IntStream.range(0, dispatch.periods())
                .mapToObj(t -> links.stream()
                        .mapToInt(link -> program.addVariable(
                                link.min(t),
                                link.max(t),
                                aim == Aim.COST ? link.cost(t) : Quadratic.linear(0),
                                dispatch.horizon().weight(t)))
                        .toArray())
                .toArray(int[][]::new);
    }

    void addTerm(int t, int link, double coefficient) {
        if (coefficient != 0) {
            program.addTerm(variables[t][link], coefficient);
        }
    }

    /** The flows as the array of an answer; none if there are no links. */
    Map<String, double[][]> read(Simplex simplex, double scale) {
        return from.length == 0
                ? Map.of()
                : Map.of(
                        Links.FLOWS,
                        Stream.of(variables)
                                .map(period -> Arrays.stream(period)
                                        .mapToDouble(variable -> Doubles.clip(
                                                Doubles.tidy(simplex.value(variable), scale),
                                                program.min(variable),
                                                program.max(variable)))
                                        .toArray())
                                .toArray(double[][]::new));
    }
}
