package dev.allot.api.openapi;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.allot.api.errors.ProblemDocument;
import dev.allot.api.view.JobPage;
import dev.allot.api.view.JobView;
import dev.allot.api.view.MeshAnswer;
import dev.allot.api.view.SiteView;
import dev.allot.api.view.SnapshotPage;
import dev.allot.document.result.NoticeView;
import dev.allot.document.result.Outline;
import dev.allot.document.result.Preview;
import dev.allot.document.result.ReadingView;
import dev.allot.document.result.ResultView;
import dev.allot.job.StoredSnapshot;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.models.OpenAPI;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Marks each property of the OpenAPI schemas as required or nullable, as its record component is declared. */
final class Nullability {
    private static final List<Class<?>> ANSWERS = List.of(
            JobView.class,
            StoredSnapshot.class,
            ResultView.class,
            ResultView.Share.class,
            ResultView.Prices.class,
            NoticeView.class,
            ReadingView.class,
            ReadingView.ColumnView.class,
            Preview.class,
            Outline.class,
            Outline.Range.class,
            Outline.Level.class,
            JobPage.class,
            SnapshotPage.class,
            SiteView.class,
            SiteView.SetPoint.class,
            SiteView.Page.class,
            MeshAnswer.class,
            MeshAnswer.Member.class,
            MeshAnswer.Reason.class,
            ProblemDocument.class,
            ProblemDocument.Entry.class);

    private Nullability() {}

    static void apply(OpenAPI api) {
        ANSWERS.forEach(type -> mark(api, type, !type.isAnnotationPresent(JsonInclude.class)));
        Arrays.stream(RequestSchemas.class.getDeclaredClasses()).forEach(type -> mark(api, type, false));
    }

    private static void mark(OpenAPI api, Class<?> type, boolean writesNulls) {
        Schema annotation = type.getAnnotation(Schema.class);
        String name = annotation == null || annotation.name().isEmpty() ? type.getSimpleName() : annotation.name();
        io.swagger.v3.oas.models.media.Schema<?> schema =
                Objects.requireNonNull(api.getComponents().getSchemas().get(name), name);
        schema.setRequired(null);
        for (RecordComponent component : type.getRecordComponents()) {
            if (component.getAccessor().isAnnotationPresent(JsonIgnore.class)
                    || component.getAccessor().isAnnotationPresent(JsonInclude.class)) {
                continue;
            }
            io.swagger.v3.oas.models.media.Schema<?> property =
                    Objects.requireNonNull(schema.getProperties().get(component.getName()));
            if (!component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                schema.addRequiredItem(component.getName());
            } else if (writesNulls && property.get$ref() != null) {
                // A reference cannot take a second type.
                property.addOneOfItem(new io.swagger.v3.oas.models.media.Schema<>().$ref(property.get$ref()));
                property.addOneOfItem(new io.swagger.v3.oas.models.media.Schema<>().types(Set.of("null")));
                property.set$ref(null);
                if (type == JobView.class) { // Released clients count on the field being there.
                    schema.addRequiredItem(component.getName());
                }
                property.setTypes(null);
            } else if (writesNulls) {
                property.addType("null");
                allowNullConstant(property);
            }
        }
    }

    private static <T> void allowNullConstant(io.swagger.v3.oas.models.media.Schema<T> property) {
        if (property.getEnum() != null && !property.getEnum().contains(null)) {
            property.addEnumItemObject(null);
        }
    }
}
