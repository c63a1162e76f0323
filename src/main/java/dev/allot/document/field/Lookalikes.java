package dev.allot.document.field;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Finds the known name that another is probably a slip of the pen for. */
public final class Lookalikes {
    private static final DamerauLevenshteinDistance ONE_SLIP = new DamerauLevenshteinDistance(1);
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    /** Numbers and lone letters tell the members of a series apart, so a difference in them is meant. */
    private static final Pattern SERIAL = Pattern.compile("\\p{N}+|(?<!\\p{L})\\p{L}(?!\\p{L})");

    /** Past this many comparisons only case and punctuation are looked at, so that the time stays linear. */
    private static final int MOST_COMPARISONS = 200_000;

    private static final int SHORTEST = 4;

    private final Map<String, String> known = new LinkedHashMap<>();
    private long comparisons;

    public Lookalikes(Collection<String> names) {
        names.forEach(name -> known.putIfAbsent(plain(name), name));
    }

    public Optional<String> of(String name) {
        String plain = plain(name);
        if (known.containsKey(plain) || plain.length() < SHORTEST) {
            return Optional.ofNullable(known.get(plain));
        }
        comparisons += known.size();
        return known.entrySet().stream()
                .limit(Math.max(0, MOST_COMPARISONS + known.size() - comparisons))
                .filter(other -> ONE_SLIP.apply(plain, other.getKey()) == 1)
                .map(Map.Entry::getValue)
                .filter(other -> serials(other).equals(serials(name)))
                .findFirst();
    }

    /** In lower case and without punctuation. */
    public static String plain(String name) {
        return PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    private static List<String> serials(String name) {
        return SERIAL.matcher(name.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
