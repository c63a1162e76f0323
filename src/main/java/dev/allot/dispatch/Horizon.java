package dev.allot.dispatch;

import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.List;

/**
 * The periods of a dispatch. The array is shared: do not change it.
 *
 * @param totals one for each period
 * @param isSchedule whether the job lists its totals, so that its answers list their periods
 * @param times when each period starts, as labels that answers repeat; empty for none
 * @param lengths each period's minutes, of which {@code periodMinutes} is the first; empty if all are as long
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Horizon(double[] totals, double periodMinutes, boolean isSchedule, List<String> times, double[] lengths) {
    private static final double[] EVEN = {};

    /** A leap year in quarter hours. */
    public static final int MOST_PERIODS = 35_136;

    public static final double DEFAULT_MINUTES = 60;

    private static final int LONGEST_TIME = 200;

    public Horizon(double[] totals, double periodMinutes, boolean isSchedule) {
        this(totals, periodMinutes, isSchedule, List.of());
    }

    public Horizon(double[] totals, double periodMinutes, boolean isSchedule, List<String> times) {
        this(totals, periodMinutes, isSchedule, times, EVEN);
    }

    public Horizon {
        times = List.copyOf(times);
        checkSize(totals.length, "/totals");
        Faults faults = new Faults().check("periodMinutes", periodMinutes, periodMinutes >= 1e-6, "above 0");
        if (totals.length == 0 || (!isSchedule && totals.length > 1)) {
            faults.add("/totals", "there are " + totals.length + " totals; give one for each period");
        }
        if ((!times.isEmpty() && times.size() != totals.length)
                || times.stream().anyMatch(time -> time.length() > LONGEST_TIME)) {
            faults.add(
                    "/times",
                    "there are " + times.size() + " times for " + totals.length
                            + " totals; give one for each, of at most " + LONGEST_TIME + " characters");
        }
        if (lengths.length > 0 && (lengths.length != totals.length || lengths[0] != periodMinutes)) {
            faults.add(
                    "/periodMinutes",
                    "there are " + lengths.length + " periodMinutes for " + totals.length
                            + " totals; give one for each, or one number for all");
        }
        for (int t = 0; t < lengths.length; t++) {
            faults.check("periodMinutes/" + t, lengths[t], lengths[t] >= 1e-6, "above 0");
        }
        for (int t = 0; t < totals.length; t++) {
            faults.finite(isSchedule ? "totals/" + t : "total", totals[t]);
        }
        faults.throwIfAny();
    }

    /** One hour. */
    public static Horizon single(double total) {
        return new Horizon(new double[] {total}, DEFAULT_MINUTES, false);
    }

    public static Horizon hourly(double... totals) {
        return new Horizon(totals, DEFAULT_MINUTES, true);
    }

    public Horizon withPeriodMinutes(double minutes) {
        return new Horizon(totals, minutes, isSchedule, times);
    }

    public Horizon withTimes(List<String> starts) {
        return new Horizon(totals, periodMinutes, isSchedule, starts, lengths);
    }

    /** With the minutes of each period, or one number for all. */
    public Horizon withLengths(double... minutes) {
        return new Horizon(totals, minutes[0], isSchedule, times, minutes.length == 1 ? EVEN : minutes);
    }

    /** Lets a reader refuse a list before it has all of it. */
    public static void checkSize(int periods, String pointer) {
        if (periods > MOST_PERIODS) {
            throw InvalidInputException.tooLarge(
                    pointer,
                    "there are more than " + MOST_PERIODS
                            + " periods, the most that a schedule may have; split it, or use longer periods");
        }
    }

    public int periods() {
        return totals.length;
    }

    /** Of the first period. */
    public double hours() {
        return periodMinutes / 60;
    }

    public double hours(int period) {
        return lengths.length == 0 ? hours() : lengths[period] / 60;
    }

    /** A period's length in first periods. */
    public double weight(int period) {
        return hours(period) / hours();
    }

    /** Where a period's total is in a job. */
    String pointer(int period) {
        return isSchedule ? "/totals/" + period : "/total";
    }

    /** As in "falls short in period 3". People count from 1. */
    public String during(int period) {
        return isSchedule ? " in period " + (period + 1) : "";
    }
}
