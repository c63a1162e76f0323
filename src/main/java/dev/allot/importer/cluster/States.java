package dev.allot.importer.cluster;

import dev.allot.document.field.Lookalikes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the words that say whether something takes work. They are listed in states.properties. */
public final class States {
    private static final Map<String, Boolean> WORDS = load();
    private static final Pattern SEPARATOR = Pattern.compile("[,+;|]");
    private static final Pattern WHOLE_NUMBER = Pattern.compile("([01])[.,]0++");

    /** Slurm's: not responding, powering down, in maintenance, about to reboot, rebooting. Its others do not stop work. */
    private static final Pattern STOPPING_SUFFIX = Pattern.compile("[*%$@^]");

    private States() {}

    private static Map<String, Boolean> load() {
        Properties lists = new Properties();
        try (InputStream in = States.class.getResourceAsStream("states.properties")) {
            lists.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Map<String, Boolean> words = new HashMap<>();
        lists.stringPropertyNames()
                .forEach(list -> Pattern.compile(" +")
                        .splitAsStream(lists.getProperty(list))
                        .forEach(word -> words.put(word, list.equals("in"))));
        return words;
    }

    /** Empty if the state is not known. One word that stops work is enough. */
    public static Optional<Boolean> takesWork(String state) {
        Matcher number = WHOLE_NUMBER.matcher(state);
        if (number.matches() || state.matches("[^\\p{L}]*+")) {
            return Optional.ofNullable(WORDS.get(number.matches() ? number.group(1) : state));
        }
        List<Optional<Boolean>> words = SEPARATOR
                .splitAsStream(state)
                .map(word -> Optional.ofNullable(WORDS.get(Lookalikes.plain(word))))
                .toList();
        if (words.contains(Optional.of(false)) || STOPPING_SUFFIX.matcher(state).find()) {
            return Optional.of(false);
        }
        return words.contains(Optional.<Boolean>empty()) ? Optional.empty() : Optional.of(true);
    }
}
