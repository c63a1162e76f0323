package dev.allot.document;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.catalogue.CostType;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.catalogue.PenaltyType;
import dev.allot.problem.Cost;
import dev.allot.solver.Penalty;
import dev.allot.solver.Task;
import dev.allot.testing.Jobs;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Holds the catalogue's defaults against what the reader does. */
class CatalogueTest {
    @Test
    void statingADefaultChangesNothing() {
        Task plain = Jobs.read(Jobs.SMALL).task();
        Task stated = Jobs.read(Jobs.small("'stop': {" + defaults(Catalogue.STOP) + "}, 'network': {"
                        + defaults(Catalogue.NETWORK) + ", 'generate': {"
                        + defaults(Catalogue.GENERATE.stream()
                                .filter(parameter -> !parameter.name().equals("probability"))
                                .toList())
                        + "}}"))
                .task();
        assertThat(stated.stop()).isEqualTo(plain.stop());
        assertThat(stated.network()).isEqualTo(plain.network());
        assertThat(PenaltyType.SOFTPLUS.make(Map.of())).isEqualTo(Penalty.DEFAULT);
    }

    @Test
    void everyCostClassHasAType() {
        assertThat(CostType.values()).hasSameSizeAs(Cost.class.getPermittedSubclasses());
    }

    private static String defaults(List<Parameter> parameters) {
        return parameters.stream()
                .map(parameter -> (parameter.choices().isEmpty() ? "'%s': %s" : "'%s': '%s'")
                        .formatted(parameter.name(), parameter.fallback()))
                .collect(Collectors.joining(", "));
    }
}
