package dev.allot.importer.matpower;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Works out the constant arithmetic that case files contain. Anything beyond it is {@link Unknown}, never run. */
final class MatlabExpression {
    static final int DEEPEST = 50;

    private static final Pattern NUMBER =
            Pattern.compile("(?:\\d++(?:\\.(?![*/^])\\d*+)?|\\.\\d++)(?:[eEdD][+-]?\\d++)?");
    private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+)?");
    private static final Pattern COMPARISON = Pattern.compile("[=~!]=|[<>]=?");

    /** A few characters of range could otherwise stand for any amount of work and memory. */
    private static final int MOST_RANGE_VALUES = 500;

    private static final Map<String, DoubleUnaryOperator> FUNCTIONS = Map.of(
            "sqrt",
            Math::sqrt,
            "abs",
            Math::abs,
            "exp",
            Math::exp,
            "log",
            Math::log,
            "sin",
            Math::sin,
            "cos",
            Math::cos,
            "tan",
            Math::tan,
            "asin",
            Math::asin,
            "acos",
            Math::acos,
            "atan",
            Math::atan);

    /** A number, or that many times the columns that are being rescaled. */
    record Value(double number, boolean timesColumns) {
        static Value of(double number) {
            return new Value(number, false);
        }
    }

    /** Gives names their values. */
    interface Scope {
        /** Null if it is not known. The scope reads the indices that follow the name of a table. */
        @Nullable
        Value lookUp(String name, MatlabExpression rest);
    }

    /** The expression is not constant arithmetic; {@link #position} is where that showed. */
    static final class Unknown extends RuntimeException {
        private static final long serialVersionUID = 1;

        final int position;

        Unknown(int position) {
            super(null, null, false, false);
            this.position = position;
        }
    }

    private final String code;
    private final Scope scope;
    private final Matcher number;
    private int at;
    private int depth;
    private int rangeValues;

    MatlabExpression(String code, Scope scope) {
        this.code = code;
        this.scope = scope;
        number = NUMBER.matcher(code);
    }

    /** The whole code as one value; a comparison gives 1 or 0. */
    Value whole() {
        Value value = comparison();
        end();
        return value;
    }

    /** The whole code as a matrix, handing over each row with the position at which it starts. */
    void matrix(BiConsumer<double[], Integer> rows) {
        expect('[');
        while (!accept(']')) {
            if (!accept(';') && !accept('\n')) {
                int start = at;
                rows.accept(row(), start);
            }
        }
        end();
    }

    /** {@code (rows, columns)}, giving the columns and passing the text of the rows to the caller. */
    int[] indices(Consumer<String> rows) {
        expect('(');
        int start = at;
        for (int nested = 0; nested > 0 || peek() != ','; at++) {
            nested += "([{".indexOf(peek()) >= 0 ? 1 : ")]}".indexOf(peek()) >= 0 ? -1 : 0;
            require(nested >= 0 && at < code.length());
        }
        rows.accept(code.substring(start, at++).strip());
        double[] columns;
        enter();
        if (accept('[')) {
            columns = row();
            expect(']');
        } else {
            DoubleStream.Builder range = DoubleStream.builder();
            range(false, range);
            columns = range.build().toArray();
        }
        depth--;
        expect(')');
        require(Arrays.stream(columns).allMatch(column -> column >= 1 && column == (int) column));
        return Arrays.stream(columns).mapToInt(column -> (int) column).toArray();
    }

    void end() {
        skipSpaces();
        require(at == code.length());
    }

    private double[] row() {
        DoubleStream.Builder cells = DoubleStream.builder();
        do {
            range(true, cells);
            boolean separated = accept(',') || code.charAt(at - 1) == ' ';
            skipSpaces();
            require(separated || isRowEnd());
        } while (!isRowEnd());
        return cells.build().toArray();
    }

    private boolean isRowEnd() {
        return peek() == ';' || peek() == '\n' || peek() == ']';
    }

    /** A number, or in an index a range of them. */
    private void range(boolean inRow, DoubleStream.Builder into) {
        double first = scalar(sum(inRow));
        into.add(first);
        if (depth > 0 && accept(':')) {
            double last = scalar(sum(inRow));
            require(last >= first && peek() != ':');
            for (double next = first + 1; next <= last; next++) {
                require(++rangeValues <= MOST_RANGE_VALUES);
                into.add(next);
            }
        }
    }

    private Value comparison() {
        Value left = sum(false);
        skipSpaces();
        Matcher sign = COMPARISON.matcher(code).region(at, code.length());
        if (!sign.lookingAt()) {
            return left;
        }
        at = sign.end();
        double a = scalar(left);
        double b = scalar(sum(false));
        boolean holds = switch (sign.group()) {
            case "==" -> a == b;
            case "<" -> a < b;
            case "<=" -> a <= b;
            case ">" -> a > b;
            case ">=" -> a >= b;
            default -> a != b;
        };
        return Value.of(holds ? 1 : 0);
    }

    private Value sum(boolean inRow) {
        Value left = product(inRow);
        while (true) {
            skipSpaces();
            char sign = peek();
            // In a row, "1 -2" is two cells, while "1 - 2" and "1-2" are one.
            if ((sign != '+' && sign != '-')
                    || (inRow && code.charAt(at - 1) == ' ' && !code.startsWith(" ", at + 1))) {
                return left;
            }
            at++;
            left = Value.of(scalar(left) + (sign == '+' ? 1 : -1) * scalar(product(inRow)));
        }
    }

    private Value product(boolean inRow) {
        Value left = signed(inRow, true);
        while (true) {
            if (acceptOperator('*')) {
                Value right = signed(inRow, true);
                require(!(left.timesColumns() && right.timesColumns()));
                left = new Value(left.number() * right.number(), left.timesColumns() || right.timesColumns());
            } else if (acceptOperator('/')) {
                left = new Value(left.number() / scalar(signed(inRow, true)), left.timesColumns());
            } else {
                return left;
            }
        }
    }

    /** A sign binds less tightly than a power, except in an exponent: −2^2 is −4, and 2^−1^2 is (2^−1)^2. */
    private Value signed(boolean inRow, boolean withPowers) {
        enter();
        Value value;
        if (accept('-')) {
            Value negated = signed(inRow, withPowers);
            value = new Value(-negated.number(), negated.timesColumns());
        } else if (accept('+')) {
            value = signed(inRow, withPowers);
        } else if (accept('~') || accept('!')) {
            value = Value.of(scalar(signed(inRow, withPowers)) == 0 ? 1 : 0);
        } else {
            value = primary(inRow);
            while (withPowers && acceptOperator('^')) {
                value = Value.of(Math.pow(scalar(value), scalar(signed(inRow, false))));
            }
        }
        depth--;
        return value;
    }

    private Value primary(boolean inRow) {
        if (accept('(')) {
            Value value = comparison();
            expect(')');
            return value;
        }
        if (number.region(at, code.length()).lookingAt()) {
            at = number.end();
            return Value.of(Double.parseDouble(number.group().replace('d', 'e').replace('D', 'e')));
        }
        Matcher name = NAME.matcher(code).region(at, code.length());
        require(name.lookingAt());
        int start = at;
        at = name.end();
        Value known = scope.lookUp(name.group(), this);
        if (known != null) {
            return known;
        }
        DoubleUnaryOperator function = FUNCTIONS.get(name.group());
        if (function == null
                || !(inRow
                        ? peek() == '('
                        : code.substring(at, Math.min(code.length(), at + 9))
                                .stripLeading()
                                .startsWith("("))) {
            throw new Unknown(start);
        }
        return Value.of(function.applyAsDouble(scalar(primary(false))));
    }

    private void enter() {
        require(++depth <= DEEPEST);
    }

    private double scalar(Value value) {
        require(!value.timesColumns());
        return value.number();
    }

    /** Takes the element-wise form too, which for a scalar means the same. */
    private boolean acceptOperator(char operator) {
        skipSpaces();
        if (peek() == '.' && at + 1 < code.length() && code.charAt(at + 1) == operator) {
            at++;
        }
        return accept(operator);
    }

    private boolean accept(char c) {
        skipSpaces();
        boolean found = peek() == c;
        at += found ? 1 : 0;
        return found;
    }

    private void expect(char c) {
        require(accept(c));
    }

    private void require(boolean holds) {
        if (!holds) {
            throw new Unknown(at);
        }
    }

    private void skipSpaces() {
        while (peek() == ' ') {
            at++;
        }
    }

    private char peek() {
        return at < code.length() ? code.charAt(at) : '\0';
    }
}
