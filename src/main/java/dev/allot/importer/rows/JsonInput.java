package dev.allot.importer.rows;

import static dev.allot.problem.Text.quote;

import dev.allot.importer.file.Upload;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.dataformat.yaml.YAMLFactory;
import tools.jackson.dataformat.yaml.YAMLParser;

/** Another tool's JSON or YAML, as a stream from which only some fields are kept. */
public final class JsonInput {
    private static final int DEEPEST = 100;

    /** Kubernetes stores no object larger than this, and the YAML parser holds a whole scalar. */
    private static final int LONGEST_TOKEN = 1 << 21;

    private static final int MOST_VALUES = 200_000;
    private static final StreamReadConstraints CONSTRAINTS = StreamReadConstraints.builder()
            .maxNestingDepth(DEEPEST)
            .maxStringLength(10_000)
            .build();
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(CONSTRAINTS)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private static final YAMLFactory YAML = YAMLFactory.builder()
            .streamReadConstraints(CONSTRAINTS)
            .loadSettings(
                    LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build())
            .build();

    private final JsonParser parser;
    private long sinceToken;
    private int values;

    private JsonInput(Upload file) throws IOException {
        parser = file.firstCharacter() == '{' || file.firstCharacter() == '['
                ? JSON.createParser(ObjectReadContext.empty(), file.stream())
                : YAML.createParser(ObjectReadContext.empty(), new Bounded(file.reader()));
    }

    /** Calls {@code document} with the input on the first token of each document in the file. */
    public static void read(Upload file, Consumer<JsonInput> document) throws IOException {
        int line = 1;
        try {
            JsonInput input = new JsonInput(file);
            try (JsonParser unused = input.parser) {
                while (input.next() != null) {
                    document.accept(input);
                }
            }
        } catch (StreamConstraintsException e) {
            throw InvalidInputException.tooLarge(
                    "", "the file is nested more than " + DEEPEST + " deep, or has an overlong text or number");
        } catch (JacksonException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof InvalidInputException refusal) {
                    throw refusal;
                }
                if (cause instanceof MarkedYamlEngineException marked) {
                    throw InvalidInputException.unreadable(
                            marked.getProblemMark()
                                    .map(mark -> mark.getLine() + 1)
                                    .orElse(line),
                            "this is not valid YAML, or it is cut short: " + quote(marked.getProblem()));
                }
            }
            line = e.getLocation() == null ? line : Math.max(1, e.getLocation().getLineNr());
            throw InvalidInputException.unreadable(
                    line,
                    "this is not valid JSON or YAML, or it is cut short: "
                            + quote(String.valueOf(e.getOriginalMessage())));
        } catch (YamlEngineException e) {
            throw InvalidInputException.unreadable(
                    line, "this is not valid YAML: " + quote(String.valueOf(e.getMessage())));
        }
    }

    private @Nullable JsonToken next() {
        sinceToken = 0;
        JsonToken token = parser.nextToken();
        if (parser instanceof YAMLParser yaml && yaml.isCurrentAlias()) {
            throw InvalidInputException.wrongOnLine(
                    line(), "this is a YAML alias, which kubectl never prints; write the value out");
        }
        return token;
    }

    public int line() {
        return Math.max(1, parser.currentTokenLocation().getLineNr());
    }

    public boolean isAtArray() {
        return parser.currentToken() == JsonToken.START_ARRAY;
    }

    public boolean isAtObject() {
        return parser.currentToken() == JsonToken.START_OBJECT;
    }

    /** Calls {@code field} on the value of each field of the present object. It must take or skip the value. */
    public void forEachField(Consumer<String> field) {
        while (next() == JsonToken.PROPERTY_NAME) {
            String name = parser.currentName();
            next();
            field.accept(name);
        }
    }

    /** Likewise for the present array. */
    public void forEachElement(Runnable element) {
        while (next() != JsonToken.END_ARRAY && parser.currentToken() != null) {
            element.run();
        }
    }

    public void skip() {
        for (int depth = isAtObject() || isAtArray() ? 1 : 0; depth > 0 && next() != null; ) {
            depth += parser.currentToken().isStructStart()
                    ? 1
                    : parser.currentToken().isStructEnd() ? -1 : 0;
            if (depth > DEEPEST) {
                throw InvalidInputException.tooLarge("", "the file is nested more than " + DEEPEST + " deep");
            }
        }
    }

    /** The present value, with only the fields whose names are wanted, at any depth. */
    public JsonNode take(Predicate<String> isWanted) {
        values = 0;
        return pruned(isWanted, 0);
    }

    private JsonNode pruned(Predicate<String> isWanted, int depth) {
        if (++values > MOST_VALUES || depth > DEEPEST) {
            throw InvalidInputException.tooLarge(
                    "", "the entry on line " + line() + " is far larger than any real one");
        }
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (isAtObject()) {
            ObjectNode object = nodes.objectNode();
            forEachField(name -> {
                if (!isWanted.test(name)) {
                    skip();
                } else if (object.replace(name, pruned(isWanted, depth + 1)) != null) {
                    throw InvalidInputException.wrongOnLine(
                            line(), "the field " + quote(name) + " is given twice; keep one");
                }
            });
            return object;
        }
        if (isAtArray()) {
            ArrayNode array = nodes.arrayNode();
            forEachElement(() -> array.add(pruned(isWanted, depth + 1)));
            return array;
        }
        values += parser.getStringLength() / 50;
        return parser.currentToken() == JsonToken.VALUE_NULL
                ? nodes.missingNode()
                : nodes.stringNode(
                        parser.currentToken() == JsonToken.VALUE_NUMBER_FLOAT
                                ? ListedTable.text(parser.getDoubleValue())
                                : parser.getString());
    }

    private final class Bounded extends ProxyReader {
        private boolean isEscaped;

        Bounded(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer) throws IOException {
            return read(buffer, 0, buffer.length);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            // kubectl escapes line and paragraph separators as \L and \P, which the parser does not know.
            for (int k = offset; k < offset + count; k++) {
                buffer[k] = isEscaped && (buffer[k] == 'L' || buffer[k] == 'P') ? 'n' : buffer[k];
                isEscaped = !isEscaped && buffer[k] == '\\';
            }
            return count;
        }

        @Override
        protected void afterRead(int characters) {
            sinceToken += characters;
            if (sinceToken > LONGEST_TOKEN) {
                throw InvalidInputException.tooLarge(
                        "", "the YAML has a value of more than " + LONGEST_TOKEN + " characters");
            }
        }
    }
}
