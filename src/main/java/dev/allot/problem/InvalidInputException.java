package dev.allot.problem;

import java.util.List;

/** An input was refused; {@link #faults()} says where and why. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Why an input is refused. */
    public enum Kind {
        UNREADABLE,
        WRONG,
        TOO_LARGE
    }

    private final Kind kind;
    private final transient List<Fault> faults;

    public InvalidInputException(Kind kind, List<Fault> faults) {
        super(faults.get(0).detail() + (faults.size() > 1 ? " (and " + (faults.size() - 1) + " more)" : ""));
        this.kind = kind;
        this.faults = List.copyOf(faults);
    }

    public static InvalidInputException wrong(String pointer, String detail) {
        return new InvalidInputException(Kind.WRONG, List.of(Fault.at(pointer, detail)));
    }

    public static InvalidInputException wrongOnLine(int line, String detail) {
        return new InvalidInputException(Kind.WRONG, List.of(Fault.onLine(line, detail)));
    }

    public static InvalidInputException unreadable(int line, String detail) {
        return new InvalidInputException(Kind.UNREADABLE, List.of(Fault.onLine(line, detail)));
    }

    public static InvalidInputException tooLarge(String pointer, String detail) {
        return new InvalidInputException(Kind.TOO_LARGE, List.of(Fault.at(pointer, detail)));
    }

    public Kind kind() {
        return kind;
    }

    public List<Fault> faults() {
        return faults;
    }
}
