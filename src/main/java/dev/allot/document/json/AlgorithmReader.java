package dev.allot.document.json;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.catalogue.PenaltyType;
import dev.allot.document.field.JsonCursor;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Penalty;
import dev.allot.solver.Setting;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads {@code algorithm}. */
final class AlgorithmReader {
    private static final List<String> FIELDS = Catalogue.fields(Catalogue.ALGORITHM, "penalty");
    private static final List<String> PENALTY_FIELDS = Catalogue.fields(Catalogue.PENALTY);

    private final JsonCursor json;
    private final Map<Setting, Double> settings = new EnumMap<>(Setting.class);
    private Method method = Algorithm.DEFAULT.method();
    private PenaltyType penaltyType = PenaltyType.SOFTPLUS;
    private @Nullable Penalty penalty;
    private boolean hasMethod;

    AlgorithmReader(JsonCursor json) {
        this.json = json;
    }

    @Nullable
    Algorithm read() {
        int mark = json.mark();
        json.object(FIELDS, List.of(), name -> {
            switch (name) {
                case "method" -> {
                    method = json.choice(Method.values());
                    hasMethod = true;
                }
                case "penalty" -> readPenalty();
                default ->
                    settings.put(setting(name), setting(name).isSwitch() ? (json.flag() ? 1 : 0) : json.number());
            }
        });
        // An empty part, as forms send it, chooses no method.
        boolean isEmpty = !hasMethod && settings.isEmpty() && penalty == null;
        return isEmpty ? null : json.build(mark, () -> new Algorithm(method, settings, penalty));
    }

    private static Setting setting(String field) {
        return Arrays.stream(Setting.values())
                .filter(setting -> setting.field().equals(field))
                .findAny()
                .orElseThrow();
    }

    private void readPenalty() {
        Map<String, Double> numbers = new HashMap<>();
        int mark = json.mark();
        json.object(PENALTY_FIELDS, List.of(), name -> {
            if (name.equals("type")) {
                penaltyType = json.choice(PenaltyType.values());
            } else {
                numbers.put(name, json.number());
            }
        });
        penalty = json.build(mark, () -> {
            for (String name : numbers.keySet()) {
                if (!name.equals(PenaltyType.SIGMA.name())
                        && !name.equals(penaltyType.shape().name())) {
                    throw InvalidInputException.wrong(
                            "/" + name,
                            "a penalty of type " + Text.label(penaltyType) + " does not use " + name + "; remove it");
                }
            }
            return penaltyType.make(numbers);
        });
    }
}
