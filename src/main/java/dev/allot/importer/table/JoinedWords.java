package dev.allot.importer.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds the words in a header such as lincost or capmax, and spells them out. */
final class JoinedWords {
    private static final int MOST_WORDS = 4;

    /** Each word and abbreviation, with what it stands for. An empty text adds nothing to a header's meaning. */
    private static final Map<String, String> WORDS =
            new TreeMap<>(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    static {
        Stream.of(
                        "max maximum upper",
                        "min minimum lower",
                        "capacity cap capa",
                        "power pow pwr p",
                        "output out",
                        "cost costs",
                        "price",
                        "linear lin",
                        "quadratic quad sq square",
                        "marginal marg",
                        "variable var",
                        "incremental inc incr",
                        "production prod",
                        "operating op oper",
                        "installed inst",
                        "nominal nom",
                        "rated",
                        "energy",
                        "fuel",
                        "heat",
                        "rate",
                        "ramp",
                        "up",
                        "down dn",
                        "noload",
                        "constant const",
                        " gen generation generator g unit plant mw limit lim bound coef coeff coefficient")
                .map(line -> line.split(" ", -1))
                .forEach(spellings -> Stream.of(spellings)
                        .filter(word -> !word.isEmpty())
                        .forEach(word -> WORDS.put(word, spellings[0])));
    }

    private JoinedWords() {}

    /** The key spelled out, in both orders of its words. Empty unless it is made wholly of known words. */
    static List<String> spellings(String key) {
        List<String> words = split(key, MOST_WORDS).orElse(List.of());
        List<String> backwards = new ArrayList<>(words);
        Collections.reverse(backwards);
        // A lone word that is left, such as the cost of "cost limit", says too little.
        boolean isVague = words.stream().filter(word -> !word.isEmpty()).count() == 1
                && key.matches(".*(lim|bound|coef).*")
                && !words.contains("max")
                && !words.contains("min");
        return words.isEmpty() || isVague ? List.of() : List.of(String.join("", words), String.join("", backwards));
    }

    private static Optional<List<String>> split(String key, int most) {
        if (key.isEmpty() || most == 0) {
            return key.isEmpty() ? Optional.of(List.of()) : Optional.empty();
        }
        return WORDS.entrySet().stream()
                .filter(word -> key.startsWith(word.getKey()))
                .flatMap(word -> split(key.substring(word.getKey().length()), most - 1).stream()
                        .map(rest -> Stream.concat(Stream.of(word.getValue()), rest.stream())
                                .toList()))
                .findFirst();
    }
}
