package dev.allot.importer.cluster;

import static dev.allot.testing.Jobs.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.allot.document.field.InputLimits;
import dev.allot.document.request.JobRequest;
import dev.allot.importer.JobImporter;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Utilization;
import dev.allot.solver.Solver;
import dev.allot.testing.Jobs;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterFilesTest {
    private static final String NODE =
            "{'kind': 'Node', 'metadata': {'name': 'n%d'}, 'status': {'allocatable': {'cpu': '64'}, 'conditions': [{'type': 'Ready', 'status': 'True'}]}}";

    private static List<Agent> read(String text) {
        return Jobs.agents(Jobs.imported(text.getBytes(UTF_8), "total", "1"));
    }

    /** The limits of a service with little memory. */
    private static InputLimits tight() {
        AtomicLong used = new AtomicLong();
        return InputLimits.NONE.withMemory(bytes -> {
            if (used.addAndGet(bytes) > 20 << 20) {
                throw InvalidInputException.tooLarge("", "out of memory");
            }
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        'containers': [<250m>, <1>], 'initContainers': [<500m>]                   | 1.25
        'containers': [<250m>], 'initContainers': [<2>, <1.5>]                    | 2
        'containers': [<1>], 'initContainers': [<sidecar 300m>, <1>]              | 1.3
        'containers': [<100m>], 'initContainers': [<1>, <sidecar 300m>]           | 1
        'containers': [<100m>], 'initContainers': [<sidecar 300m>, <1>]           | 1.3
        'containers': [<1e0>, {}], 'overhead': {'cpu': '250m'}                    | 1.25
        'containers': [<1>], 'resources': {'requests': {'cpu': '4'}}              | 4
        'containers': [<100u>]                                                    | 0.001
        """)
    void aPodAsksForWhatKubernetesCounts(String spec, double cores) {
        String containers = spec.replace("<sidecar ", "{'restartPolicy': 'Always', 'resources': {'requests': {'cpu': '")
                .replace("<", "{'resources': {'requests': {'cpu': '")
                .replace(">", "'}}}");
        String list = "{'items': [{'kind': 'Pod', 'spec': {'nodeName': 'n1', " + containers + "}}, " + NODE.formatted(1)
                + "]}";
        assertThat(read(json(list))).extracting(Agent::cost).containsExactly(new Utilization(64, cores));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
    void yamlIsReadInAnyUnicode(String encoding) {
        byte[] file = Jobs.example("nodes-and-pods.yaml").replace("\n", "\r\n").getBytes(Charset.forName(encoding));
        assertThat(Jobs.agents(Jobs.imported(file, "total", "1")))
                .extracting(Agent::max)
                .containsExactly(7.9, 10.0, 0.0);
    }

    @Test
    void aLargeClusterIsReadInLittleMemory() {
        String pod =
                "{'kind': 'Pod', 'spec': {'nodeName': 'n%d', 'containers': [{'resources': {'requests': {'cpu': '100m'}}}]}}";
        String list = Stream.concat(
                        IntStream.range(0, 5000).mapToObj(NODE::formatted),
                        IntStream.range(0, 150_000).mapToObj(k -> pod.formatted(k % 5000)))
                .collect(Collectors.joining(",", "{'items': [", "]}"));
        JobRequest job = JobImporter.read(
                new ByteArrayInputStream(json(list).getBytes(UTF_8)), Map.of("total", "1"), Map.of(), tight());
        assertThat(Jobs.agents(job)).hasSize(5000).extracting(Agent::cost).containsOnly(new Utilization(64, 3));
    }

    @Test
    void hostListsKeepTheirPaddingAndMultiply() {
        assertThat(HostList.expand("n[08-10,3],r[1-2]c[1-2]-ib,x", InputLimits.NONE))
                .containsExactly("n08", "n09", "n10", "n3", "r1c1-ib", "r1c2-ib", "r2c1-ib", "r2c2-ib", "x");
    }

    @Test
    void aNodeCountsOnceAndNeedsOneOpenPartition() {
        assertThat(read("""
            Mon Jan 05 10:00:00 2026
            NODELIST  NODES PARTITION AVAIL STATE CPUS
            a             1    batch*    up  idle    8
            a             1     debug  down  idle    8
            b             1     debug  down  idle    8
            c[1-2]        2    batch*    up alloc    8
            """)).extracting(Agent::max).containsExactly(8.0, 0.0, 0.0, 0.0);
        assertThat(
                        read(
                                "NodeName=a CPUAlloc=2 CPUTot=8 State=MIXED+CLOUD Reason=was State=DOWN\nNodeName=b CPUAlloc=0 CPUTot=8 State=IDLE+MAINTENANCE+RESERVED\n"))
                .extracting(Agent::max)
                .containsExactly(6.0, 0.0);
        assertThat(
                        read(
                                json(
                                        "{'nodes': [{'name': 'a', 'cpus': 8, 'effective_cpus': 6, 'alloc_cpus': 2, 'state': ['MIXED']}]}")))
                .extracting(Agent::cost)
                .containsExactly(new Utilization(6, 2));
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                arguments("NODELIST CPUS STATE\nn[0-999999999999] 8 idle", "more than 200000 nodes"),
                arguments("NODELIST CPUS STATE\nn[0-999]a[0-999]b[0-999] 8 idle", "more than 200000 nodes"),
                arguments("NODELIST CPUS STATE\nn[01-0 8 idle", "cut short"),
                arguments("NODELIST CPUS STATE\nn[1-2] 8+ idle", "how many CPUs"),
                arguments("NODELIST CPUS STATE\nn1 8 mixed", "how many are busy"),
                arguments("NODELIST CPUS(A/I/O/T) STATE\nn[1-2] 0/64/0/64 idle", "may differ in size"),
                arguments("NODELIST CPUS STATE\nn1 8 dozing", "'dozing' is not known"),
                arguments("apiVersion: v1\nitems:\n- &a {kind: Node}\n- [*a, *a]", "alias"),
                arguments("apiVersion: v1\nnote: " + "x".repeat(3 << 20), "a value of more than"),
                arguments("apiVersion: v1\nnote: " + "[".repeat(5000), "nested"),
                arguments(json("{'items': [" + NODE.formatted(1)), "cut short"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refused")
    void whatIsUnclearOrExpandsWithoutEndIsRefused(String text, String words) {
        assertThatThrownBy(() -> JobImporter.read(
                        new ByteArrayInputStream(text.getBytes(UTF_8)), Map.of("total", "1"), Map.of(), tight()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void brokenYamlIsRefusedAtItsLineWithTheParsersCause() {
        byte[] text = "apiVersion: v1\nitems:\n- kind: Node\n\tspec: {}".getBytes(UTF_8);
        assertThatThrownBy(
                        () -> JobImporter.read(new ByteArrayInputStream(text), Map.of("total", "1"), Map.of(), tight()))
                .isInstanceOfSatisfying(InvalidInputException.class, refusal -> {
                    assertThat(refusal.faults().get(0).line()).isEqualTo(4);
                    assertThat(refusal.faults().get(0).detail()).contains("TAB").doesNotContain("u000a");
                });
    }

    @Test
    void sshareIsATreeOfAccountsAndUsers() {
        String listing =
                "Account|User|RawShares|NormShares\nroot|||0\n root|root|2|0\n science||6|0\n  physics||2|0\n   physics|ada|1|0\n  biology||1|0\n   biology|ada|5|0\n";
        assertThat(Solver.solve(Jobs.imported(listing.getBytes(UTF_8), "total", "8", "step", "1")
                                .task())
                        .shares())
                .containsAllEntriesOf(Map.of("root/root", 2.0, "physics/ada", 4.0, "biology/ada", 2.0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "NodeName=a CPUAlloc=0 CPUTot=8 State=IDLE\nNodeName=b CPUAlloc=0 CPUTot=8 State=IDLE Partitions=batch",
                "{\"nodes\": [{\"name\": \"a\", \"cpus\": 8, \"alloc_cpus\": 0, \"state\": [\"IDLE\"], \"partitions\": []}, {\"name\": \"b\", \"cpus\": 8, \"alloc_cpus\": 0, \"state\": [\"IDLE\"], \"partitions\": [\"x\"]}]}",
                "%YAML 1.1\n--- !!map\n!!str nodes: !!seq\n- {name: a, cpus: !!int 8, alloc_cpus: 0, state: [IDLE, COMPLETING]}\n- {name: b, cpus: 8, alloc_cpus: 0, state: [IDLE, DYNAMIC_NORM]}\n...\n"
            })
    void aNodeInNoPartitionOrCompletingGetsNothing(String listing) {
        assertThat(Jobs.agents(Jobs.imported(listing.getBytes(UTF_8), "total", "1")))
                .extracting(Agent::max)
                .containsExactly(0.0, 8.0);
    }

    @ParameterizedTest
    @CsvSource({"5n, 5e-9", "250m, 0.25", "3k, 3000", "2E, 2e18", "2E3, 2000", "1.5Gi, 1610612736"})
    void everySuffixOfAQuantityIsRead(String text, double value) {
        assertThat(Quantities.read(text).orElseThrow().doubleValue()).isEqualTo(value);
    }
}
