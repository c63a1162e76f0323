package dev.allot.api.openapi;

import dev.allot.api.errors.ProblemDocument;
import dev.allot.document.catalogue.Parameter;
import dev.allot.importer.JobImporter;
import dev.allot.importer.file.ImportOptions;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.tags.Tag;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.customizers.ServerBaseUrlCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.util.UriComponentsBuilder;

/** The parts of the OpenAPI document that springdoc cannot see in the routes. */
@Configuration(proxyBeanMethods = false)
class ApiDocument {
    private static final String JSON = "application/json";
    private static final List<String> EXAMPLES = List.of(
            "energy-dispatch",
            "cpu-balancing",
            "switching-network",
            "paper-setup",
            "line-limits",
            "battery-day",
            "queues",
            "replicas");

    /** Those that say how to read a file; a site has no use for the solver's. */
    private static final List<Parameter> SITE_PARAMETERS = JobImporter.PARAMETERS.stream()
            .filter(parameter -> Set.of("total", "encoding").contains(parameter.name())
                    || !(ImportOptions.GENERAL.contains(parameter)
                            || parameter.name().startsWith("line")))
            .toList();

    @Bean
    OpenAPI document() {
        return new OpenAPI()
                .info(
                        new Info()
                                .title("Allot")
                                .version("1")
                                .description(
                                        "Divides a fixed total among agents at least cost. Every stored snapshot meets the total and every bound, and says how far from optimal it can be."))
                .components(new Components()
                        .addSecuritySchemes(
                                "apiKey",
                                new SecurityScheme()
                                        .type(SecurityScheme.Type.HTTP)
                                        .scheme("bearer")
                                        .description("A secret from ALLOT_API_KEYS, if the service has any")))
                .security(List.of(new SecurityRequirement().addList("apiKey"), new SecurityRequirement()));
    }

    /** Only the path, which holds a proxy's prefix: the reader of the document knows the host best. */
    @Bean
    ServerBaseUrlCustomizer root() {
        return (url, request) -> {
            String path = UriComponentsBuilder.fromUriString(url).build().getPath();
            return path == null || path.isEmpty() ? "/" : path;
        };
    }

    @Bean
    OpenApiCustomizer details() {
        return api -> {
            api.setTags(List.of(
                    new Tag().name("Jobs").description("Submit, follow and stop jobs"),
                    new Tag().name("Results").description("Snapshots and allocations"),
                    new Tag()
                            .name("Mesh")
                            .description("This instance as one of several sites that trade; needs allot.site.name")));
            ModelConverters.getInstance(true)
                    .readAll(new AnnotatedType(ProblemDocument.class))
                    .forEach(api.getComponents()::addSchemas);
            Nullability.apply(api);
            ParameterSchemas.addTo(api);
            api.getPaths().values().forEach(path -> path.readOperations().forEach(ApiDocument::complete));
        };
    }

    private static void complete(Operation operation) {
        Content problem = new Content()
                .addMediaType("application/problem+json", new MediaType().schema(new Schema<>().$ref("Problem")));
        operation
                .getResponses()
                .addApiResponse(
                        "4XX",
                        new ApiResponse()
                                .content(problem)
                                .description(
                                        "400 unreadable, 401 no valid key, 404 no such job or site, 409 no safe point or a site still reachable, 413 past a size limit, 422 wrong or infeasible, 429 busy (see Retry-After)"))
                .addApiResponse("503", new ApiResponse().content(problem).description("The database is not available"));
        Stream.ofNullable(operation.getParameters())
                .flatMap(List::stream)
                .filter(parameter -> parameter.getName().equals("id"))
                .forEach(id -> id.getSchema().setFormat("uuid"));
        switch (operation.getOperationId()) {
            case "submitJob" -> EXAMPLES.forEach(name -> jsonBody(operation).addExamples(name, example(name)));
            case "redispatchJob" ->
                jsonBody(operation)
                        .addExamples(
                                "new total (fits the energy-dispatch example)",
                                new Example().value(Map.of("total", 1500)));
            case "importJob" -> describeImport(operation);
            case "putSite" -> describeFile(operation, SITE_PARAMETERS);
            case "previewImport" -> {
                describeImport(operation);
                operation.getResponses().remove("202");
                operation
                        .getResponses()
                        .computeIfPresent("200", (status, answer) -> answer.description("What the import would make"));
            }
            default -> {}
        }
    }

    private static MediaType jsonBody(Operation operation) {
        return Objects.requireNonNull(operation.getRequestBody().getContent().get(JSON));
    }

    private static Example example(String name) {
        try (InputStream json = new ClassPathResource("static/console/examples/" + name + ".json").getInputStream()) {
            return new Example().value(Json.mapper().readTree(json));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void describeImport(Operation operation) {
        describeFile(operation, JobImporter.PARAMETERS)
                .addProperty(
                        "totals",
                        ParameterSchemas.typed("string", "binary").description("A table with a row for each period"))
                .addProperty(
                        "availability",
                        ParameterSchemas.typed("string", "binary")
                                .description("A row for each period, and a column for each unit's max"));
    }

    /** Gives the form. */
    private static Schema<?> describeFile(Operation operation, List<Parameter> parameters) {
        // The raw body is only described in words: generators make clients that do not compile from two body types.
        Schema<?> form = ParameterSchemas.typed("object", null)
                .addProperty("file", ParameterSchemas.typed("string", "binary"))
                .addRequiredItem("file");
        operation.setRequestBody(new RequestBody()
                .required(true)
                .content(new Content().addMediaType("multipart/form-data", new MediaType().schema(form))));
        for (Parameter parameter : parameters) {
            // In words: released clients have these as plain texts.
            String choices =
                    parameter.choices().isEmpty() ? "" : " One of " + String.join(", ", parameter.choices()) + ".";
            operation.addParametersItem(new QueryParameter()
                    .name(parameter.name())
                    .schema(ParameterSchemas.of(parameter))
                    .description(parameter.describe() + choices));
        }
        return form;
    }
}
