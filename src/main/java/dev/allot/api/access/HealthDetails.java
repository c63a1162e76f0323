package dev.allot.api.access;

import java.util.Map;
import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Shows the health's details to those who may use the API: callers with a key, or everyone where there are no keys. */
public class HealthDetails implements EnvironmentPostProcessor {
    @Override
    public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
        boolean hasKeys = Binder.get(environment)
                .bind("allot.api-keys", String[].class)
                .map(keys -> !String.join(",", keys).isBlank())
                .orElseGet(() -> false);
        environment
                .getPropertySources()
                .addLast(new MapPropertySource(
                        "healthDetails",
                        Map.of("management.endpoint.health.show-details", hasKeys ? "when-authorized" : "always")));
    }
}
