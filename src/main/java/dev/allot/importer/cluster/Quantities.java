package dev.allot.importer.cluster;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads amounts as Kubernetes writes them, such as 250m, 16Gi or 1e3. */
public final class Quantities {
    private static final Pattern QUANTITY = Pattern.compile(
            "\\+?(\\d{1,30}+(?:\\.\\d{0,30}+)?|\\.\\d{1,30}+)(?:([KMGTPE])i|[eE]([+-]?\\d{1,2})|([numkMGTPE]?))");

    private Quantities() {}

    /** Empty if the text is not one. */
    public static Optional<BigDecimal> read(String text) {
        Matcher parts = QUANTITY.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        BigDecimal number = new BigDecimal(parts.group(1));
        if (parts.group(2) != null) {
            return Optional.of(number.multiply(BigDecimal.valueOf(1024).pow(1 + "KMGTPE".indexOf(parts.group(2)))));
        }
        return Optional.of(number.scaleByPowerOfTen(
                parts.group(3) != null
                        ? Integer.parseInt(parts.group(3))
                        : parts.group(4).isEmpty() ? 0 : 3 * ("num kMGTPE".indexOf(parts.group(4)) - 3)));
    }
}
