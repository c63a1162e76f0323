package dev.allot.api.openapi;

import dev.allot.document.catalogue.Parameter;
import dev.allot.importer.JobImporter;
import dev.allot.problem.Text;
import dev.allot.solver.Method;
import dev.allot.solver.Setting;
import io.swagger.v3.oas.annotations.Hidden;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** The catalogue as a module of the console, which builds its forms from it. */
@RestController
@Hidden
class ConsoleCatalogue {
    private record MethodEntry(boolean published, boolean usesNetwork, List<String> settings) {}

    @GetMapping(path = "/console/catalogue.js", produces = "text/javascript;charset=UTF-8")
    String module() {
        Map<String, MethodEntry> methods = new LinkedHashMap<>();
        for (Method method : Method.values()) {
            methods.put(
                    Text.label(method),
                    new MethodEntry(
                            method.isPublished(),
                            method.usesNetwork(),
                            method.settings().stream().map(Setting::field).toList()));
        }
        Map<String, Parameter> parameters = new LinkedHashMap<>();
        JobImporter.PARAMETERS.forEach(parameter -> parameters.put(parameter.name(), parameter));
        return "export const methods = " + JsonMapper.shared().writeValueAsString(methods)
                + ";\nexport const parameters = " + JsonMapper.shared().writeValueAsString(parameters) + ";\n";
    }
}
