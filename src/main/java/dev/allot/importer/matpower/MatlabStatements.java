package dev.allot.importer.matpower;

import dev.allot.importer.file.TextFile;
import dev.allot.problem.InvalidInputException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Cuts MATLAB source into statements, with comments and line continuations blanked out. */
final class MatlabStatements {
    /**
     * One statement.
     *
     * @param offset of its first character in the file; positions in {@code code} count on from there
     * @param equals the position of its assignment sign, or −1
     */
    record Statement(String code, int offset, int equals) {
        String target() {
            return code.substring(0, equals).strip();
        }

        Statement from(int position) {
            String rest = code.substring(position).stripLeading();
            int skipped = code.length() - rest.length();
            return new Statement(rest, offset + skipped, equals >= skipped ? equals - skipped : -1);
        }

        Statement value() {
            return from(equals + 1);
        }
    }

    private final TextFile file;
    private final String source;
    private final Deque<Integer> open = new ArrayDeque<>();
    private int at;

    MatlabStatements(TextFile file) {
        this.file = file;
        source = file.content();
    }

    /** Null at the end of the file. */
    @Nullable
    Statement next() {
        while (at < source.length()) {
            Statement statement = scan().from(0);
            if (!statement.code().isEmpty()) {
                return statement;
            }
        }
        return null;
    }

    private Statement scan() {
        int start = at;
        int equals = -1;
        StringBuilder code = new StringBuilder();
        while (at < source.length()) {
            char c = source.charAt(at);
            if (c == '%' || c == '#') {
                blank(code, commentEnd());
            } else if (c == '.' && source.startsWith("...", at)) {
                blank(code, Math.min(lineEnd(at) + 1, source.length()));
                // A line that holds only a comment does not end a continued one.
                while (at < source.length()
                        && source.substring(at, lineEnd(at)).stripLeading().startsWith("%")) {
                    blank(code, source.indexOf('%', at));
                    blank(code, Math.min(commentEnd() + 1, source.length()));
                }
            } else if (c == '"' || (c == '\'' && !isTranspose(code))) {
                blankString(code, c);
            } else if (open.isEmpty() && (c == ';' || c == ',' || c == '\n')) {
                at++;
                break;
            } else {
                if (c == '=' && equals < 0 && open.isEmpty() && isAssignment()) {
                    equals = code.length();
                }
                trackBracket(c);
                code.append(c == '\t' || Character.isSpaceChar(c) ? ' ' : c);
                at++;
            }
        }
        if (!open.isEmpty()) {
            throw unreadable(
                    open.getLast(),
                    "the " + source.charAt(open.getLast()) + " here is never closed; the file may be cut short");
        }
        return new Statement(code.toString().stripTrailing(), start, equals);
    }

    private boolean isAssignment() {
        return !source.startsWith("==", at) && (at == 0 || "=~!<>".indexOf(source.charAt(at - 1)) < 0);
    }

    private void trackBracket(char c) {
        if (c == '(' || c == '[' || c == '{') {
            if (open.size() > MatlabExpression.DEEPEST) {
                throw unreadable(at, "brackets are nested more than " + MatlabExpression.DEEPEST + " deep");
            }
            open.push(at);
        } else if ((c == ')' || c == ']' || c == '}')
                && (open.isEmpty() || "([{".indexOf(source.charAt(open.pop())) != ")]}".indexOf(c))) {
            throw unreadable(at, "this " + c + " closes no matching bracket");
        }
    }

    private static boolean isTranspose(StringBuilder code) {
        char before = code.isEmpty() ? ' ' : code.charAt(code.length() - 1);
        return Character.isLetterOrDigit(before) || "_)]}.".indexOf(before) >= 0;
    }

    /** Keeps the quotes and drops the text, so that nothing in a name can pass for code. */
    private void blankString(StringBuilder code, char quote) {
        int end = at + 1;
        while (end < source.length() && source.charAt(end) != quote && source.charAt(end) != '\n') {
            end++;
        }
        if (end == source.length() || source.charAt(end) != quote) {
            throw unreadable(at, "the text in quotes is not closed on its line");
        }
        code.append(quote).append(" ".repeat(end - at - 1)).append(quote);
        at = end + 1;
    }

    /** A block comment's marks stand alone on their lines, and blocks nest. */
    private int commentEnd() {
        int end = lineEnd(at);
        if (!isMark(source.lastIndexOf('\n', at) + 1, end, '{')) {
            return end;
        }
        for (int depth = 1; depth > 0; ) {
            if (end >= source.length()) {
                throw unreadable(
                        at, "the block comment that starts here is never closed; end it with %} on a line of its own");
            }
            int start = end + 1;
            end = lineEnd(start);
            depth += isMark(start, end, '{') ? 1 : isMark(start, end, '}') ? -1 : 0;
        }
        return end;
    }

    private boolean isMark(int start, int end, char brace) {
        String line = source.substring(start, end).strip();
        return line.equals("%" + brace) || line.equals("#" + brace);
    }

    private int lineEnd(int from) {
        int end = source.indexOf('\n', from);
        return end < 0 ? source.length() : end;
    }

    private void blank(StringBuilder code, int end) {
        code.append(" ".repeat(end - at));
        at = end;
    }

    private InvalidInputException unreadable(int position, String detail) {
        return InvalidInputException.unreadable(file.lineAt(position), detail);
    }
}
