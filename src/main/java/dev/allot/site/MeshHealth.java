package dev.allot.site;

import dev.allot.job.JobException;
import dev.allot.mesh.MeshNotice;
import dev.allot.mesh.MeshView;
import dev.allot.problem.Text;
import java.util.List;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/** The health detail {@code mesh}. It is always up, since restarting a cut-off site would mend nothing. */
@Component("mesh")
@ConditionalOnExpression("!environment.getProperty('allot.site.name', '').isEmpty()")
class MeshHealth implements HealthIndicator {
    private final SiteService site;

    MeshHealth(SiteService site) {
        this.site = site;
    }

    @Override
    public Health health() {
        try {
            SiteService.State state = site.state();
            MeshView view = state.view();
            List<String> codes = view.notices().stream()
                    .map(notice -> Text.label(notice.code()))
                    .distinct()
                    .toList();
            return Health.up()
                    .withDetail("cutOff", codes.contains(Text.label(MeshNotice.Code.CUT_OFF)))
                    .withDetail("sites", view.sites().size())
                    .withDetail(
                            "unreachable",
                            view.sites().stream()
                                    .filter(member -> !member.reachable())
                                    .map(MeshView.Member::name)
                                    .toList())
                    .withDetail("converged", view.converged())
                    .withDetail("inFlight", state.inFlight())
                    .withDetail("notices", codes)
                    .build();
        } catch (JobException paused) {
            return Health.up()
                    .withDetail("paused", String.valueOf(paused.getMessage()))
                    .build();
        }
    }
}
