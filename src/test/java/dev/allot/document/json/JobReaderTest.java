package dev.allot.document.json;

import static dev.allot.testing.Jobs.json;
import static dev.allot.testing.Jobs.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.allot.document.field.InputLimits;
import dev.allot.document.request.JobRequest;
import dev.allot.problem.Agent;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.InvalidInputException.Kind;
import dev.allot.problem.Problem;
import dev.allot.problem.Quadratic;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Solver;
import dev.allot.solver.Start;
import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import dev.allot.testing.Jobs;
import dev.allot.testing.Problems;
import dev.allot.testing.Promise;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobReaderTest {
    private static String agents(double total, String agents) {
        return json("{'total': " + total + ", 'agents': [" + agents + "]}");
    }

    private static String cost(String cost) {
        return agents(1, "{'id': 'a', 'min': 0, 'max': 9, 'cost': " + cost + "}");
    }

    private static String edges(String edges) {
        return small("'network': {'graphs': [{'edges': [" + edges + "]}]}");
    }

    private static InvalidInputException refusal(String job) {
        return catchThrowableOfType(InvalidInputException.class, () -> Jobs.read(job));
    }

    static Stream<Arguments> wrongJobs() {
        return Stream.of(
                arguments("[]", "", "the job is an array"),
                arguments(json("{'total': 1}"), "/agents", "missing"),
                arguments(small("'totl': 3"), "/totl", "unknown; the fields here are name, agents"),
                arguments(small("'a/b': {'x': [1]}"), "/a~1b", "unknown"),
                arguments(small("'total': 9"), "/total", "twice"),
                arguments(small("'name': 7"), "/name", "must be a string"),
                arguments(small("'name': 'a\\u0000b'"), "/name", "NUL"),
                arguments(cost("{'b': NaN}"), "/agents/0/cost/b", "finite"),
                arguments(cost("{'b': 1e999}"), "/agents/0/cost/b", "finite"),
                arguments(cost("{'b': '12'}"), "/agents/0/cost/b", "the string '12'"),
                arguments(cost("{'a': -1}"), "/agents/0/cost/a", "not convex"),
                arguments(cost("{'type': 'cubic'}"), "/agents/0/cost/type", "one of quadratic, piecewise-linear"),
                arguments(cost("{'capacity': 4}"), "/agents/0/cost/capacity", "set the type"),
                arguments(cost("{'type': 'log-utility'}"), "/agents/0/cost/weight", "missing"),
                arguments(
                        cost("{'type': 'polynomial', 'coefficients': [0, 0, 1, -1]}"),
                        "/agents/0/cost/coefficients",
                        "not convex"),
                arguments(
                        cost(
                                "{'type': 'piecewise-linear', 'points': [{'x': 0, 'cost': 0}, {'x': 1, 'cost': 5}, {'x': 2, 'cost': 6}]}"),
                        "/agents/0/cost/points/1",
                        "from 5 to 1"),
                arguments(
                        cost("{'type': 'piecewise-linear', 'points': [{'x': 1, 'cost': 0}, {'x': 1, 'cost': 5}]}"),
                        "/agents/0/cost/points/1/x",
                        "rising"),
                arguments(
                        cost("{'type': 'piecewise-linear', 'points': [{'x': 0, 'cost': 0}, {'x': 1}]}"),
                        "/agents/0/cost/points/1/cost",
                        "missing"),
                arguments(agents(1, ""), "/agents", "no agents"),
                arguments(agents(1, "null"), "/agents/0", "must be an object"),
                arguments(agents(1, "{'id': 'a', 'cost': {}}, {'id': 'a', 'cost': {}}"), "/agents/1/id", "used twice"),
                arguments(
                        agents(1, "{'id': 'a', 'min': 3, 'max': 2, 'cost': {}}"),
                        "/agents/0/min",
                        "is 3, above its max 2"),
                arguments(
                        agents(1, "{'id': 'a', 'cost': {'type': 'utilization', 'capacity': 4, 'load': 5}}"),
                        "/agents/0/cost/load",
                        "above its capacity 4"),
                arguments(
                        agents(20.1, "{'id': 'a', 'min': 2, 'max': 18, 'cost': {}}"),
                        "/total",
                        "range is 2 to 18: the agents fall short by 2.1;"),
                arguments(agents(1, "{'id': 'a', 'min': 2, 'cost': {}}"), "/total", "exceed it by 1;"),
                arguments(agents(0, "{'id': 'a', 'cost': {'type': 'log-utility', 'weight': 1}}"), "/total", "infinite"),
                arguments(
                        agents(1, "{'id': 'a', 'min': 0, 'cost': {'b': 1}}, {'id': 'b', 'max': 0, 'cost': {'b': 2}}"),
                        "/agents/1/min",
                        "unbounded"),
                arguments(
                        agents(
                                1,
                                "{'id': 'a', 'cost': {'type': 'log-utility', 'weight': 1}}, {'id': 'b', 'max': 0, 'cost': {}}"),
                        "/agents/1/min",
                        "unbounded"),
                arguments(
                        agents(2, "{'id': 'a', 'initial': 2, 'cost': {}}, {'id': 'b', 'cost': {}}"),
                        "/agents/1/initial",
                        "all agents or for none"),
                arguments(
                        agents(2, "{'id': 'a', 'initial': 2, 'cost': {}}, {'id': 'b', 'initial': 1, 'cost': {}}"),
                        "/agents",
                        "add up to 3"),
                arguments(
                        agents(
                                2,
                                "{'id': 'a', 'initial': 3, 'cost': {}}, {'id': 'b', 'min': 0, 'initial': -1, 'cost': {}}"),
                        "/agents/1/initial",
                        "is -1"),
                arguments(small("'stop': {'maxIterations': 2.7}"), "/stop/maxIterations", "whole number"),
                arguments(small("'stop': {'tolerance': -1}"), "/stop/tolerance", "0 or more"),
                arguments(small("'snapshots': {'every': 0}"), "/snapshots/every", "1 or more"),
                arguments(small("'algorithm': {'alpha': 1.5}"), "/algorithm/alpha", "at most 1"),
                arguments(
                        small("'algorithm': {'method': 'linear', 'alpha': 0.3}"),
                        "/algorithm/alpha",
                        "does not use alpha"),
                arguments(small("'algorithm': {'penalty': {}}"), "/algorithm/penalty", "does not use penalty"),
                arguments(
                        small("'algorithm': {'method': 'signum', 'penalty': {'type': 'power', 'rho': 1}}"),
                        "/algorithm/penalty/rho",
                        "does not use rho"),
                arguments(
                        small("'algorithm': {'method': 'exact'}, 'network': {}"), "/network", "does not use a network"),
                arguments(small("'network': {'dropProbability': 1}"), "/network/dropProbability", "below 1"),
                arguments(
                        small("'network': {'generate': {'count': 4294967297}}"),
                        "/network/generate/count",
                        "1 to 10000"),
                arguments(
                        small("'network': {'generate': {'type': 'erdos-renyi', 'probability': 1e-9}}"),
                        "/network/generate/probability",
                        "{'a'}, {'b'}"),
                arguments(
                        edges("{'from': 'a', 'to': 'c'}"),
                        "/network/graphs/0/edges/0/to",
                        "'c', which is not an agent"),
                arguments(edges("{'from': 'a', 'to': 'a'}"), "/network/graphs/0/edges/0/to", "itself"),
                arguments(edges("{'from': 'a', 'to': 'b', 'weight': -1}"), "/network/graphs/0/edges/0/weight", "is -1"),
                arguments(
                        edges("{'from': 'a', 'to': 'b'}, {'from': 'b', 'to': 'a'}"),
                        "/network/graphs/0/edges/1",
                        "twice"),
                arguments(edges("{'from': 'a', 'to': 'b', 'weight': 0}"), "/network/graphs", "2 parts: {'a'}, {'b'}"));
    }

    @ParameterizedTest(name = "{1}: {2}")
    @MethodSource("wrongJobs")
    void aFaultIsNamedOnceWithItsPointer(String job, String pointer, String detail) {
        InvalidInputException refusal = refusal(job);
        assertThat(refusal.kind()).isEqualTo(Kind.WRONG);
        assertThat(refusal.faults()).singleElement().satisfies(fault -> {
            assertThat(fault.pointer()).isEqualTo(pointer);
            assertThat(fault.detail()).contains(detail);
        });
    }

    @Test
    void everyFaultIsReportedUpToACap() {
        assertThat(refusal(
                                json(
                                        "{'total': 'x', 'stop': {'tolerance': -1}, 'agents': [{'id': 'a', 'cost': {'a': -1}}, {'cost': {}}]}"))
                        .faults())
                .extracting(Fault::pointer)
                .containsExactly("/total", "/stop/tolerance", "/agents/0/cost/a", "/agents/1/id");
        assertThat(refusal(agents(1, "1,".repeat(999) + "1")).faults()).hasSize(Faults.MOST);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{\"total\": 1,",
                "total=1",
                "{\"total\": 1} {}",
                "{\"agents\": [{\"id\": \"a\"",
                "{\"agents\": ["
            })
    void whatIsNotOneJsonValueIsUnreadable(String text) {
        assertThat(refusal(text).kind()).isEqualTo(Kind.UNREADABLE);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "UTF-32BE, true"})
    void markedAndWideEncodingsAreRead(String encoding, boolean marked) {
        byte[] file = ((marked ? "\ufeff" : "") + small("'name': 'Zürich'")).getBytes(Charset.forName(encoding));
        assertThat(JobReader.read(new ByteArrayInputStream(file), InputLimits.NONE)
                        .name())
                .isEqualTo("Zürich");
        assertThat(Jobs.imported(file, "total", "5").task().problem().total()).isEqualTo(5);
    }

    @Test
    void whatGeneratedClientsSendForUnusedFieldsIsAccepted() {
        JobRequest request = Jobs.read(
                json(
                        "{'name': null, 'total': 1, 'stop': {'maxIterations': 1e3}, 'network': {'graphs': [], 'generate': {'type': 'ring'}}, 'agents': [{'id': 'a', 'min': null, 'cost': {'b': 2, 'points': [], 'coefficients': []}}]}"));
        assertThat(Jobs.agents(request)).containsExactly(new Agent("a", Quadratic.linear(2)));
        assertThat(request.task().stop().maxIterations()).isEqualTo(1000);
    }

    @Test
    void aNullCoefficientIsZeroWithAWarning() {
        assertThat(Jobs.read(cost("{'a': 1, 'b': null}")).warnings())
                .containsExactly("A null in a cost was taken as 0 for 1 of 1 agents, such as 'a'.");
        assertThat(Jobs.read(cost("{'a': 1, 'capacity': null}")).warnings()).isEmpty();
    }

    @Test
    void roundingInTheInitialSharesIsMendedWithAWarning() {
        JobRequest request = Jobs.read(agents(
                1, "{'id': 'a', 'initial': 0.3333333, 'cost': {}}, {'id': 'b', 'initial': 0.6666666, 'cost': {}}"));
        Promise.assertFeasible(request.task().problem(), request.task().start().allocation());
        assertThat(request.warnings()).singleElement().asString().contains("missed the total by 1e-7");
    }

    @Property(seed = "1", tries = 200)
    void aWrittenJobReadsBackAndSolvesTheSame(@ForAll long seed, @ForAll Method method) {
        Problem problem = Problems.random(seed);
        Task task = Task.of(problem)
                .with(Problems.randomNetwork(problem, seed))
                .with(Algorithm.of(method))
                .with(new Stop(1e-7, 9, 5))
                .with(Start.near(problem, new double[problem.size()], 3.0));
        Task read = Jobs.read(Jobs.write(task)).task();
        assertThat(Jobs.write(read)).isEqualTo(Jobs.write(task));
        assertThat(Solver.solve(read))
                .usingRecursiveComparison()
                .withComparatorForType((Double a, Double b) -> Double.compare(a + 0.0, b + 0.0), Double.class)
                .isEqualTo(Solver.solve(task));
    }
}
