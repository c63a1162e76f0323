package dev.allot.importer.matpower;

import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.TextFile;
import dev.allot.importer.matpower.MatlabBlocks.Runs;
import dev.allot.importer.matpower.MatlabStatements.Statement;
import dev.allot.problem.InvalidInputException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Goes through a case file's statements in order, and decides which of them assign something. It runs none. */
final class MatpowerScript {
    private static final Pattern FIRST_WORD = Pattern.compile("[A-Za-z]\\w*+");
    private static final Pattern FUNCTION = Pattern.compile("function *+\\[? *+(\\w++) *+(,| \\w)?[^=]*+= *+(\\w++)");

    /** Commands that cannot change a variable. Any other could be a script that does. */
    private static final Set<String> HARMLESS = Set.of(
            "define_constants", "disp", "display", "fprintf", "printf", "warning", "clc", "format", "tic", "toc");

    /** Functions that can change variables although they are only called for a value. */
    private static final Pattern SIDE_EFFECT = Pattern.compile("\\b(?:eval|evalc|evalin|assignin|feval|run)\\b");

    private static final int MOST_STATEMENTS = 10_000;

    private final TextFile file;
    private final MatlabBlocks blocks = new MatlabBlocks();
    private final MatpowerData data;
    private @Nullable String caseName;
    private boolean begun;

    MatpowerScript(TextFile file, InputLimits limits, boolean needsBranches) {
        this.file = file;
        data = new MatpowerData(file, limits, needsBranches);
    }

    MatpowerData read() {
        int count = 0;
        MatlabStatements statements = new MatlabStatements(file);
        for (Statement statement = statements.next(); statement != null; statement = statements.next()) {
            if (++count > MOST_STATEMENTS) {
                throw InvalidInputException.wrongOnLine(
                        file.lineAt(statement.offset()),
                        "the file has more than " + MOST_STATEMENTS
                                + " statements, so it is a program and not a case; save the case with MATPOWER's savecase");
            }
            if (!follow(statement)) {
                return data;
            }
        }
        blocks.requireClosed();
        return data;
    }

    @Nullable
    String caseName() {
        return caseName;
    }

    /** False once the case's function is over. */
    private boolean follow(Statement statement) {
        Matcher word = FIRST_WORD.matcher(statement.code());
        String keyword = word.lookingAt() ? word.group() : "";
        Statement rest = statement.from(keyword.length());
        int line = file.lineAt(statement.offset());
        switch (keyword) {
            case "function" -> {
                return begin(statement);
            }
            case "if" -> blocks.open(line, condition(rest));
            case "elseif" -> blocks.nextBranch(line, condition(rest));
            case "else" -> {
                blocks.nextBranch(line, Runs.SURELY);
                requireAlone(rest);
            }
            case "while", "switch", "try" ->
                blocks.open(line, condition(rest) == Runs.NEVER && keyword.equals("while") ? Runs.NEVER : Runs.MAYBE);
            case "for", "parfor" -> {
                blocks.open(line, Runs.MAYBE);
                loopOver(rest);
            }
            case "case", "otherwise", "catch" -> requireAlone(rest);
            case "end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "endfunction" -> {
                return blocks.close();
            }
            case "return" -> {
                if (blocks.runs() == Runs.MAYBE) {
                    throw data.refusal(statement, "may end the file early, on a condition that is not a constant");
                }
                return blocks.runs() == Runs.NEVER;
            }
            default -> perform(statement, keyword);
        }
        return true;
    }

    private boolean begin(Statement statement) {
        if (begun) {
            return false;
        }
        begun = true;
        Matcher header = FUNCTION.matcher(statement.code());
        if (header.lookingAt()) {
            // Version 1 of the format returns each table as a variable of its own.
            data.useStructure(header.group(2) == null ? header.group(1) : "");
            caseName = header.group(3);
        }
        return true;
    }

    private Runs condition(Statement test) {
        requireAlone(test);
        Double value = data.constant(test.code());
        return value == null || value.isNaN() ? Runs.MAYBE : value != 0 ? Runs.SURELY : Runs.NEVER;
    }

    private void loopOver(Statement header) {
        Matcher variable = FIRST_WORD.matcher(header.code());
        if (variable.find() && blocks.runs() != Runs.NEVER) {
            data.forget(variable.group());
        }
        requireAlone(header.value());
    }

    /** MATLAB lets a statement follow a keyword without a comma; where one ends is more than this reader can tell. */
    private void requireAlone(Statement rest) {
        if (rest.code().replaceAll("[=~!<>]=", "").contains("=")) {
            throw data.refusal(rest, "shares its line with a keyword");
        }
    }

    private void perform(Statement statement, String firstWord) {
        if (blocks.runs() == Runs.NEVER) {
            data.notePassedOver(statement);
        } else if (SIDE_EFFECT.matcher(statement.code()).find()
                || (statement.equals() < 0 && !HARMLESS.contains(firstWord) && !data.isOnlyShown(statement))) {
            throw data.refusal(statement, "is a command that could change the case");
        } else if (statement.equals() >= 0) {
            data.assign(statement, blocks.runs() == Runs.SURELY);
        }
    }
}
