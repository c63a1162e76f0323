package dev.allot.site.channel;

import static dev.allot.testing.Sites.SECRET;
import static dev.allot.testing.Sites.freeAddress;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.allot.testing.BarePeer;
import dev.allot.testing.Relay;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MeshChannelTest {
    private static final Duration SOON = Duration.ofSeconds(20);
    private final String address = freeAddress();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @AfterEach
    void close() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    private <T extends AutoCloseable> T open(T resource) {
        opened.push(resource);
        return resource;
    }

    /** Nobody listens at the address that it announces, so it is reached only as the test arranges. */
    private BarePeer hidden(String name, String bind, String... peers) throws Exception {
        return open(new BarePeer(name, bind, freeAddress(), List.of(peers), SECRET));
    }

    private Socket stranger() throws IOException {
        Socket socket = open(new Socket(
                InetAddress.getLoopbackAddress(),
                Endpoints.parse("bind", address).getPort()));
        socket.setSoTimeout((int) SOON.toMillis());
        return socket;
    }

    private static void assertCarries(BarePeer from, String name, BarePeer to) throws InterruptedException {
        from.awaitLink(name).accept(new byte[] {7});
        assertThat(to.heard.poll(SOON.toSeconds(), TimeUnit.SECONDS)).containsExactly(7);
    }

    @Test
    void aSiteThatCanOnlyDialOutHearsAndIsHeardAlsoAfterACut() throws Exception {
        BarePeer hub = hidden("hub", address);
        Relay relay = open(new Relay(address));
        BarePeer spoke = hidden("spoke", freeAddress(), relay.address());
        assertCarries(hub, "spoke", spoke);
        relay.setCut(true);
        await().atMost(SOON)
                .until(() -> hub.channel.members().isEmpty()
                        && spoke.channel.members().isEmpty());
        relay.setCut(false);
        assertCarries(spoke, "hub", hub);
        assertCarries(hub, "spoke", spoke);
    }

    @Test
    void sitesLearnEachOthersAddressesAndOutliveTheOneThatTheyListed() throws Exception {
        BarePeer seed = open(new BarePeer("seed", address, List.of(address), SECRET));
        BarePeer first = open(new BarePeer("first", freeAddress(), List.of(address), SECRET));
        BarePeer second = open(new BarePeer("second", freeAddress(), List.of(address), SECRET));
        first.awaitLink("second");
        assertThat(seed.channel.members()).doesNotContainKey("seed");
        seed.close();
        await().atMost(SOON).until(() -> {
            first.awaitLink("second").accept(new byte[1]);
            return !second.heard.isEmpty();
        });
    }

    @Test
    void aPeerThatDoesNotReadGetsOnlyTheNewestMessagesAndHoldsUpNoOther() throws Exception {
        BarePeer hub = hidden("hub", address);
        Relay relay = open(new Relay(address));
        BarePeer slow = hidden("slow", freeAddress(), relay.address());
        BarePeer quick = hidden("quick", freeAddress(), address);
        Consumer<byte[]> toQuick = hub.awaitLink("quick");
        Consumer<byte[]> toSlow = hub.awaitLink("slow");
        relay.setStalled(true);
        for (int k = 1; k <= 50; k++) {
            byte[] message = new byte[1 << 20];
            message[0] = (byte) k;
            toSlow.accept(message);
            toQuick.accept(new byte[1]);
            assertThat(quick.heard.poll(SOON.toSeconds(), TimeUnit.SECONDS)).isNotNull();
        }
        relay.setStalled(false);
        await().atMost(SOON).until(() -> slow.heard.stream().anyMatch(message -> message[0] == 50));
        assertThat(slow.heard).hasSizeLessThan(25);
    }

    @Test
    void strangersAreCappedInNumberAndTimeAndLockNobodyOut() throws Exception {
        BarePeer hub = hidden("hub", address);
        Socket first = stranger();
        Socket last = first;
        for (int k = 0; k < MeshChannel.MOST_STRANGERS; k++) {
            last = stranger();
        }
        first.setSoTimeout(3000); // Sooner than the time to authenticate.
        first.getInputStream().readAllBytes();
        assertCarries(hidden("member", freeAddress(), address), "hub", hub);
        last.getInputStream().readAllBytes();
        assertThat(hub.channel.members()).containsOnlyKeys("member");
    }

    @Test
    void recordedTrafficShowsNoNameAndCannotBeReplayed() throws Exception {
        BarePeer hub = hidden("hub", address);
        Relay relay = open(new Relay(address));
        BarePeer spoke = hidden("well-hidden", freeAddress(), relay.address());
        assertCarries(spoke, "hub", hub);
        spoke.close();
        await().atMost(SOON).until(() -> hub.channel.members().isEmpty());
        assertThat(relay.heardFromDialler.toString(StandardCharsets.ISO_8859_1)).doesNotContain("well-hidden");

        stranger().getOutputStream().write(relay.heardFromDialler.toByteArray());
        assertThat(hub.refusals.poll(SOON.toSeconds(), TimeUnit.SECONDS)).isNotNull();
        assertThat(hub.heard).isEmpty();
        assertThat(hub.channel.members()).isEmpty();
    }

    @Test
    void aSiteOfTheEarlierProtocolIsNamedAsTheCause() throws Exception {
        BarePeer hub = hidden("hub", address);
        stranger().getOutputStream().write("bela and what JGroups sends next".getBytes(UTF_8));
        assertThat(hub.refusals.poll(SOON.toSeconds(), TimeUnit.SECONDS)).contains("Allot 1.0", "upgrade");
    }

    @Test
    void aSiteOnAllInterfacesNeverAnnouncesLoopback() throws Exception {
        Endpoints endpoints = new Endpoints(Endpoints.parse("bind", "0.0.0.0:7800"), null, List.of());
        InetAddress loopback = InetAddress.getByName("127.0.1.1");
        assertThat(endpoints.announcement(Stream.of(loopback), true)).isNull();
        assertThat(endpoints.announcement(Stream.of(loopback, InetAddress.getByName("192.0.2.7")), true))
                .isEqualTo(Endpoints.parse("advertise", "192.0.2.7:7800"));
    }
}
