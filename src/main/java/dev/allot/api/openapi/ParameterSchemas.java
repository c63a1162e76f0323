package dev.allot.api.openapi;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.constraints.ConstraintFormat;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.field.Field;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.Schema;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The catalogue's parameters as OpenAPI schemas. Defaults are given in words, because generated clients would send a
 * schema's default to methods that refuse it.
 */
final class ParameterSchemas {
    private static final Map<String, List<Parameter>> PARTS = Map.of(
            "Cost",
            Catalogue.COST,
            "Algorithm",
            Catalogue.ALGORITHM,
            "Penalty",
            Catalogue.PENALTY,
            "Stop",
            Catalogue.STOP,
            "Network",
            Catalogue.NETWORK,
            "Generate",
            Catalogue.GENERATE);

    private ParameterSchemas() {}

    static void addTo(OpenAPI api) {
        PARTS.forEach((name, parameters) -> {
            Schema<?> part =
                    Objects.requireNonNull(api.getComponents().getSchemas().get(name), name);
            part.addType("object");
            for (String field : Parameter.names(parameters)) {
                Parameter first = Catalogue.find(parameters, field);
                Schema<Object> property = of(first);
                property.setEnum(first.choices().isEmpty() ? null : List.<Object>copyOf(first.choices()));
                property.setDescription(parameters.stream()
                        .filter(parameter -> parameter.name().equals(field))
                        .map(Parameter::describe)
                        .collect(Collectors.joining(" ")));
                part.addProperty(field, property);
            }
        });
        addFields(
                api,
                "JobRequest",
                ConstraintFormats.JOB_FIELDS.stream()
                        .filter(field -> !field.is(Field.Trait.CHANGE_ONLY))
                        .toList());
        addFields(api, "JobChanges", ConstraintFormats.JOB_FIELDS);
        addFields(api, "Agent", ConstraintFormats.AGENT_FIELDS);
        addFields(api, "AgentUpdate", ConstraintFormats.AGENT_FIELDS);
        addFields(api, "Snapshot", ConstraintFormats.fields(ConstraintFormat::snapshotFields));
        addFields(api, "Result", ConstraintFormats.fields(ConstraintFormat::resultFields));
        addFields(api, "Share", ConstraintFormats.fields(ConstraintFormat::agentResultFields));
    }

    private static void addFields(OpenAPI api, String name, List<Field<?>> fields) {
        Schema<?> owner = api.getComponents().getSchemas().computeIfAbsent(name, first -> typed("object", null));
        for (Field<?> field : fields) {
            Schema<Object> property = of(field.about());
            if (field.schema().isEmpty()) {
                property.setEnum(
                        field.about().choices().isEmpty()
                                ? null
                                : List.<Object>copyOf(field.about().choices()));
            } else {
                addFields(api, field.schema(), field.parts());
                Schema<Object> reference = new Schema<>();
                reference.set$ref(field.schema());
                property = field.about().kind() == Parameter.Kind.OBJECTS ? listOf(reference) : reference;
            }
            property.setDescription(field.about().describe());
            if (field.is(Field.Trait.NULLABLE)) {
                property.addType("null");
            }
            if (field.is(Field.Trait.REQUIRED)
                    && (owner.getRequired() == null || !owner.getRequired().contains(field.name()))) {
                owner.addRequiredItem(field.name());
            }
            owner.addProperty(field.name(), property);
        }
    }

    static Schema<Object> of(Parameter parameter) {
        return switch (parameter.kind()) {
            case NUMBER -> typed("number", "double");
            case SMALL_COUNT -> typed("integer", "int32");
            case COUNT -> typed("integer", "int64");
            case SWITCH -> typed("boolean", null);
            case TEXT -> typed("string", null);
            case NUMBERS -> listOf(typed("number", "double"));
            case TEXTS -> listOf(typed("string", null));
            case SWITCHES -> listOf(typed("boolean", null));
            case AMOUNTS -> {
                Schema<Object> amounts = typed("object", null);
                amounts.setAdditionalProperties(typed("number", "double"));
                yield amounts;
            }
            case NUMBER_TABLE -> listOf(listOf(typed("number", "double")));
            case SWITCH_TABLE -> listOf(listOf(typed("boolean", null)));
            case OBJECT, OBJECTS -> typed("object", null);
            case POINTS -> listOf(new Schema<>().$ref("Point"));
        };
    }

    private static Schema<Object> listOf(Schema<?> items) {
        Schema<Object> list = typed("array", null);
        list.setItems(items);
        return list;
    }

    static Schema<Object> typed(String type, @Nullable String format) {
        Schema<Object> schema = new Schema<>();
        schema.addType(type);
        schema.setFormat(format);
        return schema;
    }
}
