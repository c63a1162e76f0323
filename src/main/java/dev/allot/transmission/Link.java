package dev.allot.transmission;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Series;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Quadratic;

/** A connection whose flow is chosen, such as an HVDC cable. It has no losses, and its cost is an hour's. */
public record Link(String id, String from, String to, double min, double max, Quadratic cost, Series series) {
    public Link {
        // It has the rules of an agent whose share is its flow.
        Agent unused = new Agent(id, min, max, cost);
        if (from.equals(to)) {
            throw InvalidInputException.wrong(
                    "/to", quote(id) + " starts and ends at " + quote(to) + "; correct one end, or remove it");
        }
    }

    public Link(String id, String from, String to, double min, double max) {
        this(id, from, to, min, max, Quadratic.linear(0), Series.NONE);
    }

    public double min(int period) {
        return series.min().length > 0 ? series.min()[period] : min;
    }

    public double max(int period) {
        return series.max().length > 0 ? series.max()[period] : max;
    }

    public Quadratic cost(int period) {
        return new Quadratic(
                series.a().length > 0 ? series.a()[period] : cost.a(),
                series.b().length > 0 ? series.b()[period] : cost.b(),
                cost.c());
    }
}
