package dev.allot.api.settings;

import static dev.allot.problem.Text.quote;

import dev.allot.document.field.Lookalikes;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.stereotype.Component;

/** Stops the start, before anything is opened, for a setting that Spring would pass over or misread in silence. */
@Component
class SettingsCheck implements BeanFactoryPostProcessor {
    private static final Logger LOG = LoggerFactory.getLogger(SettingsCheck.class);
    private static final Pattern OURS = Pattern.compile("allot[._-].*", Pattern.CASE_INSENSITIVE);
    private static final Pattern INDEX = Pattern.compile("(\\[\\d+]|[._]\\d+_?)$");
    private static final Pattern BARE_NUMBER = Pattern.compile("[+-]?\\d{1,18}");
    private static final String RETENTION = "allot.retention";
    private static final Duration SHORTEST_BARE_RETENTION = Duration.ofHours(1);

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        // The solver reads this one as a system property.
        Map<String, Class<?>> known = new TreeMap<>(Map.of("allot.kernels", String.class));
        for (String bean : beans.getBeanNamesForAnnotation(ConfigurationProperties.class)) {
            Class<?> type = beans.getType(bean);
            ConfigurationProperties settings = type == null ? null : type.getAnnotation(ConfigurationProperties.class);
            if (type != null && settings != null && settings.value().startsWith("allot")) {
                collect(settings.value(), type, known);
            }
        }
        ConfigurableEnvironment environment = beans.getBean(ConfigurableEnvironment.class);
        for (PropertySource<?> source : environment.getPropertySources()) {
            if (source instanceof EnumerablePropertySource<?> listed) {
                Stream.of(listed.getPropertyNames())
                        .filter(OURS.asMatchPredicate())
                        .forEach(name -> checkName(name, source instanceof SystemEnvironmentPropertySource, known));
            }
        }
        known.forEach((name, type) -> {
            if (type == Duration.class) {
                checkUnit(name, environment.getProperty(name, "").strip());
            }
        });
    }

    private static void collect(String prefix, Class<?> settings, Map<String, Class<?>> known) {
        for (RecordComponent component : settings.getRecordComponents()) {
            String name = prefix + "."
                    + component.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
            known.put(name, component.getType());
            if (component.getType().isRecord()) {
                collect(name, component.getType(), known);
            }
        }
    }

    private static void checkName(String name, boolean inEnvironment, Map<String, Class<?>> known) {
        String unindexed = INDEX.matcher(name).replaceFirst("");
        Optional<String> near = new Lookalikes(known.keySet()).of(unindexed);
        if (near.isPresent() && Lookalikes.plain(near.get()).equals(Lookalikes.plain(unindexed))) {
            if (!unindexed.equals(name) && known.get(near.get()) != List.class) {
                throw new SetupException(near.get() + " is given as a list.", "Give it one value.");
            }
            return;
        }
        // The name of an entry may hold a secret, so only the setting's is shown.
        known.forEach((setting, type) -> {
            if (!type.isRecord()
                    && !inEnvironment
                    && Lookalikes.plain(name).startsWith(Lookalikes.plain(setting))
                    && near.isEmpty()) {
                throw new SetupException(
                        "A setting that starts with " + setting + " cannot be understood.",
                        type == List.class
                                ? "Give " + setting
                                        + " as a list of texts, or one text with commas. In YAML, put quotes around an entry that has a colon."
                                : "Give " + setting + " one value.");
            }
        });
        // Other programs put names like ours into the environment, as Kubernetes does with ALLOT_PORT.
        if (near.isPresent() || !inEnvironment) {
            throw new SetupException(
                    "The setting " + quote(name) + " is unknown.",
                    near.map(meant -> "Did you mean " + meant + "?")
                            .orElse("Remove it; the settings are " + String.join(", ", known.keySet()) + "."));
        }
    }

    private static void checkUnit(String name, String value) {
        if (!BARE_NUMBER.matcher(value).matches()) {
            return;
        }
        if (name.equals(RETENTION) && Long.parseLong(value) < SHORTEST_BARE_RETENTION.toMillis()) {
            throw new SetupException(
                    RETENTION + " is " + value + " without a unit, which would delete jobs " + value
                            + " milliseconds after they end.",
                    "Add a unit, as in " + value + "d, " + value + "h or " + value + "m.");
        }
        LOG.warn(
                "{} is {} without a unit, and is taken as milliseconds. Add one, as in {}ms or {}s.",
                name,
                value,
                value,
                value);
    }
}
