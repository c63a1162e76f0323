package dev.allot.site;

import static dev.allot.problem.Text.quote;

import dev.allot.mesh.MeshRules;
import dev.allot.problem.InvalidInputException;
import dev.allot.site.channel.Endpoints;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/** The settings of a site in a mesh. docs/mesh.md explains each. */
@ConfigurationProperties("allot.site")
public record SiteSettings(
        @DefaultValue("") String name,
        @DefaultValue("127.0.0.1:7800") String bind,
        @Nullable String advertise,
        @DefaultValue List<String> peers,
        @DefaultValue("") String secret,
        @DefaultValue List<String> links,
        @Nullable Double tick,
        @Nullable Double tolerance,
        @Nullable Double alpha,
        @Nullable Double beta,
        @Nullable Double eta,
        @Nullable Double maxInFlight,
        @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration releaseAfter) {
    public boolean isOn() {
        return !name.isEmpty();
    }

    MeshRules rules() {
        MeshRules usual = MeshRules.DEFAULT;
        if (eta == null && (alpha != null || beta != null)) {
            throw InvalidInputException.wrong("/eta", "alpha and beta act only with eta; set it too, or remove them");
        }
        return new MeshRules(
                Objects.requireNonNullElse(tick, usual.tick()),
                Objects.requireNonNullElse(tolerance, usual.tolerance()),
                Objects.requireNonNullElse(alpha, usual.alpha()),
                Objects.requireNonNullElse(beta, usual.beta()),
                Objects.requireNonNullElse(eta, usual.eta()),
                Objects.requireNonNullElse(maxInFlight, usual.maxInFlight()),
                releaseAfter);
    }

    Endpoints endpoints() throws UnknownHostException {
        Endpoints endpoints = new Endpoints(
                Endpoints.parse("bind", bind),
                advertise == null ? null : Endpoints.parse("advertise", advertise),
                peers.stream().map(peer -> Endpoints.parse("peers", peer)).toList());
        if (secret.isBlank() && !Endpoints.resolve(endpoints.bind()).isLoopbackAddress()) {
            throw InvalidInputException.wrong(
                    "/secret",
                    "bind is " + quote(bind)
                            + ", which other machines can reach, and there is no secret; give every site the same allot.site.secret");
        }
        return endpoints;
    }

    boolean sendsTo(String site) {
        return links.isEmpty() || links.contains(site);
    }

    @Override
    public String toString() {
        return "SiteSettings[secret hidden]";
    }
}
