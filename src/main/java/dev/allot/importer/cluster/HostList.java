package dev.allot.importer.cluster;

import static dev.allot.problem.Text.quote;

import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Expands Slurm's host lists, such as {@code node[01-03,07],rack[1-2]n[1-4]}. */
final class HostList {
    /** More than any cluster has, and few enough to expand at once. */
    private static final int MOST_HOSTS = 200_000;

    private static final Pattern PART = Pattern.compile("([^\\[\\],]++)|\\[([^\\[\\]]++)]|,");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,15})(?:-(\\d{1,15}))?");

    private HostList() {}

    static List<String> expand(String list, InputLimits limits) {
        List<String> hosts = new ArrayList<>();
        List<String> stems = List.of("");
        Matcher part = PART.matcher(list + ",");
        for (int at = 0; at <= list.length(); at = part.end()) {
            if (!part.region(at, list.length() + 1).lookingAt()) {
                throw malformed(list);
            }
            if (part.group().equals(",")) {
                hosts.addAll(stems);
                stems = List.of("");
            } else {
                List<String> endings = part.group(1) != null ? List.of(part.group(1)) : numbers(part.group(2), list);
                checkCount(hosts.size() + (long) stems.size() * endings.size(), list);
                if (stems.get(0).length() + endings.get(0).length() > Agent.LONGEST_ID) {
                    throw malformed(list);
                }
                limits.memory()
                        .accept(stems.size() * (long) endings.size() * Footprint.ofName(stems.get(0) + endings.get(0)));
                stems = stems.stream()
                        .flatMap(stem -> endings.stream().map(stem::concat))
                        .toList();
            }
        }
        return hosts;
    }

    /** Each as wide as the start of its range. */
    private static List<String> numbers(String ranges, String list) {
        List<String> numbers = new ArrayList<>();
        for (String text : ranges.split(",", -1)) {
            Matcher range = RANGE.matcher(text);
            if (!range.matches()) {
                throw malformed(list);
            }
            long first = Long.parseLong(range.group(1));
            long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
            if (last < first) {
                throw malformed(list);
            }
            checkCount(numbers.size() + last - first + 1, list);
            LongStream.rangeClosed(first, last)
                    .mapToObj(Long::toString)
                    .forEach(digits ->
                            numbers.add("0".repeat(Math.max(0, range.group(1).length() - digits.length())) + digits));
        }
        return numbers;
    }

    private static void checkCount(long count, String list) {
        if (count > MOST_HOSTS) {
            throw InvalidInputException.tooLarge(
                    "", "the host list " + quote(list) + " names more than " + MOST_HOSTS + " nodes");
        }
    }

    private static InvalidInputException malformed(String list) {
        return InvalidInputException.wrong(
                "",
                quote(list)
                        + " is not a host list such as node[01-03,07]; it may be cut short, so run sinfo -N -o \"%N %C %T\"");
    }
}
