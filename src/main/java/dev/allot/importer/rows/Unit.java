package dev.allot.importer.rows;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A unit as a header or cell states it: what is counted, per what.
 *
 * @param size of what is counted: in watts, watt-hours, MMBtu, cores or wholes. For money it is 1
 * @param symbol of what is counted, as written
 * @param degree the power of power that it is per: 1 for $/MWh, 2 for $/MW²h, and 0 for $/h; −1 if it is per nothing
 * @param per the size of what it is per, in watts or MMBtu; 0 if that is only time
 * @param minutes the time that it is per; 0 for none
 */
public record Unit(
        Dimension dimension, double size, String symbol, int degree, double per, boolean isPerHeat, double minutes) {
    public static final Unit NONE = new Unit(Dimension.NONE, 1, "", -1, 0, false, 0);

    /** What is counted. */
    public enum Dimension {
        NONE,
        POWER,
        ENERGY,
        RATIO,
        CORES,
        HEAT,
        MONEY,
        UNKNOWN
    }

    private static final Map<String, Double> PREFIXES = Map.of("", 1.0, "k", 1e3, "m", 1e6, "g", 1e9);
    private static final Map<String, Double> HEAT = Map.of(
            "mmbtu",
            1.0,
            "mbtu",
            1.0,
            "btu",
            1e-6,
            "therm",
            0.1,
            "gj",
            0.947817120313,
            "mj",
            0.947817120313e-3,
            "kj",
            0.947817120313e-6);
    private static final Map<String, Double> RATIOS =
            Map.of("%", 0.01, "percent", 0.01, "pct", 0.01, "pu", 1.0, "perunit", 1.0, "fraction", 1.0);
    private static final Map<String, Double> CORES = Map.of(
            "cores",
            1.0,
            "core",
            1.0,
            "cpus",
            1.0,
            "cpu",
            1.0,
            "vcpu",
            1.0,
            "vcpus",
            1.0,
            "m",
            1e-3,
            "milli",
            1e-3,
            "millicores",
            1e-3,
            "n",
            1e-9);
    private static final Map<String, Double> MINUTES =
            Map.of("h", 60.0, "hr", 60.0, "hour", 60.0, "min", 1.0, "minute", 1.0, "period", 0.0);
    private static final Map<String, String> CURRENCIES = Map.of("usd", "$", "eur", "€", "gbp", "£");
    private static final Pattern POWER = Pattern.compile("([kmg]?)w(h?)e?l?");
    private static final Pattern PER_POWER = Pattern.compile("([kmg]?)wh?e?l?\\^?([23]?)-?(?:h|hr)?");

    public static Unit of(String stated) {
        String text = Normalizer.normalize(stated, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("per[ _-]unit", "pu")
                .replaceAll("[ _]per[ _]|(?<=usd|eur|gbp)_", "/")
                .replaceAll("[\\s().*·_]", "");
        if (text.isEmpty() || text.equals("-")) {
            return NONE;
        }
        String[] parts = text.split("/", -1);
        Unit unit = counted(parts[0], parts.length > 1);
        for (int k = 1; k < parts.length; k++) {
            unit = unit.per(parts[k]);
        }
        return unit;
    }

    private static Unit counted(String symbol, boolean isPerSomething) {
        Matcher power = POWER.matcher(symbol);
        if (power.matches()) {
            return plain(
                    power.group(2).isEmpty() ? Dimension.POWER : Dimension.ENERGY,
                    PREFIXES.getOrDefault(power.group(1), 1.0),
                    symbol);
        }
        return Stream.of(
                        Map.entry(Dimension.RATIO, RATIOS),
                        Map.entry(Dimension.CORES, CORES),
                        Map.entry(Dimension.HEAT, HEAT))
                .filter(known -> known.getValue().containsKey(symbol))
                .map(known -> plain(known.getKey(), known.getValue().getOrDefault(symbol, 1.0), symbol))
                .findFirst()
                // There are too many currencies to list.
                .orElseGet(() -> plain(
                        isPerSomething || symbol.matches("\\p{Sc}|usd|eur|gbp") ? Dimension.MONEY : Dimension.UNKNOWN,
                        1,
                        CURRENCIES.getOrDefault(symbol, symbol)));
    }

    private static Unit plain(Dimension dimension, double size, String symbol) {
        return new Unit(dimension, size, symbol, -1, 0, false, 0);
    }

    private Unit per(String what) {
        Matcher power = PER_POWER.matcher(what);
        if (power.matches() && !isPerHeat) {
            return new Unit(
                    dimension,
                    size,
                    symbol,
                    Math.max(0, degree) + (power.group(2).isEmpty() ? 1 : Integer.parseInt(power.group(2))),
                    PREFIXES.getOrDefault(power.group(1), 1.0),
                    false,
                    minutes);
        }
        if (MINUTES.containsKey(what)) {
            return new Unit(dimension, size, symbol, Math.max(0, degree), per, isPerHeat, MINUTES.get(what));
        }
        return HEAT.containsKey(what) && degree < 0
                ? new Unit(dimension, size, symbol, degree, HEAT.get(what), true, minutes)
                : plain(Dimension.UNKNOWN, 1, symbol + "/" + what);
    }

    public boolean is(Dimension other) {
        return dimension == other;
    }

    /** The watts of the unit of power that it names, above or below the line; 0 if it names none. */
    public double watts() {
        return is(Dimension.POWER) || is(Dimension.ENERGY) ? size : degree > 0 ? per : 0;
    }
}
