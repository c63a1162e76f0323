package dev.allot.importer.rows;

import static dev.allot.problem.Text.quote;

import dev.allot.document.field.Lookalikes;
import java.text.Normalizer;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's header, taken apart.
 *
 * @param key in lower case, without punctuation or unit
 */
public record Heading(String text, String key, Unit unit) {
    /** A unit in brackets, or a well-known one at the end. */
    private static final Pattern UNIT = Pattern.compile(
            "(?<=.)[(\\[]((?:[^()\\[\\]]|\\([^()]*+\\))*+)[)\\]]\\s*+$|(?<=.)(?:[ _/,-](?:in )?|(?=%))((?:(?:[$€£]|usd|eur|gbp|mmbtu|btu|gj)(?:/|[ _]per[ _]|_))?(?:[kmg]wh?|mmbtu|gj)(?:\\^?[23]h?)?(?:(?:/|[ _]per[ _])(?:h|hr|hour|min))?|[$€£](?:/hr?)?|cores|millicores|milli|%(?:/min|/h)?|percent|pct|p\\.?u\\.?)$",
            Pattern.CASE_INSENSITIVE);

    /** As in PmaxMW. */
    private static final Pattern JOINED_UNIT = Pattern.compile("(?<=[a-z])(?<![Pp]er)([kMG]Wh?)$");

    /** As in cost_per_MWh, which names no currency. */
    private static final Pattern PER_ENERGY = Pattern.compile("(?i)(?<=cost|price)[ _]?(?:per[ _]?|/)([kmg]wh)$");

    private static final int LONGEST = 200;

    public static Heading of(String text) {
        String plain = Normalizer.normalize(text.substring(0, Math.min(text.length(), LONGEST)), Normalizer.Form.NFKC);
        plain = JOINED_UNIT.matcher(plain).replaceFirst(" $1");
        plain = PER_ENERGY.matcher(plain).replaceFirst(" (/$1)");
        Matcher unit = UNIT.matcher(plain);
        return unit.find()
                ? new Heading(
                        text,
                        Lookalikes.plain(plain.substring(0, unit.start())),
                        Unit.of(Objects.requireNonNullElse(unit.group(1), unit.group(2))))
                : new Heading(text, Lookalikes.plain(plain), Unit.NONE);
    }

    public String quoted() {
        return quote(text);
    }
}
